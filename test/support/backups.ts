import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { Client } from 'pg';
import { createDataSource, migrate } from '../../platform/database/data-source';
import { createLogger, Metrics } from '../../platform/telemetry';
import { newDatabase, sql } from './database';
import { scratchFolder } from './processes';

export const newBackupPath = () => join(scratchFolder(), 'beadle.backup.gz');

export async function migrateOnly(url, services) {
  for (const service of services) {
    const database = await createDataSource(service, url, createLogger('silent'), new Metrics()).initialize();
    await migrate(database, service);
    await database.destroy();
  }
}

/** An empty database, and its owner, who is no superuser. */
export async function newOwnedDatabase() {
  const [owner, password] = [`test_${randomBytes(6).toString('hex')}`, randomBytes(12).toString('hex')];
  await sql(process.env.TEST_DATABASE_URL, `CREATE ROLE ${owner} LOGIN PASSWORD '${password}'`);
  return Object.assign(new URL(await newDatabase(`OWNER ${owner}`)), { username: owner, password }).href;
}

const STRUCTURE = `
  SELECT indexdef AS part FROM pg_indexes WHERE schemaname LIKE 'beadle%'
  UNION ALL SELECT pg_get_triggerdef(oid) || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal
  UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace::regnamespace::text LIKE 'beadle%'
  UNION ALL SELECT oid::regclass::text || relpersistence::text FROM pg_class WHERE relnamespace::regnamespace::text LIKE 'beadle%'
  ORDER BY 1`;

/** Every row, sequence, index, trigger and constraint of every service. */
export async function contentsOf(url) {
  const client = new Client({ connectionString: url, options: '-c DateStyle=ISO -c extra_float_digits=3' });
  await client.connect();
  const rowsOf = async (text) => (await client.query({ text, rowMode: 'array' })).rows;
  try {
    const tables = {};
    for (const [name] of await rowsOf(
      `SELECT oid::regclass::text FROM pg_class WHERE relkind IN ('r', 'm') AND relnamespace::regnamespace::text LIKE 'beadle%'`,
    ))
      tables[name] = (await rowsOf(`SELECT whole::text FROM ${name} AS whole ORDER BY 1`)).flat();
    const sequences = Object.fromEntries(
      await rowsOf(`SELECT schemaname || '.' || sequencename, last_value FROM pg_sequences`),
    );
    return { tables, sequences, structure: (await rowsOf(STRUCTURE)).flat() };
  } finally {
    await client.end();
  }
}

export const schemasOf = async (url) =>
  (await sql(url, `SELECT nspname FROM pg_namespace WHERE nspname LIKE 'beadle%'`)).map(
    ({ nspname }) => nspname,
  );
