import { within } from '../../platform/async/within';
import { backtest } from '../support/backtests';
import { startOn, useBeadle } from '../support/beadle';
import { lockTable, newDatabase } from '../support/database';
import { eventually } from '../support/eventually';
import { ended, moderatorOf, review, undo } from '../support/moderation';
import { closeStandIns, connect, ON_LOOPBACK } from '../support/providers';
import { ALWAYS, onWord, post, times, when } from '../support/stories';

const beadle = useBeadle(ON_LOOPBACK);
afterEach(closeStandIns);

const DOWN = { status: 503 };
const STATE = 'incomplete retryAt completionId completesId';
const ABUSE = when(['openAi:abuse', '>', 0.5], ['unapprove', 'user:warn'], { name: 'Abuse' });

const inspection = (forum, id) =>
  forum.ask(
    `query ($id: ID!) { inspection(id: $id) { id status verdict ${STATE} trace { name result } actions { name state } } }`,
    { id },
  );

const completionOf = (forum, { id }) =>
  eventually(async () => {
    const completion = await inspection(forum, (await inspection(forum, id)).completionId ?? '');
    expect(completion?.status).toBe('COMPLETED');
    return completion;
  });

const givenUp = (forum, { id }) =>
  eventually(async () =>
    expect(await inspection(forum, id)).toMatchObject({ retryAt: null, completionId: null }),
  );

async function outage(ruleset = { post: [ABUSE] }, on = beadle.operator) {
  const forum = await on.newForum(ruleset);
  const provider = await connect(forum, 'OPEN_AI');
  provider.trouble = DOWN;
  return { forum, provider };
}

test('the verdict comes without the provider, and what it left unknown is done later, once', async () => {
  const { forum, provider } = await outage({ post: [ABUSE, onWord('deal', ['report', 'user:warn'])] });
  const first = await forum.submit(post('1', 'a deal, idiot'), STATE);
  expect(first).toMatchObject({
    status: 'COMPLETED',
    verdict: 'ALLOW',
    incomplete: ['Abuse'],
    retryAt: expect.any(String),
  });

  await eventually(() => expect(provider.requests.length).toBeGreaterThan(1));
  provider.trouble = undefined;
  const completion = await completionOf(forum, first);

  expect(completion).toMatchObject({
    ...{ verdict: 'HOLD', completesId: first.id, incomplete: [], retryAt: null },
    trace: [{ name: 'Abuse', result: 'TRUE' }],
    actions: [
      { name: 'unapprove', state: 'APPLIED' },
      { name: 'user:warn', state: 'SKIPPED' },
    ],
  });
  const stored = await forum.post('1', 'visibility author { warnings { id } } inspections { nodes { id } }');
  expect([stored.visibility, stored.author.warnings.length, stored.inspections.nodes.length]).toEqual([
    'UNAPPROVED',
    1,
    2,
  ]);
  expect(await forum.ask('{ conditionalStatistics(names: ["Abuse", "deal"]) { hits } }')).toEqual([
    { hits: 1 },
    { hits: 1 },
  ]);

  await undo(forum, { inspectionId: completion.id, actionIndex: 0 });
  expect((await forum.post('1', 'visibility')).visibility).toBe('VISIBLE');
});

test('a conditional that is decided without the answer, or can never have one, waits for nothing', async () => {
  const either = {
    rules: [
      {
        any: [
          ['openAi:abuse', '>', 0.5],
          ['akismet:spam', '=', true],
        ],
      },
    ],
    actions: ['unapprove'],
  };
  const { forum, provider } = await outage({ post: [either] });
  await connect(forum, 'AKISMET');
  const spammer = { ip: '198.51.100.7', author: { id: 'a', name: 'viagra-test-123' } };

  expect(await forum.submit(post('1', 'hello', spammer), STATE)).toMatchObject({
    verdict: 'HOLD',
    incomplete: [],
    retryAt: null,
  });
  provider.trouble = undefined;
  expect(await forum.submit(post('2', 'unreadable'), STATE)).toMatchObject({
    verdict: 'ALLOW',
    incomplete: [],
    retryAt: null,
  });
});

