import { useBeadle } from '../support/beadle';
import { ALWAYS, contract, HAS_LINK, LINK, minutesAgo, post, times, when } from '../support/stories';

const beadle = useBeadle();
const by = (author, id = 'tried', more = {}) =>
  post(id, 'text', { author: { id: 'ann', ...author }, ...more });
const VALUES = 'assessments { attributes { name value } }';
const valueIn = ({ assessments }, name) =>
  assessments.flatMap(({ attributes }) => attributes).find((each) => each.name === name).value;

describe('post', () => {
  const names = ['post:secondsSinceInsert', 'post:secondsSinceLastUpdate'];
  const at = (time) => `2026-03-01T${time}Z`;

  test("times follow the forum's clock, and the first edit has no last update", async () => {
    const forum = await beadle.newForum({ post: names.map((name) => when([name, '<', '0'], [])) });
    const timesOf = async (input) => {
      const inspection = await forum.submit(input, VALUES);
      return names.map((name) => valueIn(inspection, name));
    };

    expect(await timesOf(post('1', 'a', { createdAt: at('10:00:00') }))).toEqual([0, 0]);
    expect(await timesOf(post('1', 'b', { editedAt: at('10:05:00') }))).toEqual([300, 0]);
    expect(await timesOf(post('1', 'c', { editedAt: at('10:05:30') }))).toEqual([330, 30]);
  });

  test('a tried edit takes its times from both revisions', async () => {
    const previous = post('1', 'a', { createdAt: at('10:00:00'), editedAt: at('10:01:00') });
    const values = await beadle.operator.measure(names, post('1', 'b', { editedAt: at('11:00:00') }), {
      previous,
    });
    expect(Object.values(values)).toEqual([3600, 3540]);
  });
});

describe('user', () => {
  const reported = [
    'user:postCount',
    'user:daysRegistered',
    'user:websiteFieldFilled',
    'user:groups',
    'user:warningPoints',
  ];

  test('facts are remembered, and those never reported are unknown or counted', async () => {
    const forum = await beadle.newForum();
    expect(Object.values(await forum.measure(reported, by({})))).toEqual([1, null, null, null, 0]);

    const facts = {
      postCount: 40,
      registeredAt: minutesAgo(3 * 1440 - 1),
      website: 'https://ann.example',
      groups: ['a'],
      warningPoints: 2,
    };
    await forum.submit(by(facts, '1'));

    expect(Object.values(await forum.measure(reported, by({})))).toEqual([40, 2, 1, ['a'], 2]);
    expect(
      Object.values(await forum.measure(reported, by({ postCount: 0, website: '', groups: null }))),
    ).toEqual([0, 2, 0, ['a'], 2]);
    expect(await forum.user('ann', 'postCount')).toEqual({ postCount: 40 });
  });

  test('each post of a batch is judged by the facts that came with it', async () => {
    const forum = await beadle.newForum({ post: [when(['user:postCount', '<', 2], ['unapprove'])] });
    const inspections = await forum.submitAll(times(4, (postCount) => by({ postCount }, `${postCount}`)));
    expect(inspections.map(({ verdict }) => verdict)).toEqual(['HOLD', 'HOLD', 'ALLOW', 'ALLOW']);
    expect(await forum.user('ann', 'postCount')).toEqual({ postCount: 3 });
  });

  test("the forum's warning points win, with Beadle's newer warnings on top, and no report erases a warning", async () => {
    const forum = await beadle.newForum({
      post: [when(HAS_LINK, [{ action: 'user:warn', with: { points: 2 } }])],
    });
    const standing = () => forum.user('ann', 'warningPoints warnings { points }');

    await forum.submit(by({ warningPoints: 5 }, '1', { content: LINK }));
    expect(await standing()).toEqual({ warningPoints: 7, warnings: [{ points: 2 }] });
    await forum.submit(by({ warningPoints: 1 }, '2'));
    expect(await standing()).toEqual({ warningPoints: 2, warnings: [{ points: 2 }] });
  });

  test('posts are counted by visibility and by the hour, the new one included', async () => {
    const forum = await beadle.newForum({ post: [] });
    await forum.submitAll([
      by({}, 'old', { createdAt: minutesAgo(61), startsThread: true }),
      by({}, 'held', { createdAt: minutesAgo(59), startsThread: true }),
      by({}, 'deleted'),
      post('by another', 'x'),
    ]);
    await forum.decide('held', 'UNAPPROVE');
    await forum.decide('deleted', 'DELETE');
    const expected = {
      'user:postCount': 2,
      'user:unapprovedPostCount': 1,
      'user:invisiblePostCount': 2,
      'user:postCountLastHour': 3,
      'user:threadCountLastHour': 2,
    };

    expect(await forum.measure(Object.keys(expected), by({}, 'new', { startsThread: true }))).toEqual(
      expected,
    );
  });

  test("a user's concurrent posts count each other", async () => {
    const forum = await beadle.newForum({ post: [when(['user:postCountLastHour', '>', 5], ['unapprove'])] });

    const inspections = await Promise.all(times(20, (n) => forum.submit(by({}, `${n}`), VALUES)));

    const counts = inspections.map((inspection) => valueIn(inspection, 'user:postCountLastHour'));
    expect(counts.toSorted((a, b) => a - b)).toEqual(times(20, (n) => n + 1));
    expect(inspections.filter(({ verdict }) => verdict === 'HOLD')).toHaveLength(15);
  });
});

