import { Pool } from 'pg';
import { within } from '../async/within';
import { Connection } from './connection';

const PATIENCE_MS = 1500;
/** A setting such as `default_transaction_read_only` may reach only new connections. */
const CONNECTION_LIFE_S = 30;

export type DatabaseFault = 'database unreachable' | 'database read-only';

/** Asks the database whether it takes writes, on a connection of its own, which no load can take from it. */
export class DatabaseWatch {
  private readonly pool: Pool;

  constructor(url: string) {
    this.pool = new Pool({
      Client: Connection,
      connectionString: url,
      application_name: 'beadle readiness',
      max: 1,
      connectionTimeoutMillis: PATIENCE_MS,
      query_timeout: PATIENCE_MS,
      idleTimeoutMillis: 0,
      maxLifetimeSeconds: CONNECTION_LIFE_S,
    });
    // The pool drops the connection, and the next question makes another.
    this.pool.on('error', () => undefined);
  }

  fault(): Promise<DatabaseFault | undefined> {
    const asked = this.pool.query<{ transaction_read_only: string }>('SHOW transaction_read_only').then(
      ({ rows }) => (rows[0]?.transaction_read_only === 'off' ? undefined : 'database read-only'),
      () => 'database unreachable' as const,
    );
    return within<DatabaseFault | undefined>(PATIENCE_MS, asked, () => 'database unreachable');
  }

  close(): Promise<void> {
    return within(PATIENCE_MS, this.pool.end(), () => undefined);
  }
}
