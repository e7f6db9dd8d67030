import { ApiClient } from '../support/api-client';
import { startOn, useBeadle } from '../support/beadle';
import { lockTable, newDatabase } from '../support/database';
import { eventually } from '../support/eventually';
import { ALWAYS, contract, minutesAgo, post, times, when } from '../support/stories';

const beadle = useBeadle({ BEADLE_LOG_LEVEL: 'error' });
const add = (group) => ({ action: 'addToGroup', with: { group } });
const remove = (group) => ({ action: 'removeFromGroup', with: { group } });
const granting = (group, rule, name = group) => ({
  name,
  rules: [{ all: [rule] }],
  onGain: [add(group)],
  onLoss: [remove(group)],
});
const LIKED = ['user:likesReceived', '>=', 5];
const groupsOf = async (forum, id = 'ann') => (await forum.user(id, 'groups')).groups.sort();
const namesOf = ({ actions }) => actions.map(({ name }) => name);

describe('events', () => {
  test('a plain conditional acts every time, on the events that it names or on all that the forum sends', async () => {
    const forum = await beadle.newForum({
      user: [
        when(ALWAYS, ['flag'], { events: ['purchase'] }),
        when(ALWAYS, [{ action: 'notify', with: { message: 'Hi' } }]),
      ],
    });

    expect(namesOf(await forum.submitUser({ id: 'ann' }, 'purchase'))).toEqual(['flag', 'notify']);
    expect(await forum.submitUser({ id: 'ann' })).toMatchObject({
      event: 'update',
      actions: [{ name: 'notify' }],
    });
    await forum.submit(post('1', 'x', { author: { id: 'ann' } }));
    expect(await forum.user('ann', 'flags { conditionals } notifications { text }')).toEqual({
      flags: [{ conditionals: ['user #1'] }],
      notifications: times(2, () => ({ text: 'Hi' })),
    });
    expect(
      await forum.refusal('mutation { submitUser(input: { id: "a" }, event: "two words") { id } }'),
    ).toMatchObject({ code: 'BAD_USER_INPUT' });
  });

  test('metrics are counted from events, in all or in a window, until the forum reports a total', async () => {
    const forum = await beadle.newForum({
      $settings: { reputation: { 'user:likesReceived': 2, 'user:warningPoints': -0.1, 'user:hasBio': 1 } },
    });
    const old = { occurredAt: minutesAgo(40 * 1440) };
    const events = [
      ['like', old],
      ['like'],
      ['like', { key: 'k' }],
      ['like', { key: 'k' }],
      ['unlike'],
      ['likeGiven'],
      ['bestAnswer'],
      ['enterThread'],
      ['read', { amount: 12 }],
      ['visit', { amount: 90, ...old }],
      ['visit', { amount: 30 }],
      ['warning', { amount: 3, ...old }],
      ['purchase', { amount: 2 }],
    ];
    for (const [event, more] of events)
      await forum.submitUser({ id: 'ann', bio: 'Me' }, event, {
        occurredAt: minutesAgo(0).replace(/T.*/, 'T00:00:00Z'),
        ...more,
      });
    const metrics = async (expected) => {
      const found = (
        await forum.user('ann', `metrics(names: ${JSON.stringify(Object.keys(expected))}) { name value }`)
      ).metrics;
      expect(Object.fromEntries(found.map(({ name, value }) => [name, value]))).toEqual(expected);
    };

    await metrics({
      'user:likesReceived': 2,
      'user:likesReceived(30d)': 1,
      'user:likesGiven': 1,
      'user:bestAnswers': 1,
      'user:threadsEntered': 1,
      'user:postsRead': 12,
      'user:secondsSpent': 120,
      'user:secondsSpent(30d)': 30,
      'user:daysVisited': 2,
      'user:warningPoints': 3,
      'user:warningPoints(30d)': 0,
      'user:eventCount(purchase)': 2,
      'user:eventCount(like, 30d)': 2,
      'user:reputation': 4.7,
      'user:email': null,
    });
    await forum.submitUser({ id: 'ann', likesReceived: 70 });
    await metrics({ 'user:likesReceived': 70, 'user:likesReceived(30d)': 1, 'user:reputation': 140.7 });
    expect((await forum.user('ann', 'metrics { name value }')).metrics).toContainEqual({
      name: 'user:postsRead',
      value: 12,
    });
    expect(
      await (await forum.withToken({ role: 'MODERATOR', boardIds: ['1'] })).user('ann', 'metrics { name }'),
    ).toEqual({ metrics: [] });
    expect(await (await beadle.newForum()).user('ann', 'metrics { name }')).toBeNull();
  });

  test('an old event that is sent late turns back no clock', async () => {
    const forum = await beadle.newForum({
      user: [
        granting('settled', ['user:daysRegistered', '>=', 30]),
        granting('popular', ['user:likesReceived(7d)', '>=', 2]),
      ],
    });
    const daysAgo = (days) => minutesAgo(days * 1440);
    await forum.submitUser({ id: 'ann', registeredAt: daysAgo(40) }, 'login');

    await forum.submitUser({ id: 'ann' }, 'purchase', { occurredAt: daysAgo(20) });
    for (const days of [10, 20]) await forum.submitUser({ id: 'ann' }, 'like', { occurredAt: daysAgo(days) });

    expect(await groupsOf(forum)).toEqual(['settled']);
  });

  test.each([
    ['like', { occurredAt: minutesAgo(-2000) }, 'more than a day in the future'],
    ['expiry', {}, 'Beadle raises'],
  ])('%s with %j is refused', async (event, more, message) => {
    await expect((await beadle.newForum()).submitUser({ id: 'ann' }, event, more)).rejects.toThrow(message);
  });

  test('concurrent events gain a criterion once', async () => {
    const forum = await beadle.newForum({ user: [granting('liked', LIKED)] });
    const inspections = await Promise.all(times(12, () => forum.submitUser({ id: 'ann' }, 'like')));
    expect(inspections.flatMap(namesOf)).toEqual(['addToGroup']);
  });
});

