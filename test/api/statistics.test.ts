import { useBeadle } from '../support/beadle';
import { moderatorOf, review, undo } from '../support/moderation';
import { minutesAgo, onWord, post } from '../support/stories';

const beadle = useBeadle();

const figures = async (client) =>
  (await client.ask('{ conditionalStatistics { name builtIn hits reviewed overturned overturnedShare } }'))
    .filter(({ builtIn }) => !builtIn)
    .map(({ name, hits, reviewed, overturned, overturnedShare }) => [
      name,
      hits,
      reviewed,
      overturned,
      overturnedShare,
    ]);

test('each conditional has its hits, and the share that moderators approved or undid', async () => {
  const forum = await beadle.newForum({
    post: [
      onWord('deal', ['unapprove']),
      onWord('de', ['softDelete'], { mode: 'shadow' }),
      onWord('al', [{ action: 'user:awardBadge', with: { badge: 'b' } }]),
      onWord('d', ['report'], { mode: 'off' }),
    ],
  });
  const inspections = [];
  for (const id of ['approved', 'removed', 'undone', 'edited', 'reconsidered'])
    inspections.push(await forum.submit(post(id, 'deal', { boardId: id })));
  await review(forum, 'approved', 'APPROVE');
  await forum.decide('removed', 'DELETE');
  await undo(forum, { inspectionId: inspections[2].id, actionIndex: 0 });
  await undo(forum, { inspectionId: inspections[1].id, actionIndex: 0 });
  await forum.submit(post('edited', 'sorry'));
  await review(forum, 'edited', 'APPROVE');
  for (const decision of ['APPROVE', 'SPAM']) await review(forum, 'reconsidered', decision);
  await forum.reinspect('undone');

  expect(await figures(forum)).toEqual([
    ['deal', 5, 4, 2, 0.4],
    ['de', 5, 3, 1, 0.2],
    ['al', 5, 3, 0, 0],
    ['d', 0, 0, 0, null],
  ]);
  expect((await figures(await moderatorOf(forum, 'local', ['approved'])))[0]).toEqual(['deal', 1, 1, 1, 1]);
});

test('a criterion hits when it is gained, not each time that it is still met', async () => {
  const forum = await beadle.newForum({ user: [{ name: 'Everyone', onGain: ['flag'] }] });
  for (const event of ['register', 'login', 'login']) await forum.submitUser({ id: 'x' }, event);

  expect(await figures(forum)).toEqual([['Everyone', 1, 0, 0, 0]]);
});

test('hits are counted by interval, from the start that is given', async () => {
  const forum = await beadle.newForum({ post: [onWord('timed', ['report'])] });
  for (const id of ['old', 'new', 'newer']) await forum.submit(post(id, 'timed'));
  await beadle.sql(
    "UPDATE beadle_inspection.hit SET received_at = received_at - interval '2 hours' WHERE entity_id = 'old'",
  );
  const QUERY =
    'query ($since: DateTime, $interval: String) { conditionalStatistics(since: $since, interval: $interval, names: ["timed"]) { intervals { start hits } } }';
  const since = minutesAgo(150);

  expect(await forum.ask(QUERY, { since, interval: '1h' })).toMatchObject([
    { intervals: [{ start: since, hits: 1 }, { hits: 0 }, { hits: 2 }] },
  ]);
  expect(await forum.refusal(QUERY, { interval: '1s' })).toMatchObject({ code: 'LIMIT_EXCEEDED' });
  expect((await forum.refusal(QUERY, { interval: 'daily' })).message).toMatch(/such as "1h"/);
});
