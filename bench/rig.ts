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
import { type Send, sender } from './load';

const TOKEN = 'benchmark';

export interface Server {
  url: string;
  pid: number;
  send: Send;
  /** From the start of the process until it said that it was ready. */
  startSeconds: number;
  stop(): Promise<void>;
}

export interface Running extends Server {
  client: Client;
  sql: <Row extends object>(text: string) => Promise<Row[]>;
  /** One of the process's own metrics. */
  metric(name: string): Promise<number>;
}

/** One embedded PostgreSQL, as `npm start` sets it up, and servers as processes of their own on it. */
export class Rig {
  private readonly stops: (() => Promise<void>)[] = [];

  private constructor(
    readonly folder: string,
    private postgres: EmbeddedPostgres,
    private readonly isKept: boolean,
  ) {}

  static async start(kept?: string): Promise<Rig> {
    const folder = kept ?? mkdtempSync(join(tmpdir(), 'beadle-bench-'));
    return new Rig(folder, await postgresIn(folder), !!kept);
  }

  /** Stops every server, and starts PostgreSQL again with a module loaded, or with none. */
  async preload(module?: string): Promise<void> {
    await this.run(`ALTER SYSTEM SET shared_preload_libraries = ${module ?? 'DEFAULT'}`);
    await this.stopAll();
    this.postgres = await postgresIn(this.folder);
  }

  /** Empty, or as a copy of one that nothing is using. */
  async createDatabase(name: string, original = 'template1'): Promise<string> {
    await this.run(`DROP DATABASE IF EXISTS ${name}`);
    await this.run(`CREATE DATABASE ${name} TEMPLATE ${original} STRATEGY FILE_COPY`);
    return name;
  }

  async floor(database: string): Promise<Server> {
    return this.serve([join(__dirname, 'floor-server.js')], database, { NODE_ENV: 'production' });
  }

  /** With its default settings, except that one token may send as fast as it can. */
  async beadle(database: string, nodeFlags: string[] = []): Promise<Running> {
    const server = await this.serve(
      [...nodeFlags, join(__dirname, '..', 'cli', 'main.js'), 'serve'],
      database,
      {
        ...{ PORT: '0', BEADLE_ADMIN_TOKEN: TOKEN, BEADLE_LOG_LEVEL: 'warn' },
        BEADLE_REQUESTS_PER_MINUTE: '100000000',
      },
    );
    const connection = new Connection({
      connectionString: this.urlOf(database),
      options: '-c enable_seqscan=off',
    });
    await connection.connect();
    this.stops.push(() => connection.end());
    const metrics = async () => (await fetch(`${server.url}/metrics`)).text();
    return {
      ...server,
      client: new Client({ url: server.url, token: TOKEN }),
      sql: async <Row extends object>(text: string) => (await connection.query<Row>(text)).rows,
      metric: async (metric) => Number(new RegExp(`^${metric} (.*)`, 'm').exec(await metrics())?.[1]),
      stop: () => connection.end().then(() => server.stop()),
    };
  }

  async stop(): Promise<void> {
    await this.stopAll();
    if (!this.isKept) rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  async run(statement: string, database = 'postgres'): Promise<object[]> {
    const connection = new Connection(this.urlOf(database));
    await connection.connect();
    return (await connection.query<object>(statement).finally(() => connection.end())).rows;
  }

  private async stopAll(): Promise<void> {
    await Promise.all(this.stops.splice(0).map((stop) => stop()));
    await this.postgres.stop();
  }

  private urlOf(database: string): string {
    return new URL(database, this.postgres.url).href;
  }

  private async serve(args: string[], database: string, settings: Record<string, string>): Promise<Server> {
    const started = performance.now();
    const env = { ...settings, DATABASE_URL: this.urlOf(database) };
    const child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'inherit'] });
    const stop = () => end(child);
    this.stops.push(stop);

    for await (const line of createInterface(child.stdout)) {
      const url = / is running at (\S+)/.exec(line)?.[1];
      if (url)
        return {
          url,
          stop,
          pid: child.pid ?? NaN,
          send: sender(url, TOKEN),
          startSeconds: (performance.now() - started) / 1000,
        };
    }
    throw new Error('A server ended before it was ready.');
  }
}

const postgresIn = (folder: string) => startEmbeddedPostgres(join(folder, 'data'), createLogger('warn'));

async function end(child: ChildProcess): Promise<void> {
  if (child.exitCode === null && child.kill()) await once(child, 'exit');
}