describe('a criterion', () => {
  test('is adjusted only by an event that can affect it, and by logging in', async () => {
    const forum = await beadle.newForum({ user: [granting('writer', ['user:postCount', '>=', 5])] });

    expect(await forum.submitUser({ id: 'ann', postCount: 9 }, 'like')).toMatchObject({ criteriaGained: [] });
    expect(await forum.submitUser({ id: 'ann' }, 'login')).toMatchObject({ criteriaGained: ['writer'] });
  });

  test('is not lost while it is unknown, off, in shadow or gone from the ruleset', async () => {
    const forum = await beadle.newForum({ user: [granting('liked', LIKED)] });
    await forum.submitUser({ id: 'ann', likesReceived: 5 });
    const never = ['core:0', '=', 1];

    for (const user of [
      [granting('liked', ['user:daysRegistered', '>', 1])],
      ...['off', 'shadow'].map((mode) => [{ ...granting('liked', never), mode }]),
      [],
    ]) {
      await forum.publish({ user });
      expect(await forum.submitUser({ id: 'ann' }, 'login')).toMatchObject({ actions: [], criteriaLost: [] });
    }
    await forum.publish({ user: [granting('liked', never)] });
    expect(await forum.submitUser({ id: 'ann' }, 'login')).toMatchObject({ criteriaLost: ['liked'] });
  });

  test('that nothing but its place tells from another is warned of', async () => {
    const unnamed = (rule) => ({ rules: [{ all: [rule] }], onGain: ['flag'] });
    const source = JSON.stringify({ user: [unnamed(LIKED), unnamed(['user:postCount', '>', 1])] });
    expect(await beadle.operator.ask(contract.ValidateRuleset, { source })).toMatchObject([
      { code: 'DUPLICATE_NAME' },
    ]);
  });

  test('without a name stays held when the ruleset is reordered', async () => {
    const [liked, writer] = [granting('liked', LIKED), granting('writer', ['user:postCount', '>=', 5])].map(
      (each) => ({ ...each, name: undefined }),
    );
    const forum = await beadle.newForum({ user: [liked, writer] });
    await forum.submitUser({ id: 'ann', likesReceived: 5 });
    await forum.publish({ user: [writer, liked] });

    expect(await forum.submitUser({ id: 'ann' }, 'login')).toMatchObject({ actions: [] });
  });
});

