import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { LIMITS } from '../../platform/limits';
import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import {
  greetedSocket,
  lower,
  openSocket,
  postTo,
  refusalsAt,
  TRANSPORTS,
  untilMetric,
} from '../support/limits';
import { contract, post, times } from '../support/stories';
import { join } from '../support/visitor';

const beadle = useBeadle();
const transports = Object.keys(TRANSPORTS);

const ROLE = '{ viewer { role } }';
const STORE = 'mutation ($input: PostInput!) { submitPost(input: $input) { id } }';
const STORE_ALL = 'mutation ($inputs: [PostInput!]!) { submitPosts(inputs: $inputs) { id } }';
const ATTENTION = 'subscription { attentionUpdated { __typename } }';
const repeat = (count, make) => times(count, make).join(' ');
const posts = (prefix, count) => times(count, (n) => post(`${prefix}${n}`, 'Hello'));
const nestedPages = (size) =>
  `user(id: 1) { posts${size} { nodes { author { posts${size} { nodes { author { posts${size} { nodes { id } } } } } } } } }`;

describe.each(transports)('over %s', (transport) => {
  const send = (query, variables) => TRANSPORTS[transport](beadle.operator, { query, variables });
  const doubling = repeat(60, (n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`);
  const sameInput = (count, field) => repeat(count, (n) => `a${n}: ${field} { id }`);

  test.each(
    [
      ['queryLength', `${ROLE} #${'x'.repeat(100_000)}`],
      ['queryTokens', `{ posts(ids: [${'1 '.repeat(10_000)}]) { id } }`],
      ['nesting', '{ a '.repeat(3000)],
      ['queryDepth', `{ post(id: 1) ${'{ thread { posts { nodes '.repeat(7)} { id } ${'}}}'.repeat(7)} }`],
      ['queryFields', `{ ...F0 } ${doubling} fragment F60 on Query { ...Unknown }`],
      ['queryFields', `${ROLE} ${doubling}`],
      ['aliases', `{ ${repeat(101, (n) => `a${n}: __typename`)} }`],
      [
        'aliases',
        `{ ${repeat(11, (n) => `v${n}: viewer { ...V }`)} } fragment V on Viewer { ${repeat(10, (n) => `r${n}: role`)} }`,
      ],
      ['fragments', `${ROLE} ${repeat(101, (n) => `fragment F${n} on Query { __typename }`)}`],
      ['fieldRepeats', `{ ${'viewer { role } '.repeat(1500)} }`],
      ['queryCost', `{ ${nestedPages('(first: 100)')} }`],
      ['queryCost', `query ($n: Int) { ${nestedPages('(first: $n)')} }`, { n: 100 }],
      ['queryCost', `query ($n: Int = 100) { ${nestedPages('(first: $n)')} }`],
      ['queryCost', `{ ${repeat(40, (n) => `a${n}: ${nestedPages('')}`)} }`],
      [
        'changes',
        `mutation ($inputs: [PostInput!]!) { ${sameInput(3, 'submitPosts(inputs: $inputs)')} }`,
        { inputs: posts('p', 1000) },
      ],
      [
        'variableValues',
        STORE,
        { input: post('1', 'Hi', { author: { id: '1', groups: Array(250_000).fill('') } }) },
      ],
      ['nesting', STORE, { input: JSON.parse('['.repeat(40) + ']'.repeat(40)) }],
      ['nesting', ROLE, { unused: JSON.parse('['.repeat(40) + ']'.repeat(40)) }],
      [
        'requestBytes',
        `mutation ($input: PostInput!) { ${sameInput(40, 'submitPost(input: $input)')} }`,
        { input: post('1', 'x'.repeat(500_000)) },
      ],
    ].map(([limit, query, variables]) => ({ limit, query, variables })),
  )(
    'an operation past $limit is refused, with the limit, and counted',
    async ({ limit, query, variables }) => {
      const before = await refusalsAt(beadle, limit);

      expect(await send(query, variables)).toEqual({
        errors: [
          {
            message: expect.stringContaining(`the limit is ${LIMITS[limit]}.`),
            extensions: { code: 'LIMIT_EXCEEDED', limit },
          },
        ],
      });
      expect(await refusalsAt(beadle, limit)).toBe(before + 1);
    },
  );

  test('an answer that repeats a long text past the limit is refused, and counted', async () => {
    await beadle.operator.ask(STORE, { input: post('long', 'x'.repeat(500_000)) });
    const before = await refusalsAt(beadle, 'answerLength');

    const query = `query ($ids: [ID!]!) { posts(ids: $ids) { ${repeat(50, (n) => `c${n}: content`)} } }`;
    expect(await send(query, { ids: Array(200).fill('long') })).toEqual({
      errors: [
        {
          message: expect.stringContaining('The answer has 5000'),
          extensions: { code: 'LIMIT_EXCEEDED', limit: 'answerLength' },
        },
      ],
    });
    expect(await refusalsAt(beadle, 'answerLength')).toBe(before + 1);
  });

  test('the cost of one document follows the variables of each request', async () => {
    const query = `query ($n: Int = 100) { ${nestedPages('(first: $n)')} }`;

    expect(await send(query, { n: 10 })).toEqual({ data: { user: null } });
    expect((await send(query)).errors[0].extensions.limit).toBe('queryCost');
    expect(await send(query, { n: null })).toEqual({ data: { user: null } });
  });

  test('an operation at its limits is served', async () => {
    const query = `{ ${repeat(100, (n) => `a${n}: __typename`)} ${'viewer { role } '.repeat(20)} }`;
    expect((await send(query)).data).toMatchObject({ a99: 'Query', viewer: { role: 'ADMIN' } });
  });

  test.each([
    ['{ inspections(first: 1000000) { nodes { id } } }', 'LIMIT_EXCEEDED', /page has 1000000 items/],
    ['{ ...A } fragment A on Query { ...A }', 'BAD_USER_INPUT', /within itself/],
    ['{ viewer { "', 'BAD_USER_INPUT', /Syntax Error/],
    ['query A { __typename } query B { __typename }', 'BAD_USER_INPUT', /operationName/],
  ])('%s is refused for its real fault', async (query, code, message) => {
    expect((await send(query)).errors).toMatchObject([
      { message: expect.stringMatching(message), extensions: { code } },
    ]);
  });
});

