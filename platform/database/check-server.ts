import { messageOf, OperatorError } from '../errors';
import { Connection } from './connection';
import { CONNECT_TIMEOUT_MS } from './data-source';

const OLDEST_VERSION = 15;

interface Server {
  version: number;
  encoding: string;
  writable: boolean;
}

/** Says in one line why a database cannot be used, before anything else trips over it. */
export async function checkServer(url: string): Promise<void> {
  const client = new Connection({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  const place = `${client.host}:${client.port}/${client.database}`;
  let server: Server | undefined;
  try {
    await client.connect();
    [server] = (
      await client.query<Server>(`
        SELECT current_setting('server_version_num')::int / 10000 AS version,
               current_setting('server_encoding') AS encoding,
               has_database_privilege(current_database(), 'CREATE') AS writable`)
    ).rows;
  } catch (error) {
    throw new OperatorError(
      `Cannot connect to the PostgreSQL database at ${place}: ${messageOf(error)}. Check DATABASE_URL.`,
    );
  } finally {
    await client.end();
  }
  const problem = server && problemWith(server);
  if (problem) throw new OperatorError(`The database at ${place} ${problem}.`);
}

function problemWith({ version, encoding, writable }: Server): string | undefined {
  if (version < OLDEST_VERSION) return `runs PostgreSQL ${version}; Beadle needs ${OLDEST_VERSION} or later`;
  if (encoding !== 'UTF8') return `is encoded as ${encoding}; create it with ENCODING 'UTF8'`;
  return writable ? undefined : 'does not let this user create schemas; grant it CREATE on the database';
}
