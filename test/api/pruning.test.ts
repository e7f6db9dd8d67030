import { Client } from 'pg';
import { PRUNED_AT_ONCE } from '../../platform/database/pruning';
import { ACCOUNTS_PRUNING } from '../../services/accounts/pruning';
import { DELIVERY_PRUNING } from '../../services/delivery/queue/pruning';
import { INSPECTION_PRUNING } from '../../services/inspection/retention/pruning';
import { startOn } from '../support/beadle';
import { newDatabase, sql } from '../support/database';
import { drain, openFeed } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { ALWAYS, post, when } from '../support/stories';

const OLD = 2 * PRUNED_AT_ONCE + 100;
const FRESH = 5000;

/** For each table that is pruned: what dates a row, and what else it needs. Other columns get filler. */
const AGED = [
  ['beadle_accounts.session', 'created_at', { used_at: 'now()' }],
  ['beadle_accounts.session', 'used_at', { created_at: 'now()' }],
  ['beadle_accounts.invitation', 'expires_at'],
  ['beadle_accounts.attempt_count', 'expires_at'],
  ['beadle_delivery.delivery', 'finished_at', { state: "'DELIVERED'" }],
  ['beadle_inspection.status_change', 'changed_at'],
  ['beadle_inspection.inspection', 'finished_at', { status: "'COMPLETED'", hits: "'{Links}'" }],
  ['beadle_inspection.backtest', 'stepped_at', { status: "'COMPLETED'" }],
  ['beadle_inspection.undo', 'stepped_at', { status: "'CANCELLED'" }],
  ['beadle_inspection.recalculation', 'stepped_at', { status: "'FAILED'" }],
  ['beadle_inspection.provider_answer', 'expires_at'],
  ['beadle_inspection.sighting', 'received_at', { keys: 'ARRAY[n]' }],
];

const FILLER = {
  uuid: 'gen_random_uuid()',
  text: 'gen_random_uuid()',
  int4: 'n',
  int8: 'n',
  bool: 'false',
  timestamptz: 'now()',
};

let url;
const count = async (table, where = 'TRUE') =>
  (await sql(url, `SELECT count(*)::int FROM ${table} WHERE ${where}`))[0].count;

/** The old rows first, then the fresh ones. */
async function fill(table, given, rows = OLD + FRESH) {
  const required = await sql(
    url,
    `SELECT attname, typname FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid
     WHERE attrelid = $1::regclass AND attnum > 0 AND attnotnull AND NOT atthasdef`,
    [table],
  );
  const filler = ({ attname, typname }) =>
    attname === 'forum_id' ? `md5((n % 3)::text)::uuid` : (FILLER[typname] ?? `'{}'`);
  const values = {
    ...Object.fromEntries(required.map((column) => [column.attname, filler(column)])),
    ...given,
  };
  await sql(
    url,
    `INSERT INTO ${table} (${Object.keys(values).map((name) => `"${name}"`)})
     SELECT ${Object.values(values)} FROM generate_series(1, ${rows}) AS n`,
  );
}

const isOld = (column) => `${column} < now() - interval '399 days'`;
const isFresh = (column) => `${column} - now() BETWEEN '1 hour' AND '1 day'`;
const STATEMENTS = [...ACCOUNTS_PRUNING, ...DELIVERY_PRUNING, ...INSPECTION_PRUNING];

beforeAll(async () => {
  await (await startOn((url = await newDatabase()))).stop();
  const date = `now() + CASE WHEN n <= ${OLD} THEN interval '-400 days' ELSE interval '1 day' END`;
  for (const [table, column, more] of AGED) await fill(table, { [column]: date, ...more });
  const backtest = (where) => `(SELECT id FROM beadle_inspection.backtest WHERE ${where} LIMIT 1)`;
  await fill('beadle_inspection.backtest_finding', {
    backtest_id: `CASE WHEN n <= ${OLD} THEN ${backtest(isOld('stepped_at'))} ELSE ${backtest('stepped_at > now()')} END`,
  });
  await sql(url, 'ANALYZE');
});

async function inTransaction(work) {
  const client = new Client({
    connectionString: url,
    options: '-c enable_seqscan=off -c enable_bitmapscan=off -c jit=off',
  });
  await client.connect();
  try {
    await client.query("BEGIN; SET LOCAL lock_timeout = '5s'");
    return await work(client);
  } finally {
    await client.end();
  }
}

const stepsOf = (plan) => [plan, ...(plan.Plans ?? []).flatMap(stepsOf)];

test.each(STATEMENTS.map((statement) => [/DELETE FROM (\S+)/.exec(statement)[1], statement]))(
  'a batch of %s is small, reads no rows that it keeps, and waits for no other replica',
  (_, statement) =>
    inTransaction(async (client) => {
      const { rows } = await client.query(`EXPLAIN (ANALYZE, FORMAT JSON) ${statement}`);
      const { Plan: plan } = rows[0]['QUERY PLAN'][0];
      expect(plan.Plans.at(-1)['Actual Rows']).toBe(PRUNED_AT_ONCE);

      // The first holds its locks. The stream's table is trimmed only from its head, which leaves a second nothing.
      const second = await inTransaction((other) => other.query(statement));
      expect(second.rowCount).toBe(statement.includes('status_change') ? 0 : PRUNED_AT_ONCE);

      await client.query(statement);
      const last = await client.query(`EXPLAIN (ANALYZE, FORMAT JSON) ${statement}`);
      for (const step of stepsOf(last.rows[0]['QUERY PLAN'][0].Plan))
        expect(step['Rows Removed by Filter'] ?? 0).toBeLessThanOrEqual(PRUNED_AT_ONCE);
    }),
);

test('replicas prune all that is old, with what was derived from it, and pass over a row that is in use', async () => {
  const held = `SELECT FROM beadle_inspection.inspection WHERE ${isOld('finished_at')} ORDER BY finished_at LIMIT 1 FOR UPDATE`;
  await inTransaction(async (client) => {
    await client.query(held);
    const replicas = await Promise.all([startOn(url), startOn(url)]);
    try {
      for (const [table, column] of AGED) {
        const left = table.endsWith('.inspection') ? 1 : 0;
        await eventually(async () =>
          expect([table, await count(table, isOld(column))]).toEqual([table, left]),
        );
        expect([table, await count(table, isFresh(column))]).toEqual([table, FRESH]);
      }
    } finally {
      await Promise.all(replicas.map((replica) => replica.stop()));
    }
  });

  for (const derived of ['hit', 'inspection_words'])
    expect(await count(`beadle_inspection.${derived}`)).toBe(FRESH + 1);
  for (const derived of ['sighting_key', 'backtest_finding'])
    expect(await count(`beadle_inspection.${derived}`)).toBe(FRESH);
});

test('what was kept for its echo goes as later deliveries pass, a batch at a time', async () => {
  const beadle = await startOn(url);
  try {
    const forum = await beadle.operator.newForum({ post: [when(ALWAYS, ['unapprove'])] });
    await openFeed(forum);
    await fill(
      'beadle_post.outgoing',
      { taken: 'true', echo_until: `now() - interval '400 days'` },
      PRUNED_AT_ONCE + 1,
    );

    for (const left of [1, 0]) {
      await forum.submit(post(`${left}`, 'text'));
      expect(await drain(forum)).toHaveLength(1);
      expect(await count('beadle_post.outgoing', isOld('echo_until'))).toBe(left);
    }
    expect(await count('beadle_post.outgoing')).toBe(2);
  } finally {
    await beadle.stop();
  }
});