describe('core', () => {
  test('has its constants, its older name and a random proportion', async () => {
    const names = [
      'core:0',
      'core:1',
      'core:wordfilterMatches',
      'Δcore:1',
      'core:nothing',
      'core:randomProportion',
    ];
    const draws = await Promise.all(times(5, () => beadle.operator.measure(names, post('1', 'viagra'))));

    expect(Object.values(draws[0]).slice(0, 5)).toEqual([0, 1, 1, null, null]);
    const proportions = draws.map((values) => values['core:randomProportion']);
    expect(new Set(proportions).size).toBe(5);
    expect(proportions.filter((value) => value >= 0 && value <= 1)).toHaveLength(5);
  });
});

describe('an unknown value', () => {
  const UNKNOWN = ['user:daysRegistered', '<', '1'];
  const NEVER = ['core:0', '=', '1'];

  test.each([
    [{ any: [UNKNOWN, ALWAYS] }, 'TRUE'],
    [{ any: [UNKNOWN, NEVER] }, 'UNKNOWN'],
    [{ all: [UNKNOWN, ALWAYS] }, 'UNKNOWN'],
    [{ all: [UNKNOWN, NEVER] }, 'FALSE'],
    [{ not: [UNKNOWN] }, 'UNKNOWN'],
    [{ not: [{ all: [UNKNOWN, NEVER] }] }, 'TRUE'],
    [{ all: [['Δcore:1', '=', '0']] }, 'UNKNOWN'],
    [{ all: [['horoscope:LUCK', '<', '0.5']] }, 'UNKNOWN'],
    [{ all: [] }, 'UNKNOWN'],
  ])('in %j gives %s, and other conditionals still run', async (group, result) => {
    const ruleset = JSON.stringify({
      post: [{ rules: [group], actions: ['unapprove'] }, when(ALWAYS, ['report'])],
    });
    const query =
      'query ($ruleset: String, $input: PostInput!) { tryPost(ruleset: $ruleset, input: $input) { actions trace { result } } }';

    expect(await beadle.operator.ask(query, { ruleset, input: post('1', 'x') })).toEqual({
      actions: result === 'TRUE' ? ['unapprove', 'report'] : ['report'],
      trace: [{ result }, { result: 'TRUE' }],
    });
  });
});

test('trying a post needs no id, and stores and does nothing', async () => {
  const forum = await beadle.newForum({ post: [when(HAS_LINK, ['softDelete', 'user:ban'])] });

  const trial = await forum.ask(contract.TryPost, { input: { content: LINK, author: { id: 'ann' } } });

  expect(trial).toEqual({ verdict: 'REMOVE', actions: ['softDelete', 'user:ban'], attributes: [] });
  expect(await forum.user('ann', 'id')).toBeNull();
  expect(await forum.ask('{ inspections { nodes { id } } }')).toEqual({ nodes: [] });
});