test('a body past the limit is refused also when it does not say its length', async () => {
  lower({ requestBytes: 1000 });
  const sending = request(`${beadle.url}/graphql`, { method: 'POST', headers: beadle.operator.credentials });
  sending.write('x'.repeat(600));
  sending.end('x'.repeat(600));

  const [response] = await once(sending, 'response');
  expect(response.resume().statusCode).toBe(413);
  await untilMetric(beadle, 'beadle_request_bytes_in_flight', 0);
});

test('a WebSocket that sends a message past the limit is closed as too big', async () => {
  const socket = await greetedSocket(beadle.operator);
  socket.send('x'.repeat(LIMITS.requestBytes + 1));

  expect((await socket.closed).code).toBe(1009);
  await untilMetric(beadle, 'beadle_request_bytes_in_flight', 0);
});

describe('subscriptions', () => {
  test.each(['sse', 'ws'])(
    'are counted for each token over %s, and one that ends makes room',
    async (transport) => {
      lower({ subscriptions: 2 });
      const forum = await beadle.newForum();
      const first = await forum.subscribe(ATTENTION, {}, 'sse');
      await forum.subscribe(ATTENTION, {}, 'ws');

      const refused = await forum.subscribe(ATTENTION, {}, transport);
      await eventually(() =>
        expect(refused.errors).toMatchObject([
          { extensions: { code: 'LIMIT_EXCEEDED', limit: 'subscriptions' } },
        ]),
      );
      await (await (await forum.withToken({ role: 'FORUM' })).subscribe(ATTENTION, {}, transport)).take(1);
      await untilMetric(beadle, 'beadle_open_subscriptions', 3);

      first.close();
      await untilMetric(beadle, 'beadle_open_subscriptions', 2);
      await (await forum.subscribe(ATTENTION, {}, transport)).take(1);
    },
  );

  test('are counted for each forum, whatever tokens it makes', async () => {
    lower({ forumSubscriptions: 1 });
    const forum = await beadle.newForum();
    await forum.subscribe(ATTENTION);

    const { errors } = await TRANSPORTS.sse(await forum.withToken({ role: 'FORUM' }), { query: ATTENTION });
    expect(errors[0].extensions.limit).toBe('forumSubscriptions');
  });

  test('are not counted once refused, or once their socket has gone, however they were begun', async () => {
    const socket = await greetedSocket(await beadle.newForum());
    const subscribe = (id, query) => socket.say({ type: 'subscribe', id, payload: { query } });
    subscribe('bad', 'subscription { inspectionUpdated(after: "nonsense") { id } }');
    for (let n = 0; n < 5; n++) {
      subscribe('again', ATTENTION);
      socket.say({ type: 'complete', id: 'again' });
    }
    subscribe('again', ATTENTION);
    await socket.hear(({ id }) => id === 'bad');
    await socket.hear(({ id }) => id === 'again');

    socket.terminate();
    await untilMetric(beadle, 'beadle_open_subscriptions', 0);
    await untilMetric(beadle, 'beadle_open_websockets', 0);
  });

  test.each(['sse', 'ws'])('cannot keep a large request open over %s', async (transport) => {
    const body = { query: ATTENTION, variables: { unused: 'x'.repeat(LIMITS.subscriptionBytes) } };
    const { errors } = await TRANSPORTS[transport](await beadle.newForum(), body);
    expect(errors).toMatchObject([{ extensions: { code: 'LIMIT_EXCEEDED', limit: 'subscriptionBytes' } }]);
  });

  test('end with their connection, also when one waits behind another on it', async () => {
    const { token } = await beadle.operator.newForum();
    const body = JSON.stringify({ query: ATTENTION });
    const head = `POST /graphql HTTP/1.1\r\nhost: beadle\r\nauthorization: Bearer ${token}\r\naccept: text/event-stream`;
    const connection = connect(Number(new URL(beadle.url).port), '127.0.0.1').resume();
    connection.write(`${head}\r\ncontent-length: ${body.length}\r\n\r\n${body}`.repeat(3));
    await untilMetric(beadle, 'beadle_open_subscriptions', 3);

    connection.destroy();
    await untilMetric(beadle, 'beadle_open_subscriptions', 0);
  });

  test('get an error in place of an event that is too long, and go on', async () => {
    const forum = await beadle.newForum();
    const stream = await forum.subscribe(
      'subscription { inspectionUpdated(filter: { statuses: [COMPLETED] }) { subject { ... on Post { content } } } }',
    );
    lower({ answerLength: 5000 });
    await forum.submit(post('long', 'x'.repeat(5000)));
    await forum.submit(post('short', 'Hello'));

    await eventually(() => expect(stream.errors).toMatchObject([{ extensions: { limit: 'answerLength' } }]));
    expect(await stream.take(1)).toEqual([{ subject: { content: 'Hello' } }]);
  });

  test('a token has only so many WebSockets', async () => {
    lower({ sockets: 1 });
    const forum = await beadle.newForum();
    await greetedSocket(forum);
    const second = await openSocket(forum);
    second.say({ type: 'connection_init', payload: forum.credentials });

    expect(await second.closed).toEqual({
      code: 1013,
      reason: 'LIMIT_EXCEEDED: This token has too many open WebSockets; the limit is 1. Close one first.',
    });
  });
});