test("one provider's return completes its conditionals while another is still down", async () => {
  const spam = when(['akismet:spam', '=', true], ['softDelete'], { name: 'Spam' });
  const { forum, provider } = await outage({ post: [ABUSE, spam] });
  const akismet = await connect(forum, 'AKISMET');
  akismet.trouble = DOWN;
  const first = await forum.submit(
    post('1', 'idiot', { ip: '198.51.100.7', author: { id: 'a', name: 'viagra-test-123' } }),
  );

  provider.trouble = undefined;
  const second = await completionOf(forum, first);
  expect(second).toMatchObject({ verdict: 'HOLD', incomplete: ['Spam'] });
  akismet.trouble = undefined;
  expect(await completionOf(forum, second)).toMatchObject({
    verdict: 'REMOVE',
    completesId: first.id,
    incomplete: [],
  });

  const result = await backtest(forum, { post: [ABUSE, spam] });
  expect([result.counts, result.gaps]).toEqual([
    { judged: 1, newlyCaught: 0, newlyAllowed: 0, stricter: 0, milder: 0, uncertain: 0 },
    [],
  ]);
});

test("a moderator's decision meanwhile outranks the late answer", async () => {
  const { forum, provider } = await outage();
  const first = await forum.submit(post('1', 'idiot'));
  await review(forum, '1', 'APPROVE');
  provider.trouble = undefined;

  await givenUp(forum, first);
  expect(await forum.post('1', 'visibility author { warnings { id } }')).toEqual({
    visibility: 'VISIBLE',
    author: { warnings: [] },
  });
});

/** Keeps the next attempt waiting for its answer while something else happens. */
async function whileItIsAsked(provider, happen) {
  let answer;
  provider.trouble = () => new Promise((resolve) => (answer = resolve));
  await eventually(() => expect(answer).toBeDefined());
  await happen();
  provider.trouble = undefined;
  answer();
}

test('so does one that comes while the provider is being asked', async () => {
  const { forum, provider } = await outage();
  const first = await forum.submit(post('1', 'idiot'));
  await whileItIsAsked(provider, () => review(forum, '1', 'APPROVE'));

  await givenUp(forum, first);
  expect(await forum.post('1', 'author { warnings { id } }')).toEqual({ author: { warnings: [] } });
});

test('a post that moves while the provider is being asked takes its completion to the new board', async () => {
  const { forum, provider } = await outage();
  const first = await forum.submit(post('1', 'idiot', { boardId: 'public' }));
  await whileItIsAsked(provider, () => forum.submit(post('1', 'idiot', { boardId: 'staff' })));
  const { id } = await completionOf(forum, first);

  expect(await inspection(await moderatorOf(forum, 'ann', ['public']), id)).toBeNull();
  expect(await inspection(await moderatorOf(forum, 'bob', ['staff']), id)).toMatchObject({ id });
});

test('the author hears of the post again only if the completion has acted', async () => {
  const { forum, provider } = await outage({
    post: [when(['openAi:abuse', '>', 0.5], ['softDelete'])],
    user: [when(ALWAYS, ['warn'], { events: ['post'] })],
  });
  const firsts = await forum.submitAll([post('fine', 'hello'), post('rude', 'idiot')]);
  provider.trouble = undefined;
  const raised = [];
  for (const first of firsts) {
    const { id } = await completionOf(forum, first);
    raised.push(await forum.ask('query ($id: ID!) { inspection(id: $id) { followUpIds } }', { id }));
  }

  expect(raised.map(({ followUpIds }) => followUpIds.length)).toEqual([0, 1]);
});

