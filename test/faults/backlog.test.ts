import { deliveryService } from '../../services/delivery/delivery.service';
import { DELAYS_MS } from '../../services/delivery/queue/attempt';
import { CLAIM } from '../../services/delivery/queue/claim';
import { TABLE } from '../../services/delivery/queue/delivery.entity';
import { useBeadle } from '../support/beadle';
import { acknowledge, openFeed, take } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { explain } from '../support/query-plans';
import { onWord, post, times } from '../support/stories';
import { PATIENCE_MS } from './patience';

jest.setTimeout(2 * PATIENCE_MS);

const beadle = useBeadle();
const FORUM_ID = '00000000-0000-4000-8000-000000000000';
const WARNING = { post: [onWord('spam', ['user:warn'], { breaker: false })] };
const spam = (id, author) => post(id, `spam ${id}`, { author: { id: author } });

async function forumWithFeed() {
  const forum = await beadle.newForum(WARNING);
  await openFeed(forum);
  return forum;
}

test("a forum's delivery is queued ahead of another forum's backlog", async () => {
  const [raided, quiet] = [await forumWithFeed(), await forumWithFeed()];
  const outage = await beadle.lock('beadle_delivery.delivery');
  for (const wave of ['a', 'b'])
    await raided.submitAll(times(800, (n) => spam(`${wave}${n}`, `${wave}${n % 40}`)));
  await eventually(
    async () => expect(await beadle.sql('SELECT FROM beadle_user.outgoing')).toHaveLength(1600),
    PATIENCE_MS,
  );
  await quiet.submit(spam('1', 'ann'));

  await outage.release();

  const queued = await eventually(async () => {
    const rows = await beadle.sql('SELECT target_id FROM beadle_delivery.delivery ORDER BY position');
    expect(rows).toHaveLength(1601);
    return rows.map((row) => row.target_id);
  });
  // One page of 500 may have been under way.
  expect(queued.indexOf('ann')).toBeLessThan(502);
});

test("the targets behind one target's long line get their turns, each in order", async () => {
  const forum = await forumWithFeed();
  await forum.submitAll(times(300, (n) => spam(`${n}`, 'mallory')));
  await forum.submitAll([spam('a', 'ann'), spam('z', 'zoe'), spam('a2', 'ann')]);
  const subjectsOf = (deliveries) => deliveries.map(({ subjectId }) => subjectId).sort();

  const first = await take(forum);
  expect(subjectsOf(first)).toEqual(['0', 'a', 'z']);
  expect(await take(forum)).toEqual([]);

  await acknowledge(forum, first);
  expect(subjectsOf(await take(forum))).toEqual(['1', 'a2']);
});

describe.each([
  ['one target', "'mallory'", 1],
  ['many targets', 'n', 8],
])('a claim among 5,000 deliveries for %s', (_, target, claimable) => {
  const add = (state) =>
    beadle.sql(
      `INSERT INTO ${TABLE} (id, forum_id, endpoint, target_type, target_id, action, settings, matter, reversal,
         done_on_forum, cause, conditionals, created_at, state, due_at)
       SELECT gen_random_uuid(), $1, 'forum', 'user', ${target}, 'warn', '{}', n, false, false, 'RULE', '{}', now(), $2,
         now() - (50 - n / 100) * interval '1 s'
       FROM generate_series(1, 5000) AS n`,
      [FORUM_ID, state],
    );
  const analyse = () => beadle.sql(`ANALYZE ${TABLE}`);

  test.each([
    ['know nothing', () => add('PENDING')],
    [
      'predate the raid',
      () =>
        add('DELIVERED')
          .then(analyse)
          .then(() => add('PENDING')),
    ],
    ['are fresh', () => add('PENDING').then(analyse)],
  ])('reads few of them when the statistics %s', async (_, fill) => {
    await beadle.sql(`TRUNCATE ${TABLE}; DELETE FROM pg_statistic WHERE starelid = '${TABLE}'::regclass`);
    await fill();

    const { returned, read } = await explain(deliveryService, beadle.databaseUrl, CLAIM, [
      FORUM_ID,
      'forum',
      0,
      1000,
      8,
      DELAYS_MS,
    ]);

    expect(returned).toBe(claimable);
    expect(read).toBeLessThan(500);
  });
});
