import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ApiClient } from '../support/api-client';
import { lockTable, newDatabase, sql } from '../support/database';
import { setEndpoint, untilStates, useReceivers } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { freePorts, launch, ROOT, stopAll } from '../support/processes';
import { contract, HAS_LINK, LINK, post, times, when } from '../support/stories';
import { join as joinStaff, Visitor } from '../support/visitor';

// Each Beadle container of docker-compose.yml runs here as a process, with the command and settings written there.
const compose = parse(readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8'), { merge: true });
const names = Object.keys(compose.services).filter((name) => compose.services[name].build);
const variables = {
  BEADLE_SERVICE_SECRET: 'a-secret-that-the-services-share',
  BEADLE_ADMIN_TOKEN: 'operator',
  BEADLE_ALLOW_PRIVATE_ADDRESSES: 'true',
};
const noLinks = {
  post: [when(HAS_LINK, ['softDelete', 'user:warn']), when(['user:postCount', '=', '1'], ['thread:pin'])],
};

const newReceiver = useReceivers();
const processes = {};
let ports, databaseUrl, operator;

const addressOf = (name) => `http://127.0.0.1:${ports[names.indexOf(name)]}`;

function start(name) {
  const { command, environment } = compose.services[name];
  const local = (value) =>
    value
      .replace(/^postgres:.*/, () => databaseUrl)
      .replace(/\$\{(\w+)[^}]*\}/g, (_, variable) => variables[variable] ?? '')
      .replace(/http:\/\/(\w+):4000/g, (_, service) => addressOf(service));
  const settings = Object.fromEntries(
    Object.entries(environment).map(([setting, value]) => [setting, local(value)]),
  );
  processes[name] = launch(command, { ...settings, PORT: new URL(addressOf(name)).port });
  return processes[name].ready();
}

beforeAll(async () => {
  [ports, databaseUrl] = [await freePorts(names.length), await newDatabase()];
  await Promise.all(names.map(start));
  operator = new ApiClient(addressOf('gateway'), 'operator');
});
afterEach(() => ApiClient.closeStreams());
afterAll(stopAll);

test.each(['sse', 'ws'])(
  'a post is inspected and acted on across eight processes, and its statuses stream over %s',
  async (transport) => {
    expect(names).toEqual([
      'gateway',
      'accounts',
      'post',
      'thread',
      'user',
      'inspection',
      'delivery',
      'records',
    ]);
    const forum = await operator.newForum(noLinks);
    const stream = await forum.subscribe(contract.InspectionUpdates, {}, transport);
    const input = post('1', LINK, {
      threadId: 't',
      createdAt: '2026-01-01T00:00:00Z',
      author: { id: 'ann', groups: ['new'] },
    });

    const { inspection } = await forum.ask(contract.SubmitPost, { input });
    await forum.submit(post('2', 'hello', { threadId: 't' }));

    expect(inspection).toMatchObject({ status: 'COMPLETED', verdict: 'REMOVE' });
    expect(await forum.ask(contract.Post, { id: '1' })).toMatchObject({
      visibility: 'DELETED',
      inspectionStatus: 'ACTIONS_TAKEN',
      thread: { pinned: true },
      author: { groups: ['new'], warnings: [{}] },
    });
    expect((await stream.take(3)).slice(0, 3)).toMatchObject(
      ['PENDING', 'RUNNING', 'COMPLETED'].map((status) => ({
        status,
        subject: { content: LINK, author: { id: 'ann' } },
      })),
    );
    expect(await forum.measure(['user:groups'], { content: 'x', author: { id: 'ann' } })).toEqual({
      'user:groups': ['new'],
    });
  },
);

test.each(['sse', 'ws'])('signing out ends a stream over %s that crosses processes', async (transport) => {
  const moderator = await joinStaff(await operator.newForum());
  const stream = await moderator.subscribe(contract.InspectionUpdates, {}, transport);

  await moderator.signOut();

  await eventually(() => expect(stream.errors).toMatchObject([{ extensions: { code: 'UNAUTHENTICATED' } }]));
});

test('the first admin signs in from the link that the gateway prints, and throttling keeps its Retry-After', async () => {
  const [link] = /http\S+\/invitation#\S+/.exec(processes.gateway.stdout);
  const owner = new Visitor(addressOf('gateway'));
  await owner.accept(link, { email: 'owner@example.org' });
  expect(await owner.ask('{ viewer { operator } }')).toEqual({ operator: true });

  const stranger = new Visitor(addressOf('gateway'));
  await stranger.signIn('owner@example.org', 'wrong');
  await sql(databaseUrl, 'UPDATE beadle_accounts.attempt_count SET attempts = 10');
  const { status, headers } = await stranger.signIn('owner@example.org');
  expect([status, headers.get('retry-after')]).toEqual([429, expect.stringMatching(/^\d+$/)]);
});