test.each([
  ['a count that the forum reports', ['user:postCount', '<', 3], (n) => ({ postCount: n + 1 })],
  ['a count that Beadle keeps', ['user:postCount(1h)', '<', 3], () => ({})],
  ['a text in the profile', ['user:name', 'contains', 'new'], (n) => ({ name: n < 2 ? 'new' : 'old' })],
  ['points that later posts have earned', ['user:warningPoints', '<', 2], () => ({})],
])('%s is taken as it was at the time', async (_, rule, factsAt) => {
  const verdictsOf = async (isDown) => {
    const early = { rules: [{ all: [rule, ['openAi:abuse', '>', 0.5]] }], actions: ['softDelete'] };
    const { forum, provider } = await outage({ post: [early, when(ALWAYS, ['user:warn'])] });
    provider.trouble = isDown ? { status: 429, headers: { 'retry-after': '1' } } : undefined;
    const firsts = [];
    for (const n of [0, 1, 2, 3])
      firsts.push(await forum.submit(post(`${n}`, 'idiot', { author: { id: 'a', ...factsAt(n) } }), STATE));
    provider.trouble = undefined;
    const lasts = firsts.map((first) => (first.retryAt ? completionOf(forum, first) : first));
    return (await Promise.all(lasts)).map(({ verdict }) => verdict);
  };
  const inTime = await verdictsOf(false);

  expect(new Set(inTime)).toEqual(new Set(['REMOVE', 'ALLOW']));
  expect(await verdictsOf(true)).toEqual(inTime);
});

test('it is given up after a week', async () => {
  const { forum } = await outage();
  const first = await forum.submit(post('1', 'idiot'));
  await beadle.sql(
    "UPDATE beadle_inspection.inspection SET received_at = now() - interval '8 days' WHERE id = $1",
    [first.id],
  );

  await givenUp(forum, first);
  expect((await inspection(forum, first.id)).incomplete).toEqual(['Abuse']);
});

test('late removals count towards the breaker', async () => {
  const removing = when(['openAi:abuse', '>', 0.5], ['softDelete'], { breaker: { share: 0.5, minimum: 5 } });
  const { forum, provider } = await outage({ post: [removing] });
  provider.trouble = { status: 429, headers: { 'retry-after': '1' } };
  const firsts = await forum.submitAll(times(12, (n) => post(`${n}`, `idiot ${n}`)));
  provider.trouble = undefined;
  const verdicts = (await Promise.all(firsts.map((first) => completionOf(forum, first)))).map(
    ({ verdict }) => verdict,
  );

  expect(verdicts.filter((verdict) => verdict === 'REMOVE').length).toBeLessThan(5);
  expect(verdicts.filter((verdict) => verdict === 'ALLOW')).toEqual([]);
});

test('a criterion is gained late', async () => {
  const listed = {
    name: 'Listed',
    rules: [{ all: [['stopForumSpam:usernameFrequency', '>', 0]] }],
    onGain: ['moderatePosts'],
  };
  const forum = await beadle.newForum({ user: [listed] });
  const provider = await connect(forum, 'STOP_FORUM_SPAM');
  provider.trouble = DOWN;
  const first = await forum.submitUser({ id: 'a', name: 'spambot' }, 'register');
  provider.trouble = undefined;

  expect((await completionOf(forum, first)).actions).toEqual([{ name: 'moderatePosts', state: 'APPLIED' }]);
  expect(await forum.submit(post('1', 'hello', { author: { id: 'a' } }))).toMatchObject({ verdict: 'HOLD' });
});

test('a criterion that a later event has settled is not turned back', async () => {
  const rules = [
    {
      any: [
        ['user:likesReceived', '>=', 50],
        ['stopForumSpam:usernameFrequency', '>', 0],
      ],
    },
  ];
  const forum = await beadle.newForum({ user: [{ name: 'Noted', rules, onGain: ['moderatePosts'] }] });
  const provider = await connect(forum, 'STOP_FORUM_SPAM');
  provider.trouble = DOWN;
  const first = await forum.submitUser({ id: 'a', name: 'ann', likesReceived: 1 }, 'register');
  expect((await forum.submitUser({ id: 'a', likesReceived: 60 })).criteriaGained).toEqual(['Noted']);
  provider.trouble = undefined;

  await eventually(async () => expect((await inspection(forum, first.id)).retryAt).toBeNull());
  // It waits for any completion, since one user's inspections run in order.
  await forum.submitUser({ id: 'a' }, 'login');
  expect(
    (await forum.ask('{ inspections { nodes { criteriaLost } } }')).nodes.flatMap(
      (each) => each.criteriaLost,
    ),
  ).toEqual([]);
});

