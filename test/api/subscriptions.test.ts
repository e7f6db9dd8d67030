import { encodeCursor } from '../../platform/graphql/connection';
import { ApiClient } from '../support/api-client';
import { startOn, useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { contract, HAS_LINK, LINK, post, times, when } from '../support/stories';

const beadle = useBeadle();
const noLinks = { post: [when(HAS_LINK, ['softDelete', 'user:warn'])] };
const follow = (fields) =>
  `subscription ($filter: InspectionFilter, $after: String) { inspectionUpdated(filter: $filter, after: $after) { ${fields} } }`;
const DONE = { filter: { statuses: ['COMPLETED'] } };

describe.each(['sse', 'ws'])('over %s', (transport) => {
  test('each status arrives in order, with fields from the other subgraphs', async () => {
    const forum = await beadle.newForum(noLinks);
    const stream = await forum.subscribe(contract.InspectionUpdates, {}, transport);

    const { id } = await forum.submit(post('1', LINK));

    const subject = { id: '1', content: LINK, author: { id: 'author-of-1' } };
    expect(await stream.take(3)).toEqual([
      { id, subject, status: 'PENDING', verdict: null },
      { id, subject, status: 'RUNNING', verdict: null },
      { id, subject, status: 'COMPLETED', verdict: 'REMOVE' },
    ]);
  });

  test('those fields are read afresh for each event', async () => {
    const forum = await beadle.newForum(noLinks);
    const stream = await forum.subscribe(
      follow('subject { ... on Post { content visibility author { warningPoints } } }'),
      DONE,
      transport,
    );

    await forum.submit(post('1', 'hello'));
    await stream.take(1);
    await forum.submit(post('1', LINK));

    expect((await stream.take(2)).map(({ subject }) => subject)).toEqual([
      { content: 'hello', visibility: 'VISIBLE', author: { warningPoints: 0 } },
      { content: LINK, visibility: 'DELETED', author: { warningPoints: 1 } },
    ]);
  });

  test('no token, no stream', async () => {
    const stream = await new ApiClient(beadle.url, 'wrong').subscribe(
      contract.InspectionUpdates,
      {},
      transport,
    );

    await eventually(() => expect(stream.ended).toBe(true));
    expect(stream.errors[0].response?.status ?? stream.errors[0].code).toBe(transport === 'ws' ? 4403 : 401);
  });

  test('revoking the token ends the stream before its next event', async () => {
    const forum = await beadle.newForum();
    const moderator = await forum.withToken({ role: 'MODERATOR' });
    const stream = await moderator.subscribe(contract.InspectionUpdates, {}, transport);

    await forum.ask('mutation ($id: ID!) { revokeToken(id: $id) { id } }', { id: moderator.tokenId });
    await forum.submit(post('1', 'secret'));

    await eventually(() => expect(stream.ended).toBe(true));
    expect(stream).toMatchObject({ events: [], errors: [{ extensions: { code: 'UNAUTHENTICATED' } }] });
  });

  test.each([
    ['subscription { nothing }', {}, 'BAD_USER_INPUT'],
    ['subscription {', {}, 'BAD_USER_INPUT'],
    ['subscription { inspectionUpdated @skip(if: true) { id } }', {}, 'BAD_USER_INPUT'],
    ['{ user(id: 1) { id: name } }', {}, 'BAD_USER_INPUT'],
    [follow('id'), { filter: { statuses: ['LOST'] } }, 'BAD_USER_INPUT'],
    [follow('id'), { after: 'nonsense' }, 'BAD_USER_INPUT'],
    [follow('id'), { after: encodeCursor(1, 1000) }, 'BAD_USER_INPUT'],
    ['{ __schema { types { name } } }', {}, 'FORBIDDEN'],
  ])('%s with %j is refused', async (query, variables, code) => {
    const moderator = await beadle.operator.withToken({ role: 'MODERATOR' });
    const stream = await moderator.subscribe(query, variables, transport);

    await eventually(() => expect(stream.ended).toBe(true));
    expect(stream).toMatchObject({ events: [], errors: [{ extensions: { code } }] });
  });
});

test('a stream is filtered by entity, board, status and verdict', async () => {
  const forum = await beadle.newForum(noLinks);
  const filters = [
    { entityIds: ['3'] },
    { boardIds: ['b'], statuses: ['COMPLETED'] },
    { statuses: ['RUNNING'] },
    { verdicts: ['REMOVE'] },
  ];
  const streams = await Promise.all(
    filters.map((filter) => forum.subscribe(follow('entityId status'), { filter })),
  );

  for (const [id, boardId, content] of [
    ['1', 'a', 'x'],
    ['2', 'b', 'x'],
    ['3', 'b', LINK],
  ])
    await forum.submit(post(id, content, { boardId }));

  const expected = [
    ['3 PENDING', '3 RUNNING', '3 COMPLETED'],
    ['2 COMPLETED', '3 COMPLETED'],
    ['1 RUNNING', '2 RUNNING', '3 RUNNING'],
    ['3 COMPLETED'],
  ];
  const received = await Promise.all(streams.map((stream, n) => stream.take(expected[n].length)));
  expect(received.map((events) => events.map(({ entityId, status }) => `${entityId} ${status}`))).toEqual(
    expected,
  );
});

test('a subscriber that resumes from its cursor misses nothing and sees nothing twice', async () => {
  const forum = await beadle.newForum();
  await forum.submit(post('before', 'x'));
  const first = await forum.subscribe(follow('entityId streamCursor'), DONE);
  await forum.submit(post('seen', 'x'));
  const [{ entityId, streamCursor }] = await first.take(1);
  await first.close();
  await forum.submitAll(times(250, (n) => post(`${n}`, 'x')));

  const resumed = await forum.subscribe(follow('entityId'), { ...DONE, after: streamCursor });

  expect(entityId).toBe('seen');
  expect((await resumed.take(250)).map((event) => Number(event.entityId)).sort((a, b) => a - b)).toEqual(
    times(250, (n) => n),
  );
});

test('two replicas share rulesets, work and statuses', async () => {
  const replica = await startOn(beadle.databaseUrl);
  try {
    const here = await beadle.newForum();
    const there = new ApiClient(replica.url, here.token);
    await there.submit(post('warm-up', LINK));
    const stream = await there.subscribe(follow('id verdict'), DONE, 'ws');
    await here.publish(noLinks);

    const inspections = await Promise.all(
      times(40, (n) => [here, there][n % 2].submit(post(`${n}`, LINK, { author: { id: 'ann' } }))),
    );

    const byId = (a, b) => a.id.localeCompare(b.id);
    expect((await stream.take(40)).toSorted(byId)).toEqual(
      inspections.map(({ id }) => ({ id, verdict: 'REMOVE' })).sort(byId),
    );
    expect(await there.user('ann', 'warningPoints')).toEqual({ warningPoints: 40 });
  } finally {
    await ApiClient.closeStreams();
    await replica.stop();
  }
});
