import { randomInt } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { Worker } from '../async/worker';
import { ApiError } from '../errors';
import type { Logger } from '../telemetry';
import { CONNECT_TIMEOUT_MS, KEEP_ALIVE } from './data-source';

const CHANNEL = 'beadle';
/** However busy this process is, it notifies the others no more often than this. */
const PAUSE_MS = 25;
const SILENCE_MS = 30_000;
/** The first key of the advisory lock that each session holds on its id. */
const SESSION_LOCKS = 0x62_65_61_64;

/** SQL for the `sessionId` of every process that is connected. */
export const LIVE_SESSIONS = `
  SELECT objid::int FROM pg_locks WHERE locktype = 'advisory' AND classid = ${SESSION_LOCKS} AND objsubid = 2`;

/**
 * Tells every replica that a table has something new, through LISTEN and NOTIFY.
 * A signal holds no data and may be lost, so a listener also looks by itself now and then.
 */
export class Signals {
  private readonly listeners = new EventEmitter().setMaxListeners(0);
  private readonly unsent = new Set<string>();
  private readonly worker: Worker;
  private session?: { client: Client; id: number; pid: number };

  constructor(
    private readonly url: string,
    logger: Logger,
  ) {
    this.worker = new Worker({ name: 'Signalling', everyMs: 500, step: () => this.flush() }, logger);
  }

  /**
   * Names this process's connection, and is positive. Work claimed under it is freed once it is not in `LIVE_SESSIONS`.
   * A backend's pid would not do: a PostgreSQL that has restarted gives the same ones out again.
   */
  get sessionId(): number {
    if (!this.session)
      throw new ApiError('UNAVAILABLE', 'The database cannot be reached. Try again shortly.');
    return this.session.id;
  }

  send(topic: string): void {
    this.listeners.emit(topic);
    this.unsent.add(topic);
    this.worker.wake();
  }

  /** Returns the function that stops listening. */
  listen(topic: string, listener: () => void): () => void {
    this.listeners.on(topic, listener);
    return () => this.listeners.off(topic, listener);
  }

  async start(): Promise<void> {
    await this.connect();
    this.worker.start();
  }

  async stop(): Promise<void> {
    await this.worker.stop();
    await this.session?.client.end();
  }

  private async flush(): Promise<boolean> {
    const client = this.session?.client ?? (await this.connect());
    const topics = [...this.unsent];
    this.unsent.clear();
    if (topics.length === 0) return false;
    try {
      await client.query('SELECT pg_notify($1, topic) FROM unnest($2::text[]) AS topic', [CHANNEL, topics]);
    } catch (error) {
      for (const topic of topics) this.unsent.add(topic);
      this.abandon(client);
      throw error;
    }
    await sleep(PAUSE_MS);
    return false;
  }

  private async connect(): Promise<Client> {
    const client = new Client({
      connectionString: this.url,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: SILENCE_MS,
      ...KEEP_ALIVE,
      application_name: 'beadle signals',
    });
    const lost = () => {
      if (this.session?.client !== client) return;
      this.abandon(client);
      this.worker.wake();
    };
    client.on('error', lost).on('end', lost);
    client.on('notification', ({ payload, processId }) => {
      if (payload && processId !== this.session?.pid) this.listeners.emit(payload);
    });
    try {
      await client.connect();
      await client.query(`LISTEN ${CHANNEL}`);
      this.session = { client, ...(await takeId(client)) };
    } catch (error) {
      this.abandon(client);
      throw error;
    }
    // Anything may have been signalled while nobody was listening.
    for (const topic of this.listeners.eventNames()) this.listeners.emit(topic);
    return client;
  }

  private abandon(client: Client): void {
    if (this.session?.client === client) this.session = undefined;
    void client.end();
  }
}

async function takeId(client: Client): Promise<{ id: number; pid: number }> {
  const { rows } = await client.query<{ id: number; pid: number }>(
    `SELECT $1::int AS id, pg_backend_pid() AS pid WHERE pg_try_advisory_lock(${SESSION_LOCKS}, $1)`,
    [randomInt(1, 2 ** 31)],
  );
  return rows[0] ?? takeId(client);
}
