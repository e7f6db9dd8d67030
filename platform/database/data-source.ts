import 'reflect-metadata';
import { DataSource, type Logger as OrmLogger, type MigrationInterface, type QueryRunner } from 'typeorm';
import { OperatorError } from '../errors';
import type { Logger, Metrics } from '../telemetry';
import { Connection } from './connection';
import { SqlNaming } from './naming';

const CONNECTIONS_PER_SERVICE = 6;
export const CONNECT_TIMEOUT_MS = 10_000;
/** A new connection must sign in, and prepare every statement again. */
const IDLE_MS = 300_000;

// Every statement here has an index. Statistics lag far behind a queue that fills and empties in a second,
// and would lead the planner to scan whole tables, or to compile a statement that takes a millisecond.
const PLANNER_SETTINGS = '-c enable_seqscan=off -c enable_bitmapscan=off -c jit=off';
// A process that has frozen, or whose machine has gone, would otherwise keep its locks for hours.
const SETTINGS = `${PLANNER_SETTINGS} -c idle_in_transaction_session_timeout=2min`;

/** For a transaction whose work is done elsewhere, however long that takes. */
export const MAY_IDLE = 'SET LOCAL idle_in_transaction_session_timeout = 0';

/** A connection that the network has dropped in silence would otherwise be trusted for hours. */
export const KEEP_ALIVE = { keepAlive: true, keepAliveInitialDelayMillis: 30_000 };

export interface Storage {
  name: string;
  entities: (new () => object)[];
  migrations: (new () => MigrationInterface)[];
}

/** Migrations only go forwards: the way back is a backup. */
export abstract class SqlMigration implements MigrationInterface {
  abstract readonly name: string;
  protected abstract readonly sql: string;

  async up(runner: QueryRunner): Promise<void> {
    await runner.query(this.sql);
  }

  down(): Promise<void> {
    return Promise.reject(new Error(`${this.name} cannot be reverted. Restore a backup instead.`));
  }
}

const schemaOf = ({ name }: Storage) => `beadle_${name}`;

export function createDataSource(
  storage: Storage,
  url: string,
  logger: Logger,
  metrics: Metrics,
): DataSource {
  const statements = metrics.sqlStatements.labels(storage.name);
  const quiet = () => undefined;
  const counting: OrmLogger = {
    logQuery: () => statements.inc(),
    logQueryError: quiet,
    logQuerySlow: quiet,
    logSchemaBuild: quiet,
    logMigration: quiet,
    log: quiet,
  };
  return new DataSource({
    type: 'postgres',
    // pg lets the address's own options replace those below.
    url: url.replace(/[?&]options=/, `$&${encodeURIComponent(`${SETTINGS} `)}`),
    schema: schemaOf(storage),
    entities: storage.entities,
    migrations: storage.migrations,
    namingStrategy: new SqlNaming(),
    installExtensions: false,
    applicationName: `beadle ${storage.name}`,
    poolSize: CONNECTIONS_PER_SERVICE,
    connectTimeoutMS: CONNECT_TIMEOUT_MS,
    poolErrorHandler: (error) => logger.debug({ err: error }, 'An idle database connection was lost'),
    logger: counting,
    extra: {
      Client: Connection,
      options: SETTINGS,
      pipeline: true,
      idleTimeoutMillis: IDLE_MS,
      ...KEEP_ALIVE,
    },
  });
}

/** Replicas that start together take turns, so that each migration runs once. */
export async function migrate(database: DataSource, storage: Storage): Promise<void> {
  const schema = schemaOf(storage);
  await database.transaction(async (lock) => {
    await lock.query(MAY_IDLE);
    await lock.query('SELECT pg_advisory_xact_lock(hashtext($1))', [schema]);
    await database.query(`CREATE SCHEMA IF NOT EXISTS ${schema}`);
    await database.runMigrations({ transaction: 'each' });

    const known = database.migrations.map(({ name }) => name);
    const applied = await database.query<{ name: string }[]>(`SELECT name FROM ${schema}.migrations`);
    const unknown = applied.find(({ name }) => !known.includes(name));
    if (unknown) {
      throw new OperatorError(
        `The database was upgraded by a newer Beadle (${unknown.name}). Run that version.`,
      );
    }
  });
}