describe('a client that stops reading', () => {
  // One such answer is more than the operating system holds for a connection.
  const COPIES = repeat(30, (n) => `c${n}: content`);
  const query = `subscription { inspectionUpdated(filter: { statuses: [COMPLETED] }) { subject { ... on Post { ${COPIES} } } } }`;
  const large = post('large', 'Hello. '.repeat(70_000));

  async function stall(client, body, accept) {
    const headers = { ...client.credentials, accept };
    const [response] = await once(
      request(`${beadle.url}/graphql`, { method: 'POST', headers }).end(JSON.stringify(body)),
      'response',
    );
    response.on('error', () => {});
  }

  const stallers = {
    sse: (forum) => stall(forum, { query }, 'text/event-stream'),
    async ws(forum) {
      const socket = await greetedSocket(forum);
      socket.say({ type: 'subscribe', id: '1', payload: { query } });
      socket.pause();
    },
  };

  test.each(['sse', 'ws'])(
    'is dropped from its subscription over %s, and others hear on',
    async (transport) => {
      const forum = await beadle.newForum();
      const reader = await forum.subscribe(
        'subscription { inspectionUpdated(filter: { statuses: [COMPLETED] }) { entityId } }',
      );
      await stallers[transport](forum);
      await untilMetric(beadle, 'beadle_open_subscriptions', 2);
      await untilMetric(beadle, 'beadle_operations_in_flight', 0);
      const before = await refusalsAt(beadle, 'unreadSeconds');
      lower({ unreadSeconds: 1 });

      await forum.submit(large);

      await untilMetric(beadle, 'beadle_open_subscriptions', 1);
      expect(await refusalsAt(beadle, 'unreadSeconds')).toBe(before + 1);
      await forum.submit(post('next', 'Hello'));
      expect(await reader.take(2)).toEqual([{ entityId: 'large' }, { entityId: 'next' }]);
    },
  );

  test('is dropped from a plain answer', async () => {
    const forum = await beadle.newForum();
    await forum.ask(STORE, { input: large });
    const before = await refusalsAt(beadle, 'unreadSeconds');
    lower({ unreadSeconds: 1 });

    await stall(forum, { query: `{ post(id: "large") { ${COPIES} } }` }, 'application/json');

    await untilMetric(beadle, 'beadle_refusals_total{limit="unreadSeconds"}', before + 1);
  });

  test('is dropped at once when answers pile up on its WebSocket', async () => {
    const forum = await beadle.newForum();
    await forum.ask(STORE, { input: large });
    const socket = await greetedSocket(forum);
    socket.pause();

    for (const id of ['1', '2', '3', '4'])
      socket.say({ type: 'subscribe', id, payload: { query: `{ post(id: "large") { ${COPIES} } }` } });

    await untilMetric(beadle, 'beadle_refusals_total{limit="unreadBytes"}', 1);
    await untilMetric(beadle, 'beadle_open_websockets', 0);
  });
});

