import { inspectionService } from '../../services/inspection/inspection.service';
import { OLDEST_OF_EACH_FORUM, TABLE } from '../../services/inspection/pipeline/candidates';
import { FREE_ORPHANS } from '../../services/inspection/pipeline/claims';
import { FOLLOW_MOVES, HONOUR_APPROVALS } from '../../services/inspection/pipeline/queue';
import { startOn } from '../support/beadle';
import { newDatabase, sql } from '../support/database';
import { explain } from '../support/query-plans';

const QUEUED = 3000;
const CANDIDATES = `SELECT $1::int, id FROM (${OLDEST_OF_EACH_FORUM}) AS candidate`;
let url;

// Stopped, so that the queue stays as a test fills it.
beforeAll(async () => {
  url = await newDatabase();
  await (await startOn(url)).stop();
});

const add = (entityId, count) =>
  sql(
    url,
    `INSERT INTO ${TABLE} (id, forum_id, content_type, entity_id, board_id, event, revision, received_at, submission, context)
     SELECT gen_random_uuid(), '00000000-0000-4000-8000-000000000000', 'post', ${entityId}, 'b', 'update', n, now(), '{}', '{}'
     FROM generate_series(1, ${count}) AS n RETURNING id`,
  );

describe.each([
  ['know nothing', async () => {}],
  ['are fresh', () => sql(url, `ANALYZE ${TABLE}`)],
])('when the statistics %s', (_, analyse) => {
  beforeEach(() =>
    sql(url, `TRUNCATE ${TABLE} CASCADE; DELETE FROM pg_statistic WHERE starelid = '${TABLE}'::regclass`),
  );

  test.each([
    ["one post's edits", "'busy'", 3],
    ['separate posts', 'n', 100],
  ])(
    'a claim reads few of a backlog of %s, and reaches the posts behind it',
    async (_, entityId, claimable) => {
      await add(entityId, QUEUED);
      await add("'a'", 2);
      await add("'z'", 2);
      await analyse();

      const { returned, read } = await explain(inspectionService, url, CANDIDATES, [0, 100]);

      expect(returned).toBe(claimable);
      expect(read).toBeLessThan(QUEUED / 4);
    },
  );

  test("freeing a dead process's claims reads no others, and spares those that are running here", async () => {
    const [running, orphan] = (await add('n', QUEUED)).map(({ id }) => id);
    await sql(url, `UPDATE ${TABLE} SET claimed_by = 7 WHERE id = ANY($1)`, [[running, orphan]]);
    await analyse();

    const { returned, read } = await explain(inspectionService, url, FREE_ORPHANS, [
      8,
      JSON.stringify([running]),
    ]);

    expect(returned).toBe(1);
    expect(read).toBeLessThan(10);
  });

  test.each([
    ['following a move', FOLLOW_MOVES],
    ['honouring an approval', HONOUR_APPROVALS],
  ])("%s reads a post's history once for a batch of its edits", async (_, statement) => {
    await add("'busy'", QUEUED);
    const ids = (await add("'busy'", 100)).map(({ id }) => id);
    await analyse();

    expect((await explain(inspectionService, url, statement, [ids])).read).toBeLessThan(3 * QUEUED);
  });
});
