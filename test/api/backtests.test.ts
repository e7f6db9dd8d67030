import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { backtest, START } from '../support/backtests';
import { useBeadle } from '../support/beadle';
import { moderatorOf, review, undo } from '../support/moderation';
import { ALWAYS, minutesAgo, onWord, post, times, when } from '../support/stories';

const beadle = useBeadle({ BEADLE_PLUGINS: join(__dirname, '..', 'fixtures', 'paid-plugin.js') });

const holding = (rule, more = {}) => ({ post: [when(rule, ['unapprove'])], ...more });
const by = (id, facts = {}) => ({ author: { id, ...facts } });

test('it shows what a draft would catch and let through, and how each agrees with moderators', async () => {
  const forum = await beadle.newForum({
    post: [onWord('deal', ['unapprove']), onWord('pills', ['unapprove']), onWord('rude', ['softDelete'])],
  });
  const texts = {
    fine: 'hello',
    missed: 'casino',
    wronged: 'a deal',
    undone: 'my deal',
    pills: 'pills',
    rude: 'rude',
    flagged: 'odd',
  };
  for (const [id, text] of Object.entries(texts)) await forum.submit(post(id, text));
  await review(forum, 'missed', 'SPAM');
  await review(forum, 'wronged', 'APPROVE');
  await review(forum, 'pills', 'REMOVE');
  await undo(forum, { conditional: 'deal', since: minutesAgo(5) });

  const result = await backtest(forum, {
    post: [
      onWord('casino', ['softDelete']),
      onWord('pills', ['softDelete']),
      onWord('rude', ['unapprove']),
      onWord('odd', ['report']),
      onWord('deal', ['softDelete'], { mode: 'shadow' }),
    ],
  });

  expect(result.changes).toEqual({
    missed: 'NEWLY_CAUGHT',
    flagged: 'NEWLY_CAUGHT',
    wronged: 'NEWLY_ALLOWED',
    undone: 'NEWLY_ALLOWED',
    pills: 'STRICTER',
    rude: 'MILDER',
  });
  expect(result).toMatchObject({
    counts: { judged: 7, newlyCaught: 2, newlyAllowed: 2, stricter: 1, milder: 1, uncertain: 0 },
    agreement: { rejectedAndCaught: 2, rejectedButAllowed: 0, approvedAndAllowed: 2, approvedButCaught: 0 },
    baselineAgreement: {
      rejectedAndCaught: 1,
      rejectedButAllowed: 1,
      approvedAndAllowed: 0,
      approvedButCaught: 2,
    },
    gaps: [],
  });
  expect(result.conditionals.at(-1)).toEqual({
    name: 'deal',
    mode: 'SHADOW',
    hits: 2,
    approved: 2,
    rejected: 0,
    unknown: 0,
  });
});

test('it acts on nothing and logs nothing', async () => {
  const forum = await beadle.newForum({});
  await forum.submit(post('1', 'hello', { threadId: 't' }));
  const STATE =
    '{ post(id: "1") { visibility thread { locked } author { banned } } inspections { nodes { id actions { name } } } auditLog { nodes { id } } breakers { state } }';
  const before = await forum.send(STATE);

  expect(
    (await backtest(forum, { post: [when(ALWAYS, ['softDelete', 'user:ban', 'thread:lock'])] })).changes,
  ).toEqual({ 1: 'NEWLY_CAUGHT' });
  expect(await forum.send(STATE)).toEqual(before);
});

test("it reads the text as it was then, with the draft's own lists", async () => {
  const listing = (...words) => holding(['words:own', '>=', 1], { $settings: { lists: { own: { words } } } });
  const forum = await beadle.newForum(listing('loan'));
  await forum.submit(post('1', 'casino'));
  await forum.submit(post('1', 'hello'));
  await forum.submit(post('2', 'loan'));

  expect((await backtest(forum, listing('casino'))).findings.nodes).toEqual([
    { change: 'NEWLY_ALLOWED', before: 'HOLD', after: 'ALLOW', inspection: { entityId: '2' } },
    { change: 'NEWLY_CAUGHT', before: 'ALLOW', after: 'HOLD', inspection: { entityId: '1' } },
  ]);
});

test('the ruleset in force can be the baseline, and a period can be given', async () => {
  const forum = await beadle.newForum({});
  await forum.submit(post('1', 'casino'));
  const { receivedAt } = await forum.submit(post('2', 'loan'), 'receivedAt');
  await forum.publish({ post: [onWord('casino', ['unapprove'])] });
  const draft = { post: [onWord('casino', ['unapprove']), onWord('loan', ['unapprove'])] };

  expect((await backtest(forum, draft, { baseline: 'IN_FORCE' })).changes).toEqual({ 2: 'NEWLY_CAUGHT' });
  expect(await backtest(forum, draft, { until: receivedAt })).toMatchObject({
    total: 1,
    changes: { 1: 'NEWLY_CAUGHT' },
  });
  expect((await backtest(forum, draft, { since: receivedAt })).changes).toEqual({ 2: 'NEWLY_CAUGHT' });
});