describe('under load', () => {
  test('200 clients of one forum at once are all served', async () => {
    const forum = await beadle.newForum();
    const blocker = await beadle.lock('beadle_post.post');
    const answers = Promise.all(posts('p', 200).map((input) => forum.ask(contract.SubmitPost, { input })));
    await untilMetric(beadle, 'beadle_operations_in_flight', 200);
    await blocker.release();

    expect(await answers).toHaveLength(200);
  });

  test("a raid is told to wait, while its forum's moderators and other forums get through", async () => {
    const [raided, other] = [await beadle.newForum(), await beadle.newForum()];
    const [moderator, admin] = [
      await raided.withToken({ role: 'MODERATOR' }),
      await join(raided, { role: 'ADMIN' }),
    ];
    const secondToken = await raided.withToken({ role: 'FORUM' });
    lower({ operationsInFlight: 20 });
    const blocker = await beadle.lock('beadle_post.post');
    const raid = Promise.all(posts('p', 10).map((input) => raided.ask(STORE, { input })));
    await untilMetric(beadle, 'beadle_operations_in_flight', 10);

    const late = { query: STORE, variables: { input: post('late', 'Hello') } };
    const response = await postTo(secondToken, late);
    expect([response.status, response.headers.get('retry-after')]).toEqual([503, '1']);
    for (const send of Object.values(TRANSPORTS)) {
      expect((await send(secondToken, late)).errors[0].extensions).toEqual({
        code: 'UNAVAILABLE',
        limit: 'operationsInFlight',
        retryAfter: 1,
      });
      expect(await send(other, { query: ROLE })).toEqual({ data: { viewer: { role: 'ADMIN' } } });
    }
    expect(await moderator.ask(ROLE)).toEqual({ role: 'MODERATOR' });
    expect(await admin.ask(ROLE)).toEqual({ role: 'ADMIN' });

    await blocker.release();
    await raid;
    expect(await raided.post('late', 'id')).toBeNull();
    expect(await secondToken.ask(late.query, late.variables)).toEqual({ id: expect.any(String) });
  });

  test("large requests use up their own forum's share of bytes only", async () => {
    const [raided, other] = [await beadle.newForum(), await beadle.newForum()];
    lower({ bytesInFlight: 500_000 });
    const sized = (id, length) => ({ query: STORE, variables: { input: post(id, 'x'.repeat(length)) } });
    const blocker = await beadle.lock('beadle_post.post');
    const first = TRANSPORTS.http(raided, sized('1', 240_000));
    await blocker.untilSomeoneWaits();

    for (const send of Object.values(TRANSPORTS))
      expect((await send(raided, sized('2', 20_000))).errors[0].extensions.limit).toBe('bytesInFlight');
    const socket = await greetedSocket(raided);
    socket.send('x'.repeat(200_000), { fin: false });
    await socket.closed;
    const others = TRANSPORTS.http(other, sized('3', 100_000));
    await untilMetric(beadle, 'beadle_operations_in_flight', 2);

    await blocker.release();
    expect((await Promise.all([first, others])).map(({ errors }) => errors)).toEqual([undefined, undefined]);
    await untilMetric(beadle, 'beadle_request_bytes_in_flight', 0);
  });

  test("a forum's batches take turns, and one that waits too long is told to come again", async () => {
    const [raided, other] = [await beadle.newForum(), await beadle.newForum()];
    lower({ changesAtOnce: 5 });
    const blocker = await beadle.lock('beadle_post.post');
    const first = raided.ask(STORE_ALL, { inputs: posts('a', 5) });
    await blocker.untilSomeoneWaits();
    const second = raided.ask(STORE_ALL, { inputs: posts('b', 5) });
    await untilMetric(beadle, 'beadle_operations_in_flight', 2);

    lower({ turnSeconds: 0.1 });
    const others = other.ask(STORE_ALL, { inputs: posts('c', 5) });
    expect(await raided.refusal(STORE_ALL, { inputs: posts('d', 5) })).toMatchObject({
      code: 'UNAVAILABLE',
      limit: 'turnSeconds',
      retryAfter: 1,
    });

    await blocker.release();
    expect((await Promise.all([first, second, others])).flat()).toHaveLength(15);
    expect(await raided.post('d0', 'id')).toBeNull();
  });

  test('a client that leaves in the middle of its request holds nothing', async () => {
    const headers = { ...beadle.operator.credentials, 'content-length': 1000 };
    const sending = request(`${beadle.url}/graphql`, { method: 'POST', headers }).on('error', () => {});
    sending.write('{');
    await untilMetric(beadle, 'beadle_request_bytes_in_flight', 1000);

    sending.destroy();
    await untilMetric(beadle, 'beadle_operations_in_flight', 0);
    await untilMetric(beadle, 'beadle_request_bytes_in_flight', 0);
  });
});
