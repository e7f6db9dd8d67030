import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Client } from '../cli/client';
import { Connection } from '../platform/database/connection';
import {
  type EmbeddedPostgres,
  startEmbeddedPostgres,
} from '../platform/database/embedded/embedded-postgres';
import { createLogger } from '../platform/telemetry';

const TOKEN = 'benchmark';

export interface Running {
  url: string;
  client: Client;
  sql: <Row extends object>(text: string) => Promise<Row[]>;
  /** One of the process's own metrics. */
  metric(name: string): Promise<number>;
}

/** One embedded PostgreSQL, as `npm start` sets it up, and Beadles as processes of their own on it. */
export class Rig {
  private readonly children: ChildProcess[] = [];

  private constructor(
    private readonly folder: string,
    private readonly postgres: EmbeddedPostgres,
  ) {}

  static async start(): Promise<Rig> {
    const folder = mkdtempSync(join(tmpdir(), 'beadle-bench-'));
    return new Rig(folder, await startEmbeddedPostgres(join(folder, 'data'), createLogger('warn')));
  }

  /** On a new database of that name. */
  async beadle(name: string): Promise<Running> {
    await sql(this.postgres.url, `CREATE DATABASE ${name}`);
    const databaseUrl = new URL(name, this.postgres.url).href;
    const env = { PORT: '0', DATABASE_URL: databaseUrl, BEADLE_ADMIN_TOKEN: TOKEN, BEADLE_LOG_LEVEL: 'warn' };
    const child = spawn(process.execPath, [join(__dirname, '..', 'cli', 'main.js'), 'serve'], {
      env,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    this.children.push(child);
    for await (const line of createInterface(child.stdout)) {
      const url = /^Beadle is running at (\S+)/.exec(line)?.[1];
      if (!url) continue;
      return {
        url,
        client: new Client({ url, token: TOKEN }),
        sql: (text) => sql(databaseUrl, text),
        metric: async (metric) =>
          Number(new RegExp(`^${metric} (.*)`, 'm').exec(await (await fetch(`${url}/metrics`)).text())?.[1]),
      };
    }
    throw new Error('Beadle ended before it was ready.');
  }

  async stop(): Promise<void> {
    await Promise.all(this.children.flatMap((child) => (child.kill() ? once(child, 'exit') : [])));
    await this.postgres.stop();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

async function sql<Row extends object>(url: string, text: string): Promise<Row[]> {
  const connection = new Connection(url);
  await connection.connect();
  try {
    return (await connection.query<Row>(text)).rows;
  } finally {
    await connection.end();
  }
}