describe('facts that no rule had asked for are as they were', () => {
  test('a count that came with the post', async () => {
    const forum = await beadle.newForum({});
    await forum.submit(post('early', 'a', by('x', { postCount: 1, groups: ['new'] })));
    await forum.submit(post('late', 'b', by('x', { postCount: 500, groups: ['old'] })));

    for (const rule of [
      ['user:postCount', '<', 5],
      ['user:groups', 'contains', 'new'],
    ])
      expect((await backtest(forum, holding(rule))).changes).toEqual({ early: 'NEWLY_CAUGHT' });
  });

  test('posts that Beadle counted, though they were removed later', async () => {
    const forum = await beadle.newForum({});
    for (const id of ['1', '2']) await forum.submit(post(id, id, by('x')));
    await review(forum, '1', 'REMOVE');
    await forum.submit(post('3', '3', by('x')));

    expect((await backtest(forum, holding(['user:postCount', '=', 2]))).changes).toEqual({
      2: 'NEWLY_CAUGHT',
      3: 'NEWLY_CAUGHT',
    });
    expect((await backtest(forum, holding(['user:invisiblePostCount', '=', 1]))).changes).toEqual({
      3: 'NEWLY_CAUGHT',
    });
  });

  test('warnings and events, before they came and after they went', async () => {
    const forum = await beadle.newForum({});
    await forum.submit(post('before', 'a', by('x')));
    const { inspection } = await forum.ask(
      'mutation { sanctionUser(id: "x", sanction: { action: WARN }) { inspection { id } } }',
    );
    await forum.submit(post('during', 'b', by('x')));
    await undo(forum, { inspectionId: inspection.id });
    await forum.submitUser({ id: 'x' }, 'like');
    await forum.submit(post('after', 'c', by('x')));

    expect((await backtest(forum, holding(['user:warningPoints', '>=', 1]))).changes).toEqual({
      during: 'NEWLY_CAUGHT',
    });
    expect((await backtest(forum, holding(['user:likesReceived', '>=', 1]))).changes).toEqual({
      after: 'NEWLY_CAUGHT',
    });
  });

  test('a fact that has changed since is said to be unknown, and never replaced by its new value or a count', async () => {
    const forum = await beadle.newForum({});
    await forum.submitUser({ id: 'x', postCount: 900, bio: 'hello' }, 'register');
    await forum.submit(post('changed', 'a', by('x')));
    await forum.submit(post('same', 'b', by('y', { postCount: 0, bio: 'casino' })));
    await forum.submit(post('never sent', 'c', by('z', { postCount: 70 })));
    await forum.submitUser({ id: 'x', postCount: 901, bio: 'casino' }, 'update');

    const weighed = holding(['user:reputation', '<', 5], {
      $settings: { reputation: { 'user:postCount': 1 } },
    });
    for (const draft of [
      holding(['user:postCount', '<', 5]),
      weighed,
      holding(['user:bio', 'contains', 'casino']),
    ])
      expect((await backtest(forum, draft)).changes).toEqual({ changed: 'UNCERTAIN', same: 'NEWLY_CAUGHT' });
    expect((await backtest(forum, holding(['user:bio', 'contains', 'casino']))).gaps).toEqual([
      {
        attribute: 'user:bio',
        reason: "The forum has not reported the user's bio.",
        notOnRecord: false,
        count: 1,
      },
      {
        attribute: 'user:bio',
        reason: expect.stringContaining('another value since'),
        notOnRecord: true,
        count: 1,
      },
    ]);
  });
});

test('a paid service is never called: its logged values are used, and the rest are said to be unknown', async () => {
  const forum = await beadle.newForum({});
  await forum.submit(post('unasked', 'never scored'));
  await forum.publish(holding(['paid:score', '>', 100]));
  await forum.submit(post('asked', 'scored once'));

  expect(await backtest(forum, holding(['paid:score', '>', 5]))).toMatchObject({
    changes: { unasked: 'UNCERTAIN', asked: 'NEWLY_CAUGHT' },
    gaps: [{ attribute: 'paid:score', reason: expect.stringContaining('no slow or paid service'), count: 1 }],
  });
  expect(readFileSync(join(process.env.TEST_SCRATCH, 'paid-calls'), 'utf8')).toBe('scored once\n');
});

test('while one is stuck, posts are inspected; it can be cancelled, and keeps what it has found', async () => {
  const forum = await beadle.newForum({});
  await forum.submitAll(times(350, (index) => post(String(index), 'casino')));
  const draft = { post: [onWord('casino', ['softDelete'])] };
  const lock = await beadle.lock('beadle_inspection.backtest_finding');
  const { id } = await forum.ask(START, { input: { ruleset: JSON.stringify(draft) } });
  await lock.untilSomeoneWaits();

  expect(await forum.submit(post('live', 'hello'))).toMatchObject({ status: 'COMPLETED' });
  const cancelling = forum.ask(
    `mutation { cancelBacktest(id: "${id}") { status total done counts { newlyCaught } } }`,
  );
  await lock.untilACancellationWaits();
  await lock.release();

  expect(await cancelling).toEqual({
    status: 'CANCELLED',
    total: 350,
    done: 100,
    counts: { newlyCaught: 100 },
  });
  expect(await backtest(forum, draft)).toMatchObject({
    done: 351,
    counts: { judged: 351, newlyCaught: 350 },
  });
  expect(await (await beadle.newForum()).ask(`{ backtest(id: "${id}") { id } }`)).toBeNull();
});

test('a wrong request is refused with its cause', async () => {
  const forum = await beadle.newForum();

  expect(await forum.refusal(START, { input: { ruleset: '{' } })).toMatchObject({ code: 'INVALID_RULESET' });
  expect((await forum.refusal(START, { input: { ruleset: '{}', contentType: 'user' } })).message).toMatch(
    /dry run of recalculate/,
  );
  expect(await (await moderatorOf(forum, 'ann')).refusal(START, { input: { ruleset: '{}' } })).toMatchObject({
    code: 'FORBIDDEN',
  });
});

test('a post counts once, however often it was edited', async () => {
  const forum = await beadle.newForum({});
  for (const text of ['casino', 'casino!', 'casino!!']) await forum.submit(post('1', text));

  expect(await backtest(forum, { post: [onWord('casino', ['softDelete'])] })).toMatchObject({
    counts: { judged: 3, newlyCaught: 1 },
    findings: { nodes: [{}] },
  });
});
