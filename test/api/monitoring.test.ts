import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startBeadle } from '../../gateway/start-beadle';
import { remoteSubgraph } from '../../platform/graphql/remote-subgraph';
import { readSettings } from '../../platform/settings';
import { createLogger } from '../../platform/telemetry';
import { Role, SERVICE_VIEWER } from '../../platform/viewer';
import { parse } from 'graphql';
import { ApiClient } from '../support/api-client';
import { OPERATOR_TOKEN, useBeadle } from '../support/beadle';
import { PRIVATE_ALLOWED, setEndpoint, useReceivers } from '../support/endpoints';
import { lower, metric, postTo, TRANSPORTS, untilMetric } from '../support/limits';
import { ROOT } from '../support/processes';
import { contract, onWord, post, times } from '../support/stories';
import { invite, PASSWORD, secretOf, Visitor } from '../support/visitor';

const SECRET = 'a-secret-that-the-services-share';
const SERVICES = ['accounts', 'post', 'thread', 'user', 'inspection', 'delivery', 'records'];
const ROLE = { query: '{ viewer { role } }' };

let log = '';
const { write } = process.stderr;
beforeAll(() => void (process.stderr.write = (text) => !!(log += text)));

const newReceiver = useReceivers();
const beadle = useBeadle({ ...PRIVATE_ALLOWED, BEADLE_LOG_LEVEL: 'debug' });

/** The same database behind a gateway that reaches every service over HTTP. */
const apart = {};
beforeAll(async () => {
  const common = { PORT: '0', BEADLE_SERVICE_SECRET: SECRET, BEADLE_LOG_LEVEL: 'debug', ...PRIVATE_ALLOWED };
  const own = { DATABASE_URL: beadle.databaseUrl, BEADLE_ADMIN_TOKEN: OPERATOR_TOKEN };
  apart.services = await startBeadle(readSettings({ ...common, ...own }), SERVICES);
  const urls = SERVICES.map((name) => `${name}=${apart.services.url}`).join();
  apart.gateway = await startBeadle(readSettings({ ...common, BEADLE_SERVICE_URLS: urls }), ['gateway']);
});
afterAll(async () => {
  await apart.gateway.stop();
  await apart.services.stop();
  process.stderr.write = write;
});

const lines = () =>
  log
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const linesOf = (id) => lines().filter(({ requestId }) => requestId === id);

/** Has PostgreSQL fail on a post's text, with a message that quotes it. */
async function whileStoringFails(work) {
  const table = 'ALTER TABLE beadle_post.revision';
  await beadle.sql(`${table} ADD CONSTRAINT broken CHECK (content::integer > 0) NOT VALID`);
  try {
    return await work();
  } finally {
    await beadle.sql(`${table} DROP CONSTRAINT broken`);
  }
}

describe('a request id', () => {
  const idFor = async (given) =>
    (await postTo(beadle.operator, ROLE, given && { 'x-request-id': given })).headers.get('x-request-id');

  test("is the caller's own if that is sane, and else made", async () => {
    expect(await idFor('forum-7:abc.1')).toBe('forum-7:abc.1');
    const made = await Promise.all([undefined, 'two words', '"}', 'x'.repeat(129)].map(idFor));
    for (const id of made) expect(id).toMatch(/^[\da-f-]{36}$/);
    expect(new Set(made).size).toBe(4);
  });

  test('is on the one line that each request gets', async () => {
    await idFor('plain');
    await fetch(`${beadle.url}/nothing/here?x=1`, { headers: { 'x-request-id': 'astray' } });

    expect(linesOf('plain')).toMatchObject([
      {
        level: 20,
        route: '/graphql',
        status: 200,
        fields: 'viewer',
        ms: expect.any(Number),
        actorId: expect.any(String),
      },
    ]);
    expect(linesOf('astray')).toMatchObject([{ route: 'other', status: 404 }]);
  });

  describe.each(['in one process', 'with services apart'])('%s', (layout) => {
    test.each(Object.keys(TRANSPORTS))(
      "leads from an internal error over %s to the service's log",
      async (transport) => {
        const { url } = layout === 'in one process' ? beadle : apart.gateway;
        const forum = new ApiClient(url, (await beadle.newForum()).token);
        const id = `${transport}-${layout.length}`;
        const body = { query: contract.SubmitPost, variables: { input: post('1', 'Hello') } };

        const { errors } = await whileStoringFails(() =>
          TRANSPORTS[transport](forum, body, { 'x-request-id': id }),
        );

        const requestId = transport === 'ws' ? `${id}.1` : id;
        expect(errors[0].extensions).toEqual({ code: 'INTERNAL_SERVER_ERROR', requestId });
        expect(linesOf(requestId)).toEqual(
          expect.arrayContaining([
            expect.objectContaining({
              level: 50,
              service: 'post',
              err: expect.objectContaining({ code: '22P02' }),
            }),
            expect.objectContaining({ level: 40, fields: 'submitPost', code: 'INTERNAL_SERVER_ERROR' }),
          ]),
        );
      },
    );
  });
});