test('a recalculation comes back to the users that it had no answer for', async () => {
  const forum = await beadle.newForum({});
  await forum.submitUser({ id: 'a', name: 'spambot' }, 'register');
  const rules = [{ all: [['stopForumSpam:usernameFrequency', '>', 0]] }];
  await forum.publish({ user: [{ name: 'Listed', rules, onGain: ['moderatePosts'] }] });
  const provider = await connect(forum, 'STOP_FORUM_SPAM');
  provider.trouble = DOWN;
  await ended(forum, 'recalculation', await forum.ask('mutation { recalculate { id } }'), '');
  provider.trouble = undefined;

  await eventually(async () =>
    expect(await forum.user('a', 'criteria { name }')).toEqual({ criteria: [{ name: 'Listed' }] }),
  );
});

test('it is completed after a restart', async () => {
  const before = await startOn(await newDatabase(), ON_LOOPBACK);
  const { forum, provider } = await outage(undefined, before.operator);
  const first = await forum.submit(post('1', 'idiot'));
  await before.stop();
  provider.trouble = undefined;

  const after = await startOn(before.databaseUrl, ON_LOOPBACK);
  try {
    expect(await completionOf(Object.assign(forum, { url: after.url }), first)).toMatchObject({
      verdict: 'HOLD',
    });
  } finally {
    await after.stop();
  }
});

test("a provider that is thinking holds up nobody else's verdict", async () => {
  const forum = await beadle.newForum({ post: [ABUSE] });
  const provider = await connect(forum, 'OPEN_AI', { timeoutMs: 5000 });
  const other = await beadle.newForum({ post: [onWord('deal', ['unapprove'])] });
  let answer;
  provider.trouble = () => new Promise((resolve) => (answer = resolve));
  const waiting = forum.submit(post('1', 'idiot'));
  await eventually(() => expect(provider.requests).toHaveLength(1));

  expect(await other.submit(post('1', 'a deal'))).toMatchObject({ verdict: 'HOLD' });
  answer();
  // Had the other post waited for it, the request would have timed out by now.
  expect(await waiting).toMatchObject({ verdict: 'HOLD' });
});

test('slow providers one after another still leave time for the verdict', async () => {
  const slow = ['openAi:abuse', 'perspective:TOXICITY', 'stopForumSpam:usernameFrequency'].map((name) => [
    name,
    '>',
    0.5,
  ]);
  const forum = await beadle.newForum({
    $settings: { perspectiveSource: 'perspective' },
    post: [{ name: 'Any', rules: [{ any: slow }], actions: ['unapprove'] }],
  });
  for (const name of ['OPEN_AI', 'PERSPECTIVE', 'STOP_FORUM_SPAM'])
    (await connect(forum, name, { timeoutMs: 5000 })).trouble = () => new Promise(() => {});

  expect(await forum.submit(post('1', 'idiot', { author: { id: 'a', name: 'ann' } }), STATE)).toMatchObject({
    status: 'COMPLETED',
    verdict: 'ALLOW',
    incomplete: ['Any'],
  });
});

test('a client is answered when its time is up, even in the middle of an inspection', async () => {
  const forum = await beadle.newForum({ post: [ABUSE] });
  await connect(forum, 'OPEN_AI');
  const lock = await lockTable(beadle.databaseUrl, 'beadle_inspection.provider', 'ACCESS EXCLUSIVE');
  const waiting = forum.submit(post('1', 'idiot'));
  const early = await within(25_000, waiting, () => 'still waiting').finally(lock.release);

  expect(early).toMatchObject({ status: 'RUNNING', verdict: null });
  expect(await completionOf(forum, early)).toMatchObject({ verdict: 'HOLD' });
});

test('saving the settings has what waited for an hour asked again at once', async () => {
  const { forum, provider } = await outage();
  provider.trouble = { status: 429, headers: { 'retry-after': '3600' } };
  const first = await forum.submit(post('1', 'idiot'), STATE);
  expect(Date.parse(first.retryAt)).toBeGreaterThan(Date.now() + 1_800_000);

  await connect(forum, 'OPEN_AI');
  expect((await completionOf(forum, first)).verdict).toBe('HOLD');
});