describe('a group', () => {
  test('that several criteria grant stays while any one is held', async () => {
    const forum = await beadle.newForum({
      user: [
        granting('vip', LIKED, 'Liked'),
        granting('vip', ['user:bestAnswers', '>=', 1], 'Helpful'),
        granting('liked', LIKED),
      ],
    });

    expect(namesOf(await forum.submitUser({ id: 'ann', likesReceived: 5, bestAnswers: 1 }))).toEqual([
      'addToGroup',
      'addToGroup',
    ]);
    await forum.submitUser({ id: 'ann', likesReceived: 0 }, 'unlike');
    expect(await groupsOf(forum)).toEqual(['vip']);
    await forum.submitUser({ id: 'ann', likesReceived: 5, bestAnswers: 0 });
    expect(await groupsOf(forum)).toEqual(['liked', 'vip']);
    await forum.submitUser({ id: 'ann', likesReceived: 0 });
    expect(await groupsOf(forum)).toEqual([]);
  });

  test('that an admin takes away on the forum is restored, but a stale report repeats nothing', async () => {
    const forum = await beadle.newForum({ user: [granting('liked', LIKED)] });
    const report = async (groups) =>
      namesOf(await forum.submitUser({ id: 'ann', likesReceived: 5, groups }, 'login'));

    expect([await report([]), await report([]), await report(['liked']), await report([])]).toEqual([
      ['addToGroup'],
      [],
      [],
      ['addToGroup'],
    ]);
    expect(await groupsOf(forum)).toEqual(['liked']);
  });

  test('that one held criterion removes is not restored by another, until that is lost', async () => {
    const forum = await beadle.newForum({
      user: [
        { name: 'All', onGain: [add('member')] },
        { name: 'Bad', rules: [{ all: [['user:warningPoints', '>=', 5]] }], onGain: [remove('member')] },
      ],
    });
    const seen = [];
    for (const warningPoints of [0, 5, 5, 0]) {
      await forum.submitUser({ id: 'ann', groups: [], warningPoints }, 'login');
      seen.push(await groupsOf(forum));
    }
    expect(seen).toEqual([['member'], [], [], ['member']]);
  });

  test('that Beadle removed stays away under a stale report, until a person puts it back', async () => {
    const forum = await beadle.newForum({ user: [when(ALWAYS, [remove('new')], { events: ['graduate'] })] });
    const after = async (groups, event) =>
      (await forum.submitUser({ id: 'ann', groups }, event)) && groupsOf(forum);

    expect([
      await after(['new'], 'graduate'),
      await after(['new']),
      await after([]),
      await after(['new']),
    ]).toEqual([[], [], [], ['new']]);
  });
});

describe('a chain', () => {
  test('runs to its end before the forum is answered', async () => {
    const badge = { badge: 'Regular' };
    const forum = await beadle.newForum({
      user: [
        granting('two', ['user:groups', 'contains', 'one']),
        granting('one', LIKED),
        {
          rules: [{ all: [['user:groups', 'contains', 'two']] }],
          onGain: [{ action: 'awardBadge', with: badge }],
          onLoss: [{ action: 'revokeBadge', with: badge }],
        },
      ],
    });

    await forum.submitUser({ id: 'ann', likesReceived: 5, groups: [] }, 'like');
    expect(await forum.user('ann', 'badges')).toEqual({ badges: ['Regular'] });
    await forum.submitUser({ id: 'ann', likesReceived: 4 }, 'unlike');
    expect(await forum.user('ann', 'badges groups')).toEqual({ badges: [], groups: [] });
  });

  test("is no loop just because a post's conditional and a user's share a name", async () => {
    const forum = await beadle.newForum({
      post: [when(ALWAYS, ['user:warn'], { name: 'Spam' })],
      user: [when(ALWAYS, ['moderatePosts'], { name: 'Spam', events: ['warning'] })],
    });
    await forum.submit(post('1', 'x', { author: { id: 'ann' } }));
    expect(await forum.user('ann', 'postsModerated')).toEqual({ postsModerated: true });
  });

  test.each([
    [
      'two criteria that undo each other',
      [
        { name: 'In', rules: [{ not: [['user:groups', 'contains', 'g']] }], onGain: [add('g')] },
        { name: 'Out', rules: [{ all: [['user:groups', 'contains', 'g']] }], onGain: [remove('g')] },
      ],
      ['In', 'Out'],
    ],
    [
      'a warning for every warning',
      [when(ALWAYS, ['warn'], { name: 'Again', events: ['login', 'warning'] })],
      ['Again'],
    ],
  ])('of %s stops, and is reported', async (_, user, loop) => {
    const forum = await beadle.newForum({ user });

    await forum.submitUser({ id: 'ann', groups: [] }, 'login');

    const { nodes } = await forum.ask('{ inspections { nodes { status } } }');
    expect(nodes.length).toBeLessThanOrEqual(3);
    expect(nodes.filter(({ status }) => status !== 'COMPLETED')).toEqual([]);
    expect(
      await forum.ask('{ inspections(filter: { looped: true }) { nodes { loop actions { state note } } } }'),
    ).toEqual({
      nodes: [{ loop, actions: [{ state: 'SKIPPED', note: expect.stringContaining(loop.join('; ')) }] }],
    });
  });
});