test('a log at debug holds no text, token, password or key, also when things fail', async () => {
  const [TEXT, KEY] = ['my-private-confession', 'key-of-the-provider'];
  const admin = await beadle.newForum({
    post: [
      onWord(TEXT, ['softDelete']),
      { rules: [{ all: [['openAi:hate', '>', 0.5]] }], actions: ['report'] },
    ],
  });
  const echo = await newReceiver(() => ({ status: 500, body: { error: { message: `${TEXT} ${KEY}` } } }));
  const { secret } = await setEndpoint(admin, 'forum', { kind: 'WEBHOOK', url: `${echo.url}/${KEY}` });
  await admin.ask(
    'mutation ($input: ProviderInput!) { configureProvider(name: OPEN_AI, input: $input) { name } }',
    { input: { enabled: true, key: KEY, baseUrl: echo.url } },
  );
  const { path, email } = await invite(admin);

  for (const { url } of [beadle, apart.gateway]) {
    const forum = new ApiClient(url, admin.token);
    const visitor = new Visitor(url);
    await visitor.accept(path);
    await visitor.signIn(email, `wrong ${PASSWORD}`);
    await visitor.signIn(email);
    await visitor.ask(ROLE.query);
    await new ApiClient(url, `${admin.token}x`).send(ROLE.query);
    await fetch(`${url}/${TEXT}?token=${admin.token}`);
    await fetch(`${url}/graphql`, { method: 'POST', headers: forum.credentials, body: TEXT });
    await forum.submit(post(url, TEXT));
    for (const send of Object.values(TRANSPORTS)) {
      const submit = (input) => send(forum, { query: contract.SubmitPost, variables: { input } });
      await whileStoringFails(() => submit(post('failing', TEXT)));
      await submit({ content: [TEXT] });
      await submit(post('long', TEXT.repeat(30_000)));
      await send(forum, { query: `{ "${TEXT}" }` });
    }
    for (const cookie of visitor.cookies.values()) expect(log).not.toContain(cookie);
  }

  const messages = lines()
    .map(({ msg }) => msg)
    .join('\n');
  for (const failure of ['Unexpected error', 'gave no answer', 'refused at the limit'])
    expect(messages).toContain(failure);
  for (const kept of [
    TEXT,
    KEY,
    secret,
    admin.token,
    OPERATOR_TOKEN,
    SECRET,
    PASSWORD,
    secretOf(path),
    email,
  ])
    expect(log).not.toContain(kept);
});

test.each([
  ['JSON', () => JSON.parse('confession')],
  ['Node', () => Buffer.alloc('confession')],
  [
    'a scalar',
    () => {
      throw new TypeError('Int cannot represent non-integer value: confession');
    },
  ],
  [
    'many lines',
    () => {
      throw new Error('Bad value "a\n    at confession"');
    },
  ],
])('what an error from %s quotes is left out of the log', (name, fail) => {
  try {
    fail();
  } catch (err) {
    expect(err.message).toContain('confession');
    createLogger('info').error({ err }, name);
  }
  expect(lines().find(({ msg }) => msg === name).err.stack).toContain('monitoring.test.ts');
  expect(log).not.toContain('confession');
});

test('a warning that keeps coming is logged ten times a minute, and then says how many were left out', () => {
  const logger = createLogger('info');
  const now = jest.spyOn(Date, 'now').mockReturnValue(Date.now());
  times(50, (n) => logger.child({ n }).warn('Flood'));
  logger.warn('Something else');
  now.mockReturnValue(Date.now() + 60_000);
  logger.warn('Flood');

  expect(
    lines()
      .filter(({ msg }) => msg === 'Flood')
      .map(({ n, leftOut }) => n ?? { leftOut }),
  ).toEqual([...times(10, (n) => n), { leftOut: 40 }]);
  expect(log).toContain('Something else');
});

test('metrics count requests by route, name no forum, and are all described', async () => {
  const forum = await beadle.newForum();
  const served = 'beadle_request_duration_seconds_count{route="/graphql",status="200"}';
  const before = await metric(beadle, served);
  await forum.ask(ROLE.query);
  await forum.subscribe(contract.InspectionUpdates);
  await fetch(`${beadle.url}/posts/${forum.name}`);

  expect(await metric(beadle, served)).toBe(before + 2);
  const text = await (await fetch(`${beadle.url}/metrics`)).text();
  const [{ id }] = await beadle.sql('SELECT id FROM beadle_accounts.forum WHERE name = $1', [forum.name]);
  for (const name of [forum.name, id]) expect(text).not.toContain(name);
  const described = readFileSync(join(ROOT, 'docs/monitoring.md'), 'utf8').match(/(?<=^\| `)beadle_\w+/gm);
  expect(text.match(/(?<=^# TYPE )beadle_\w+/gm).sort()).toEqual(described.sort());
});

test('a service drops a gateway that stops reading its events, rather than filling it', async () => {
  const forum = await beadle.newForum();
  const [{ id }] = await beadle.sql('SELECT id FROM beadle_accounts.forum WHERE name = $1', [forum.name]);
  const wide = times(300, (n) => `a${n}${'_'.repeat(3000)}: id`).join(' ');
  const events = await remoteSubgraph('inspection', apart.services.url, SECRET).subscribe({
    document: parse(`subscription { inspectionUpdated { ${wide} } }`),
    viewer: { ...SERVICE_VIEWER, role: Role.ADMIN, forumId: id },
  });
  lower({ unreadSeconds: 1 });

  await forum.submitAll(times(20, (n) => post(String(n), 'Hello')));

  await untilMetric(apart.services, 'beadle_refusals_total{limit="unreadSeconds"}', 1);
  let last;
  for await (const event of events) last = event;
  expect(last.errors[0].code).toBe('UNAVAILABLE');
});
