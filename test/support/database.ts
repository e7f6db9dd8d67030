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
export async function lockTable(url, table) {
  const client = new Client(url);
  await client.connect();
  await client.query(`BEGIN; LOCK TABLE ${table} IN EXCLUSIVE MODE`);
  const waiting = 'SELECT FROM pg_locks WHERE relation = $1::regclass AND NOT granted';
  return {
    untilSomeoneWaits: () =>
      eventually(async () => expect((await client.query(waiting, [table])).rowCount).toBeGreaterThan(0)),
    release: () => client.end(),
  };
}