describe('recalculating', () => {
  const FIELDS = 'id status total done changes { name gained lost gainedBy }';
  const start = (forum, variables) =>
    forum.ask(
      `mutation ($dryRun: Boolean, $ruleset: String) { recalculate(dryRun: $dryRun, ruleset: $ruleset) { ${FIELDS} } }`,
      variables,
    );
  const finished = (forum, { id }) =>
    eventually(async () => {
      const job = await forum.ask(`{ recalculation(id: "${id}") { ${FIELDS} } }`);
      expect(job.status).toBe('COMPLETED');
      return job;
    });
  const populate = (forum, count) =>
    forum.submitAll(
      times(count, (n) => post(`${n}`, 'x', { author: { id: `${n}`, likesReceived: n % 10 } })),
    );

  test('a dry run of a draft counts and changes nothing; the real one acts, once', async () => {
    const forum = await beadle.newForum();
    await populate(forum, 10);
    const draft = JSON.stringify({ user: [granting('liked', LIKED)] });
    const changes = [{ name: 'liked', gained: 5, lost: 0, gainedBy: ['5', '6', '7', '8', '9'] }];

    expect(await finished(forum, await start(forum, { dryRun: true, ruleset: draft }))).toMatchObject({
      total: 10,
      done: 10,
      changes,
    });
    expect(await groupsOf(forum, '9')).toEqual([]);
    await expect(start(forum, { ruleset: draft })).rejects.toThrow('only have a dry run');

    await forum.publish(draft);
    const job = await finished(forum, await start(forum));
    expect([job.changes, await groupsOf(forum, '9'), await groupsOf(forum, '4')]).toEqual([
      changes,
      ['liked'],
      [],
    ]);
    expect((await finished(forum, await start(forum))).changes).toEqual([]);
    expect(await (await beadle.newForum()).ask(`{ recalculation(id: "${job.id}") { id } }`)).toBeNull();

    await forum.publish({ user: [granting('liked', ['user:likesReceived', '>=', 9])] });
    expect((await finished(forum, await start(forum))).changes).toMatchObject([{ gained: 0, lost: 4 }]);
  });

  test('goes on after a restart from where it was, and can be cancelled', async () => {
    const url = await newDatabase();
    const first = await startOn(url);
    const { token } = await first.operator.newForum();
    let forum = new ApiClient(first.url, token);
    await populate(forum, 650);
    await forum.publish({ user: [granting('liked', LIKED)] });
    const blocker = await lockTable(url, 'beadle_user.effect');
    const job = await start(forum);
    await blocker.untilSomeoneWaits();
    expect(await start(forum)).toMatchObject({ id: job.id, status: 'RUNNING', total: 650, done: 200 });

    const stopping = first.stop();
    await blocker.release();
    await stopping;
    const second = await startOn(url);
    try {
      forum = new ApiClient(second.url, token);
      expect(await finished(forum, job)).toMatchObject({ done: 650, changes: [{ gained: 325 }] });
      expect(await groupsOf(forum, '99')).toEqual(['liked']);

      const reading = await lockTable(url, 'beadle_inspection.held_criterion', 'ACCESS EXCLUSIVE');
      const { id } = await start(forum, { dryRun: true });
      await reading.untilSomeoneWaits();
      const cancelled = forum.ask(`mutation { cancelRecalculation(id: "${id}") { status done } }`);
      await reading.untilACancellationWaits();
      await reading.release();
      expect(await cancelled).toEqual({ status: 'CANCELLED', done: 200 });
    } finally {
      await second.stop();
    }
  });
});
