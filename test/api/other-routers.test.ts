import { createClient } from 'graphql-sse';
import { SERVICES } from '../../gateway/services';
import { startBeadle } from '../../gateway/start-beadle';
import { readSettings } from '../../platform/settings';
import { OPERATOR_TOKEN, useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { HAS_LINK, LINK, post, when } from '../support/stories';

const SECRET = 'a-secret-for-the-tests';
const beadle = useBeadle();

const startApart = (names, more = {}) =>
  startBeadle(
    readSettings({
      PORT: '0',
      DATABASE_URL: beadle.databaseUrl,
      BEADLE_ADMIN_TOKEN: OPERATOR_TOKEN,
      BEADLE_SERVICE_SECRET: SECRET,
      BEADLE_LOG_LEVEL: 'error',
      ...more,
    }),
    names,
  );

let services;
beforeAll(async () => (services = await startApart(SERVICES.map(({ name }) => name))));
afterEach(() => Promise.all(others.splice(0).map((each) => each.stop())));
afterAll(() => services.stop());
const others = [];

const headersOf = (client) => ({ 'beadle-router-secret': SECRET, ...client?.credentials });

/** What a router sends to a subgraph. */
async function route(name, headers, query, variables, { url } = services) {
  const response = await fetch(`${url}/subgraphs/${name}`, {
    method: 'POST',
    headers,
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = await response.json();
  return { status: response.status, data, code: errors?.[0].extensions.code, message: errors?.[0].message };
}

const ENTITY = (selection) =>
  `query ($keys: [_Any!]!) { _entities(representations: $keys) { ${selection} } }`;

test("a router gets a verdict from two subgraphs with its client's token, and nothing of another forum", async () => {
  const [forum, other] = [
    await beadle.newForum({ post: [when(HAS_LINK, ['unapprove'])] }),
    await beadle.newForum(),
  ];
  const { data } = await route(
    'post',
    headersOf(forum),
    'mutation ($input: PostInput!) { submitPost(input: $input) { __typename id } }',
    { input: post('1', LINK) },
  );
  const verdict = ENTITY(`... on ${data.submitPost.__typename} { inspection { verdict } }`);
  expect((await route('inspection', headersOf(forum), verdict, { keys: [data.submitPost] })).data).toEqual({
    _entities: [{ inspection: { verdict: 'HOLD' } }],
  });

  const content = (client) =>
    route('post', headersOf(client), ENTITY('... on Post { content }'), {
      keys: [{ __typename: 'Post', id: '1' }],
    });
  expect((await content(forum)).data).toEqual({ _entities: [{ content: LINK }] });
  expect((await content(other)).data).toEqual({ _entities: [null] });
});

test('a client without a good token, or without the role, gets an error that a router passes on', async () => {
  const reader = await (await beadle.newForum()).withToken({ role: 'FORUM' });
  const ask = (headers, query = '{ reviewQueue { nodes { id } } }') => route('post', headers, query);

  for (const authorization of [undefined, 'Bearer wrong', 'Bearer ', 'Basic YTpi']) {
    expect(await ask(headersOf({ credentials: authorization && { authorization } }))).toMatchObject({
      status: 200,
      code: 'UNAUTHENTICATED',
      data: undefined,
    });
  }
  expect(await ask(headersOf(reader))).toMatchObject({ status: 200, code: 'FORBIDDEN' });
  expect(await ask(headersOf(beadle.operator), '{ awaitingOutgoing(first: 1) }')).toMatchObject({
    code: 'FORBIDDEN',
  });
  expect(await ask(headersOf(reader), '{ post(id: "1") { id: content } }')).toMatchObject({
    code: 'BAD_USER_INPUT',
  });
  expect(await ask({ ...headersOf(reader), 'beadle-router-secret': 'wrong' })).toMatchObject({ status: 401 });
  for (const query of ['{', null]) expect(await ask(headersOf(reader), query)).toMatchObject({ status: 400 });
});

test('a viewer that a router passes on from its client is not believed', async () => {
  const viewer = Buffer.from(JSON.stringify({ role: 'SERVICE' })).toString('base64url');
  const headers = { ...headersOf(), 'beadle-viewer': viewer };
  expect(await route('post', headers, '{ awaitingOutgoing(first: 1) }')).toMatchObject({
    code: 'UNAUTHENTICATED',
  });
});

test('a router needs no token for the schema, and for nothing else', async () => {
  expect((await route('post', headersOf(), '{ _service { sdl } }')).data._service.sdl).toContain(
    'submitPost',
  );
  for (const query of [
    '{ _service { sdl } awaitingOutgoing(first: 1) }',
    '{ ... on Query { awaitingOutgoing(first: 1) } }',
  ])
    expect(await route('post', headersOf(), query)).toMatchObject({
      code: 'UNAUTHENTICATED',
      data: undefined,
    });
});

test('a service apart asks the accounts service, or says that it has no address for it', async () => {
  const query = '{ thread(id: "none") { id } }';
  others.push(
    await startApart(['thread'], { BEADLE_SERVICE_URLS: `accounts=${services.url}` }),
    await startApart(['thread']),
  );
  const [told, untold] = await Promise.all(
    others.map((at) => route('thread', headersOf(beadle.operator), query, {}, at)),
  );

  expect(told).toEqual({ status: 200, data: { thread: null } });
  expect(untold.message).toContain('needs accounts in BEADLE_SERVICE_URLS');
});

test('a subscription comes as server-sent events, until its token is revoked', async () => {
  const forum = await beadle.newForum();
  const moderator = await forum.withToken({ role: 'MODERATOR' });
  const client = createClient({
    url: `${services.url}/subgraphs/inspection`,
    headers: headersOf(moderator),
    retryAttempts: 0,
  });
  others.push({ stop: () => client.dispose() });
  const results = [];
  await new Promise((connected, error) => {
    const query = 'subscription { inspectionUpdated(filter: { statuses: [COMPLETED] }) { id } }';
    client.subscribe(
      { query },
      { next: (result) => results.push(result), error, complete: () => {} },
      { connected },
    );
  });

  const { id } = await forum.submit(post('1', 'text'));
  await eventually(() => expect(results).toEqual([{ data: { inspectionUpdated: { id } } }]));
  await forum.ask('mutation ($id: ID!) { revokeToken(id: $id) { id } }', { id: moderator.tokenId });
  await eventually(() =>
    expect(results[1]).toMatchObject({ errors: [{ extensions: { code: 'UNAUTHENTICATED' } }] }),
  );
});

test('a router can subscribe by GET, but not mutate', async () => {
  const forum = await beadle.newForum();
  const get = (name, query, variables) =>
    fetch(`${services.url}/subgraphs/${name}?${new URLSearchParams({ query, variables })}`, {
      headers: headersOf(forum),
    });
  const query = 'subscription ($filter: InspectionFilter) { inspectionUpdated(filter: $filter) { status } }';

  const stream = await get('inspection', query, '{ "filter": { "statuses": ["COMPLETED"] } }');
  await forum.submit(post('1', 'text'));
  let text = '';
  for await (const part of stream.body) if ((text += Buffer.from(part)).includes('}}}')) break;
  expect(text).toContain('data: {"data":{"inspectionUpdated":{"status":"COMPLETED"}}}');

  expect((await get('inspection', query, '{')).status).toBe(400);
  expect((await get('delivery', 'mutation { openFeed { kind } }', '')).status).toBe(400);
});
