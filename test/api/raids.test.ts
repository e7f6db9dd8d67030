import { LIMITS } from '../../platform/limits';
import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { contract, HAS_LINK, LINK, post, times, when } from '../support/stories';

const beadle = useBeadle();
const noLinks = { post: [when(HAS_LINK, ['unapprove'])] };
const raid = (forum, batch) =>
  forum.ask(contract.SubmitPosts, {
    inputs: times(1000, (n) => post(`${batch}-${n}`, `${LINK} is a fine shop, number ${n}`)),
  });

const untilIdle = () =>
  eventually(
    async () =>
      expect(
        await beadle.sql(`(SELECT FROM beadle_post.submission WHERE awaiting IS NOT NULL LIMIT 1)
          UNION ALL (SELECT FROM beadle_inspection.inspection WHERE finished_at IS NULL LIMIT 1)`),
      ).toEqual([]),
    100_000,
  );

const finishedBefore = async (entityId) => {
  const rows = await beadle.sql(
    `SELECT FROM beadle_inspection.inspection AS raiding, beadle_inspection.inspection AS quiet
     WHERE quiet.entity_id = $1 AND raiding.entity_id LIKE $1 || '-%' AND raiding.finished_at < quiet.finished_at`,
    [entityId],
  );
  return rows.length;
};

// Neither lock may stall an action, which would hold locks that the next batch needs.
test.each([
  ['are yet to be taken in', 'beadle_inspection.sighting', 'quiet1', 0],
  ['wait in the queue', 'beadle_inspection.ruleset', 'quiet2', 2001],
])("another forum's post goes ahead of a raid's posts that %s", async (_, table, id, queued) => {
  const [raided, quiet] = [await beadle.newForum(noLinks), await beadle.newForum(noLinks)];
  const blocker = await beadle.lock(table, 'ACCESS EXCLUSIVE');
  for (const batch of [1, 2]) await raid(raided, `${id}-${batch}`);
  await quiet.ask(contract.SubmitPosts, { inputs: [post(id, 'hello')] });
  await blocker.untilSomeoneWaits();
  await eventually(async () => {
    const own = `SELECT FROM beadle_inspection.inspection WHERE entity_id LIKE $1 || '%'`;
    expect(await beadle.sql(own, [id])).toHaveLength(queued);
  }, 100_000);
  await blocker.release();

  await untilIdle();

  expect(await quiet.post(id, 'inspectionStatus')).toEqual({ inspectionStatus: 'INSPECTED' });
  expect(await finishedBefore(id)).toBeLessThan(1000);
});

test('posts of the greatest length are taken a few at a time, and all are inspected', async () => {
  const forum = await beadle.newForum(noLinks);

  const inspections = await forum.submitAll(
    times(6, (n) => post(`long${n}`, `${LINK} `.padEnd(500_000, 'word '), { format: 'PLAIN' })),
  );
  await untilIdle();

  expect(inspections).not.toContain(null);
  const rows =
    await beadle.sql(`SELECT verdict, stored.xmin::text FROM beadle_inspection.inspection_words AS stored
    JOIN (SELECT position, verdict FROM beadle_inspection.inspection WHERE entity_id LIKE 'long%') AS long USING (position)`);
  expect(rows.map(({ verdict }) => verdict)).toEqual(Array(6).fill('HOLD'));
  expect(new Set(rows.map(({ xmin }) => xmin)).size).toBeGreaterThan(1);
});

test('a batch is refused for now while too many posts await, but not a single post or another forum', async () => {
  const [raided, quiet] = [await beadle.newForum(), await beadle.newForum()];
  const limit = jest.replaceProperty(LIMITS, 'awaitingPosts', 3);
  const blocker = await beadle.lock('beadle_inspection.inspection');
  const batch = (...ids) => ({ inputs: ids.map((id) => post(id, 'hello')) });
  for (const ids of [
    ['a', 'b', 'c'],
    ['d', 'e'],
  ])
    await raided.ask(contract.SubmitPosts, batch(...ids));

  const refusal = await raided.refusal(contract.SubmitPosts, batch('f', 'g'));
  await raided.ask(contract.SubmitPosts, batch('h'));
  await quiet.ask(contract.SubmitPosts, batch('f', 'g'));

  expect(refusal).toMatchObject({ code: 'UNAVAILABLE', limit: 'awaitingPosts', retryAfter: 1 });
  expect(await raided.post('f', 'id')).toBeNull();
  await blocker.release();
  await untilIdle();
  expect(await raided.ask(contract.SubmitPosts, batch('f', 'g'))).toHaveLength(2);
  limit.restore();
});
