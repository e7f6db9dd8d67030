import { pipeline } from 'node:stream/promises';
import type { ClientBase } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { type DataSource, MigrationExecutor, type QueryRunner } from 'typeorm';
import { indexBy } from '../collections';
import { Connection } from '../database/connection';
import { createDataSource, type Storage } from '../database/data-source';
import { OperatorError } from '../errors';
import { type Logger, Metrics } from '../telemetry';
import type { BackupReader } from './backup-reader';
import { withBareTables } from './bare-tables';
import type { BackupSummary, Table } from './format';
import type { RestorePlan } from './plan-restore';
import { listSequences, listTables, pathOf, prepareToCopy, quoted, withColumns } from './relations';

/** More than any stream can have moved on in a millisecond. */
const POSITIONS_PER_MS = 1000n;
/** For a clock that is behind the one that dated the backup. */
const LEAST_AGE_MS = 3_600_000;

const NO_STORAGE: Storage = { name: 'restore', entities: [], migrations: [] };

/** Fills an empty database from a backup whose manifest has been read. One transaction, migrations included. */
export async function restore(
  url: string,
  backup: BackupReader,
  plan: RestorePlan,
  logger: Logger,
): Promise<BackupSummary> {
  const open = (storage: Storage) =>
    createDataSource(storage, url, logger, new Metrics())
      // Not as a service's are: a pipelined connection cannot COPY, and building indexes wants whole scans.
      .setOptions({ extra: { Client: Connection } })
      .initialize();
  const database = await open(NO_STORAGE);
  try {
    const runner = database.createQueryRunner();
    const client = (await runner.connect()) as ClientBase;
    await prepareToCopy(client);
    await runner.startTransaction('READ COMMITTED');
    await claimEmptyDatabase(client, plan);
    for (const service of plan.services) await runMigrations(await open(service), service, runner);
    const summary = await load(client, backup, plan).catch(async (error: unknown) => {
      throw await backup.blame(error);
    });
    await runner.commitTransaction();
    return summary;
  } finally {
    // Closing the connection rolls back whatever has not been committed.
    await database.destroy();
  }
}

/** Takes the locks under which services migrate, so that one which starts meanwhile waits. */
async function claimEmptyDatabase(client: ClientBase, { manifest }: RestorePlan): Promise<void> {
  const { rows } = await client.query<{ name: string; free: boolean }>(
    `SELECT current_database() AS name,
       (SELECT bool_and(pg_try_advisory_xact_lock(hashtext(schema))) FROM unnest($1::text[]) AS schema) IS NOT FALSE
       AND NOT EXISTS (
         SELECT FROM pg_stat_activity
         WHERE datname = current_database() AND application_name LIKE 'beadle %' AND application_name <> $2) AS free`,
    [Object.keys(manifest.migrations), `beadle ${NO_STORAGE.name}`],
  );
  const [{ name, free } = { name: '', free: false }] = rows;
  const advice = 'Restore into an empty one: a new BEADLE_DATA_DIR, or a new database in DATABASE_URL';
  if (!free) throw new OperatorError(`A Beadle is using the database "${name}". ${advice}.`);
  if ((await listTables(client)).length > 0)
    throw new OperatorError(`The database "${name}" holds a Beadle's data already. ${advice}.`);
}

async function runMigrations(own: DataSource, { name }: Storage, runner: QueryRunner): Promise<void> {
  try {
    await runner.query(`CREATE SCHEMA IF NOT EXISTS beadle_${name}`);
    const executor = new MigrationExecutor(own, runner);
    executor.transaction = 'none';
    await executor.executePendingMigrations();
  } finally {
    await own.destroy();
  }
}

async function load(client: ClientBase, backup: BackupReader, plan: RestorePlan): Promise<BackupSummary> {
  const wanted = tablesToLoad(plan, await listTables(client));
  let rows = 0;
  await withBareTables(client, async () => {
    for (const table of plan.manifest.tables) {
      if (!wanted.includes(table)) {
        await backup.skipRows();
        continue;
      }
      // A migration may have put rows in, which the backup holds too.
      await client.query(`TRUNCATE ONLY ${quoted(table)}`);
      const copy = client.query(copyFrom(`COPY ${withColumns(table)} FROM STDIN`));
      await pipeline(backup.rows(), copy);
      rows += copy.rowCount;
    }
    await backup.finish();
  });
  await setSequences(client, plan);
  for (const table of wanted) await client.query(`ANALYZE ${quoted(table)}`);
  return { takenAt: plan.manifest.takenAt, tables: wanted.length, rows };
}

function tablesToLoad({ manifest, without }: RestorePlan, made: readonly Table[]): Table[] {
  const paths = new Set(made.map(pathOf));
  return manifest.tables.filter((table) => {
    const path = pathOf(table);
    if (paths.has(path) || without.includes(path) || without.includes(table.schema)) return paths.has(path);
    throw new OperatorError(
      `The backup holds the table ${path}, which no migration makes. Leave it out with --without ${path}.`,
    );
  });
}

async function setSequences(client: ClientBase, { manifest, services }: RestorePlan): Promise<void> {
  const recorded = indexBy(manifest.sequences, pathOf);
  const streams = services.flatMap(({ name, streamSequences = [] }) =>
    streamSequences.map((sequence) => `beadle_${name}.${sequence}`),
  );
  // It grows with the clock, so a second restore of one backup also passes all that the first gave out.
  const leap =
    BigInt(Math.max(0, Date.now() - Date.parse(manifest.takenAt)) + LEAST_AGE_MS) * POSITIONS_PER_MS;

  for (const sequence of await listSequences(client)) {
    const { last = null } = recorded.get(pathOf(sequence)) ?? {};
    const value = streams.includes(pathOf(sequence)) ? String(BigInt(last ?? 0) + leap) : last;
    if (value !== null) await client.query('SELECT setval($1, $2)', [quoted(sequence), value]);
  }
}
