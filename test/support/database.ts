import { randomBytes } from 'node:crypto';
import { Client } from 'pg';
import { eventually } from './eventually';

export async function sql(url, text, values = []) {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

export async function newDatabase(options = '') {
  const name = `test_${randomBytes(6).toString('hex')}`;
  await sql(process.env.TEST_DATABASE_URL, `CREATE DATABASE ${name} ${options}`);
  const url = new URL(process.env.TEST_DATABASE_URL);
  url.pathname = name;
  return url.href;
}

/** Stalls every writer of a table, so that a test can arrange what happens meanwhile. */
export async function lockTable(url, table, mode = 'EXCLUSIVE') {
  const client = new Client(url);
  await client.connect();
  await client.query(`BEGIN; LOCK TABLE ${table} IN ${mode} MODE`);
  const untilWaiting = (what) =>
    eventually(async () => {
      const waiting = `SELECT FROM pg_locks JOIN pg_stat_get_activity(NULL) USING (pid)
        WHERE NOT granted AND datid = (SELECT oid FROM pg_database WHERE datname = current_database()) AND ${what}`;
      await client.query('SELECT pg_stat_clear_snapshot()');
      expect((await client.query(waiting)).rowCount).toBeGreaterThan(0);
    });
  return {
    untilSomeoneWaits: () => untilWaiting(`relation = '${table}'::regclass`),
    untilACancellationWaits: () =>
      untilWaiting("locktype = 'advisory' AND classid = hashtext('beadle.job')::oid"),
    release: () => client.end(),
  };
}