test('errors keep their codes, and moderators their boards, from process to process', async () => {
  const forum = await operator.newForum();
  const moderator = await forum.withToken({ role: 'MODERATOR', boardIds: ['ünï'] });
  await forum.submitAll([post('1', 'x', { boardId: 'ünï' }), post('2', 'x', { boardId: 'other' })]);

  expect(await moderator.ask('{ posts(ids: ["1", "2"]) { id } }')).toEqual([{ id: '1' }, null]);
  expect(await moderator.refusal(contract.PublishRuleset, { source: '{}' })).toMatchObject({
    code: 'FORBIDDEN',
  });
  expect(await forum.refusal(contract.TryPost, { ruleset: '[]', input: post('1', 'x') })).toMatchObject({
    code: 'INVALID_RULESET',
    diagnostics: [{ line: 1 }],
  });
  const stream = await forum.subscribe('subscription { inspectionUpdated(after: "nonsense") { id } }');
  await eventually(() => expect(stream.errors).toMatchObject([{ extensions: { code: 'BAD_USER_INPUT' } }]));
});

test.each(names.slice(1))('the %s subgraph refuses a caller without the shared secret', async (name) => {
  const viewer = Buffer.from(JSON.stringify({ role: 'SERVICE' })).toString('base64url');
  const call = (headers) =>
    fetch(`${addressOf(name)}/subgraphs/${name}`, {
      method: 'POST',
      headers,
      body: '{ "query": "{ _service { sdl } }" }',
    });

  for (const headers of [
    {},
    { authorization: 'Bearer operator' },
    { 'beadle-viewer': viewer },
    { 'beadle-viewer': viewer, 'beadle-service-secret': 'a guess' },
  ]) {
    expect((await call(headers)).status).toBe(401);
  }
  const answer = await call({
    'beadle-viewer': viewer,
    'beadle-service-secret': variables.BEADLE_SERVICE_SECRET,
  });
  expect((await answer.json()).data._service.sdl).toBe(
    readFileSync(join(ROOT, 'schema', `${name}.graphql`), 'utf8'),
  );
});

test('while the user service is down a post is still taken, and it is finished when the service returns', async () => {
  const forum = await operator.newForum(noLinks);
  await processes.user.stop('SIGKILL');

  const unavailable = 'The user service cannot be reached. Try again shortly.';
  expect(await forum.submit(post('1', LINK))).toMatchObject({ verdict: null, error: unavailable });
  expect(await forum.refusal(contract.User, { id: 'ann' })).toMatchObject({
    code: 'UNAVAILABLE',
    message: unavailable,
  });
  await start('user');

  await eventually(async () =>
    expect(await forum.post('1', 'visibility author { warningPoints }')).toEqual({
      visibility: 'DELETED',
      author: { warningPoints: 1 },
    }),
  );
});

test('killing the inspection service between an action and its record repeats nothing, and tells its subscribers', async () => {
  const forum = await operator.newForum(noLinks);
  const stream = await forum.subscribe(contract.InspectionUpdates);
  const blocker = await lockTable(databaseUrl, 'beadle_user.effect');
  await forum.ask(contract.SubmitPosts, {
    inputs: times(20, (n) => post(`${n}`, LINK, { author: { id: 'ann', postCount: 9 } })),
  });
  await blocker.untilSomeoneWaits();

  await processes.inspection.stop('SIGKILL');
  await blocker.release();
  await eventually(async () =>
    expect((await forum.user('ann', 'warningPoints')).warningPoints).toBeGreaterThan(0),
  );
  await start('inspection');

  const applied = { status: 'COMPLETED', actions: [{ state: 'APPLIED' }, { state: 'APPLIED' }] };
  await eventually(async () =>
    expect((await forum.ask('{ inspections { nodes { status actions { state } } } }')).nodes).toEqual(
      times(20, () => applied),
    ),
  );
  expect(await forum.user('ann', 'warningPoints')).toEqual({ warningPoints: 20 });
  expect(stream.ended).toBe(true);
  expect(stream.errors.at(-1)).toMatchObject({ extensions: { code: 'UNAVAILABLE' } });
});

test('killing the delivery service in the middle of a call loses nothing, and moderation goes on without it', async () => {
  const receiver = await newReceiver(() => new Promise(() => {}));
  const forum = await operator.newForum({ post: [when(HAS_LINK, ['softDelete'])] });
  await setEndpoint(forum, 'forum', { kind: 'WEBHOOK', url: receiver.url });
  await forum.submit(post('1', LINK));
  await receiver.until(1);

  await processes.delivery.stop('SIGKILL');
  receiver.answer = undefined;
  expect(await forum.submit(post('2', LINK))).toMatchObject({ status: 'COMPLETED', verdict: 'REMOVE' });
  expect(await forum.ask('{ ruleset { diagnostics { code } } }')).toEqual({ diagnostics: [] });
  await start('delivery');

  const [first, second] = await untilStates(forum, ['DELIVERED', 'DELIVERED']);
  expect(receiver.calls.map(({ json }) => json.data.id).sort()).toEqual(
    [first.id, first.id, second.id].sort(),
  );
});
