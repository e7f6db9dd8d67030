import { startOn, useBeadle } from '../support/beadle';
import { ApiClient } from '../support/api-client';
import { eventually } from '../support/eventually';
import { idsInQueue, undo } from '../support/moderation';
import { contract, minutesAgo, onWord, post, times, when } from '../support/stories';

const beadle = useBeadle();
const small = { breaker: { share: 0.5, minimum: 10 } };

let serial = 0;
const posts = (count, textOf) => times(count, (index) => post(`p${++serial}`, textOf(index)));
const tally = (inspections) =>
  inspections.reduce((sum, { verdict }) => ({ ...sum, [verdict]: (sum[verdict] ?? 0) + 1 }), {});
const send = async (forum, count, text) =>
  tally(await forum.submitAll(posts(count, typeof text === 'string' ? () => text : text)));
const states = async (forum) => (await forum.ask('{ breakers { state } }')).map(({ state }) => state);

test('by default a new conditional that hits everything is stopped in the middle of a batch, admins are told, and it can be undone', async () => {
  const forum = await beadle.newForum({ post: [onWord('e', ['softDelete', 'user:ban', 'user:warn'])] });
  const stream = await forum.subscribe('subscription { breakersUpdated { conditional state trippedShare } }');
  await stream.take(1);

  const inspections = await forum.submitAll(
    posts(130, () => 'hello'),
    'heldByBreaker',
  );

  expect(tally(inspections)).toEqual({ REMOVE: 99, HOLD: 31 });
  expect(inspections.at(-1)).toMatchObject({
    heldByBreaker: ['e'],
    actions: [
      { name: 'user:warn', state: 'APPLIED' },
      { name: 'unapprove', state: 'APPLIED' },
      { name: 'softDelete', state: 'SKIPPED', note: expect.stringContaining('breaker has tripped') },
      { name: 'user:ban', state: 'SKIPPED' },
    ],
  });
  expect(await idsInQueue(forum, { conditional: 'e' })).toHaveLength(31);
  expect((await stream.take(2))[1]).toEqual([{ conditional: 'e', state: 'TRIPPED', trippedShare: 1 }]);
  expect(
    (await forum.ask('{ auditLog(filter: { actions: ["tripBreaker"] }) { nodes { summary } } }')).nodes,
  ).toEqual([{ summary: 'The breaker tripped: the conditional hit 100% of the last 100 events' }]);

  const { tallies } = await undo(forum, { conditional: 'e', since: minutesAgo(5) });
  expect(Object.fromEntries(tallies.map(({ action, lifted }) => [action, lifted]))).toEqual({
    softDelete: 99,
    'user:ban': 99,
    'user:warn': 130,
    unapprove: 31,
  });
  expect(await idsInQueue(forum)).toEqual([]);
});

test('an ordinary share does not trip it, and a sudden rise does', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['softDelete'], small)] });

  expect(await send(forum, 60, (index) => (index % 5 === 0 ? 'bad' : 'fine'))).toEqual({
    REMOVE: 12,
    ALLOW: 48,
  });
  expect(await send(forum, 10, 'bad')).toEqual({ REMOVE: 3, HOLD: 7 });
});

test('with no share set, what a conditional usually hits is not unusual', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['softDelete'], { breaker: false })] });
  const twoInFive = (index) => (index % 5 < 2 ? 'bad' : 'fine');
  await send(forum, 100, twoInFive);
  await forum.publish({ post: [onWord('bad', ['softDelete'], { breaker: { minimum: 10 } })] });

  expect(await send(forum, 50, twoInFive)).toEqual({ REMOVE: 20, ALLOW: 30 });
  expect((await send(forum, 20, 'bad')).HOLD).toBeGreaterThan(10);
});

test('it rests after a week without a change, unless the ruleset asks for it', async () => {
  const forum = await beadle.newForum({
    post: [
      onWord('old', ['softDelete']),
      onWord('kept', ['softDelete'], { breaker: true }),
      onWord('mild', ['report']),
    ],
  });
  await beadle.sql(
    "UPDATE beadle_inspection.breaker SET changed_at = now() - interval '8 days' WHERE conditional IN ('old', 'kept')",
  );

  expect(await states(forum)).toEqual(['RESTING', 'WATCHING']);
  expect(await send(forum, 110, 'old')).toEqual({ REMOVE: 110 });
});

