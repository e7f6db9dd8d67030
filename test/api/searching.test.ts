import { useBeadle } from '../support/beadle';
import { allPages, moderatorOf } from '../support/moderation';
import { contract, onWord, post, times } from '../support/stories';

const beadle = useBeadle();
const LOG =
  'query ($filter: InspectionFilter, $after: String) { inspections(filter: $filter, first: 200, after: $after) { nodes { entityId outcome } pageInfo { hasNextPage endCursor } } }';
const found = async (client, filter) =>
  (await allPages(client, LOG, { filter })).map(({ entityId }) => entityId);

describe('the log', () => {
  let forum;
  beforeAll(async () => {
    forum = await beadle.newForum({
      $settings: { monitoredBoards: ['a'] },
      post: [onWord('Casino', ['unapprove'])],
    });
    await forum.submit(
      post('p1', 'Best [b]Casino[/b] at https://lucky-shop.example/win', {
        boardId: 'a',
        author: { id: 'u1', name: 'Slotty' },
      }),
    );
    await forum.submit(
      post('p2', "<i>Привет</i>, it's 100% fine :-) “quoted” 🔥hot left—right no\u00a0break", {
        boardId: 'a',
        title: 'Greetings',
      }),
    );
    await forum.submit(
      post('p3', '这是最好的赌场网站', { boardId: 'b', author: { id: 'u3', name: '山田' } }),
    );
    await (await beadle.newForum()).submit(post('theirs', 'casino 赌场 :-)'));
  });

  test.each([
    ['casino', ['p1']],
    ['  CASI best ', ['p1']],
    ['lucky-shop.example', ['p1']],
    ['slotty', ['p1']],
    ['p2', ['p2']],
    ['greet', ['p2']],
    ...['привет', 'quoted', 'hot', 'right', 'break'].map((word) => [word, ['p2']]),
    ['山田', ['p3']],
    ["it's 100%", ['p2']],
    [':-)', ['p2']],
    ['赌场', ['p3']],
    ['casino fine', []],
    ["z' & !q:* | \\ (", []],
    ['%_', []],
    ['', ['p3', 'p2', 'p1']],
  ])('is searched for %j', async (search, expected) => {
    expect(await found(forum, { search })).toEqual(expected);
  });

  test("is narrowed by user and by whether it acted, within the viewer's boards, and has the three status icons", async () => {
    expect(await found(forum, { userId: 'u1' })).toEqual(['p1']);
    expect([await found(forum, { acted: true }), await found(forum, { acted: false })]).toEqual([
      ['p1'],
      ['p3', 'p2'],
    ]);
    expect(await found(await moderatorOf(forum, 'far', ['b']), { search: 'casino' })).toEqual([]);
    expect((await allPages(forum, LOG)).map(({ outcome }) => outcome)).toEqual([
      'NOT_INSPECTED',
      'INSPECTED',
      'ACTIONS_TAKEN',
    ]);
  });
});

test('a common word is found as wholly as a rare one', async () => {
  const forum = await beadle.newForum({});
  for (const batch of [0, 1, 2])
    await forum.submitAll(times(700, (index) => post(`${batch}-${index}`, index === 7 ? 'rare' : 'common')));

  expect(await found(forum, { search: 'common' })).toHaveLength(2097);
  expect(await found(forum, { search: 'rare' })).toEqual(['2-7', '1-7', '0-7']);
});

test('a search can be followed live', async () => {
  const forum = await beadle.newForum({});
  const stream = await forum.subscribe(
    'subscription { inspectionUpdated(filter: { search: "wanted", statuses: [COMPLETED] }) { entityId } }',
  );
  for (const [id, text] of [
    ['1', 'other'],
    ['2', 'the wanted word'],
  ])
    await forum.submit(post(id, text));

  expect(await stream.take(1)).toEqual([{ entityId: '2' }]);
});

test('the events that Beadle raised and that led to nothing can be left out', async () => {
  const forum = await beadle.newForum({
    user: [{ name: 'Second post', rules: [{ all: [['user:postCount', '>=', 2]] }], onGain: ['flag'] }],
  });
  for (const id of ['1', '2', '3']) await forum.submit(post(id, 'hello', { author: { id: 'x' } }));

  expect(await found(forum, { routine: false })).toEqual(['3', 'x', '2', '1']);
  expect(await found(forum, { routine: true })).toEqual(['x', 'x']);
});

test("a refusal is found by its author's name, and a refused edit stays with the stored post's board", async () => {
  const forum = await beadle.newForum({ post: [onWord('vile', ['prevent'])] });
  await forum.submit(post('1', 'for board b only', { boardId: 'b' }));
  for (const id of ['1', 'new'])
    await forum.ask(contract.ScreenPost, {
      input: post(id, 'vile', { boardId: 'a', author: { id: 'x', name: 'Screened' } }),
    });

  expect(await found(forum, { search: 'screened', screening: true })).toEqual(['new', '1']);
  expect(await found(await moderatorOf(forum, 'local', ['a']), {})).toEqual(['new']);
  expect(
    (await forum.ask('{ auditLog(filter: { byPeople: false }) { nodes { subjectId } } }')).nodes,
  ).toEqual([{ subjectId: null }, { subjectId: '1' }]);
});
