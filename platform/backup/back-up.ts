import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { ClientBase } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { Connection } from '../database/connection';
import { CONNECT_TIMEOUT_MS } from '../database/data-source';
import { OperatorError } from '../errors';
import { type BackupSummary, END_OF_ROWS, FORMAT, type Manifest, VERSION } from './format';
import { listSequences, listTables, prepareToCopy, quoted, withColumns } from './relations';

/** The snapshot is held until the last row is written, so speed counts for more than size. */
const COMPRESSION = { level: 3, chunkSize: 256 * 1024 };

/** Writes every service's tables as they were at one moment. It holds up no reader and no writer. */
export async function backUp(url: string, output: Writable): Promise<BackupSummary> {
  const client = new Connection({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    application_name: 'beadle backup',
  });
  try {
    await client.connect();
    await prepareToCopy(client);
    const manifest = await takeSnapshot(client);
    let rows = 0;
    async function* text() {
      yield `${JSON.stringify(manifest)}\n`;
      for (const table of manifest.tables) {
        const copy = client.query(copyTo(`COPY ${withColumns(table)} TO STDOUT`));
        yield* copy;
        rows += copy.rowCount;
        yield END_OF_ROWS;
      }
    }
    await pipeline(text, createGzip(COMPRESSION), output);
    return { takenAt: manifest.takenAt, tables: manifest.tables.length, rows };
  } finally {
    await client.end();
  }
}

async function takeSnapshot(client: ClientBase): Promise<Manifest> {
  const known = await listTables(client);
  if (known.length === 0) {
    throw new OperatorError(
      `The database holds nothing of Beadle's. Check DATABASE_URL, or BEADLE_DATA_DIR for the embedded one.`,
    );
  }
  // Locked before the snapshot is taken: a table that a migration rewrote afterwards would look empty.
  await client.query(`
    BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY;
    LOCK TABLE ${known.map(quoted).join()} IN ACCESS SHARE MODE`);
  const tables = await listTables(client);
  const takenAt = new Date().toISOString();

  const migrations: Manifest['migrations'] = {};
  for (const table of tables.filter(({ name }) => name === 'migrations')) {
    const { rows } = await client.query<{ name: string }>(`SELECT name FROM ${quoted(table)} ORDER BY id`);
    migrations[table.schema] = rows.map(({ name }) => name);
  }
  // Sequences know no snapshot. Read after it, they are past every number in it.
  const sequences = await listSequences(client);
  return { format: FORMAT, version: VERSION, takenAt, migrations, tables, sequences };
}