test('it stays tripped until it is reset, or the conditional or its list changes', async () => {
  const ruleset = (words, more = {}, other = ['x']) => ({
    $settings: { lists: { own: { words }, other: { words: other } } },
    post: [when(['words:own', '>=', 1], ['softDelete'], { name: 'Listed', ...small, ...more })],
  });
  const forum = await beadle.newForum(ruleset(['the']));
  await send(forum, 10, 'the');

  await forum.publish(ruleset(['the'], { description: 'Only words' }, ['y']));
  expect(await send(forum, 1, 'the')).toEqual({ HOLD: 1 });

  expect(await forum.ask('mutation { resetBreaker(conditional: "Listed") { state } }')).toEqual({
    state: 'WATCHING',
  });
  expect(await send(forum, 12, 'the')).toEqual({ REMOVE: 9, HOLD: 3 });

  await forum.publish(ruleset(['casino']));
  expect(await send(forum, 1, 'casino')).toEqual({ REMOVE: 1 });
  expect((await forum.refusal('mutation { resetBreaker(conditional: "None") { state } }')).message).toMatch(
    /No conditional named "None"/,
  );
});

test("another conditional's removal stands, and another forum is untouched", async () => {
  const rules = { post: [onWord('e', ['softDelete'], small), onWord('spam', ['softDelete'], small)] };
  const [forum, other] = [await beadle.newForum(rules), await beadle.newForum(rules)];
  await send(forum, 10, 'hello');

  expect([await send(forum, 1, 'hello spam'), await send(other, 1, 'hello')]).toEqual([
    { REMOVE: 1 },
    { REMOVE: 1 },
  ]);
});

test('refusals count, and turn into holds', async () => {
  const forum = await beadle.newForum({ post: [onWord('e', ['prevent'], small)] });
  const screened = [];
  for (const input of posts(12, () => 'hello'))
    screened.push(await forum.ask(contract.ScreenPost, { input }));

  expect(tally(screened)).toEqual({ BLOCK: 9, HOLD: 3 });
});

test("a criterion's suspensions turn into holds on the users' posts", async () => {
  const forum = await beadle.newForum({ user: [{ name: 'Everyone', onGain: ['suspend'], ...small }] });
  for (const id of times(10, String)) await forum.submitUser({ id }, 'register');

  expect(await forum.user('8', 'suspended postsModerated')).toEqual({
    suspended: true,
    postsModerated: false,
  });
  expect(await forum.user('9', 'suspended postsModerated')).toEqual({
    suspended: false,
    postsModerated: true,
  });
});

test('replicas share one count', async () => {
  const replica = await startOn(beadle.databaseUrl);
  try {
    const forum = await beadle.newForum({ post: [onWord('e', ['softDelete'], small)] });
    const gateways = [forum, new ApiClient(replica.url, forum.token)];
    const inspections = [];
    for (const [index, input] of posts(12, () => 'hello').entries())
      inspections.push(await gateways[index % 2].submit(input));

    expect(tally(inspections)).toEqual({ REMOVE: 9, HOLD: 3 });
    await eventually(async () => expect(await states(gateways[1])).toEqual(['TRIPPED']));
  } finally {
    await replica.stop();
  }
});

test.each([
  [{ post: [onWord('x', ['softDelete'], { breaker: 'on' })] }, /Write true, false, or/],
  [{ post: [onWord('x', ['softDelete'], { breaker: { share: 30 } })] }, /For 30%, write 0.3/],
  [{ post: [onWord('x', ['softDelete'], { breaker: { minimum: 1.5 } })] }, /whole number of events, from 5/],
  [{ $settings: { reportsToHide: 0 } }, /whole number from 1, or null/],
])('%j is an error that says what to write', async (ruleset, message) => {
  expect(
    await beadle.operator.ask(contract.ValidateRuleset, { source: JSON.stringify(ruleset) }),
  ).toMatchObject([{ severity: 'ERROR', message: expect.stringMatching(message) }]);
});

test('only a setting that the conditional reads resets its breaker, and that is audited', async () => {
  const ruleset = ($settings) => ({
    $settings,
    post: [
      when(['links:count', '>=', 1], ['softDelete'], small),
      when(['core:mycodeLinkCount', '>=', 1], ['softDelete'], small),
    ],
  });
  const forum = await beadle.newForum(ruleset({}));
  await send(forum, 10, 'https://ours.example/');

  await forum.publish(ruleset({ triggerWords: ['casino'] }));
  expect(await states(forum)).toEqual(['TRIPPED', 'TRIPPED']);
  await forum.publish(ruleset({ linkExceptionHosts: ['ours.example'] }));
  expect(await states(forum)).toEqual(['WATCHING', 'WATCHING']);
  expect(
    (await forum.ask('{ auditLog(filter: { actions: ["resetBreaker"] }) { nodes { id } } }')).nodes,
  ).toHaveLength(2);
});
