import { EventEmitter } from 'node:events';
import { Client } from 'pg';
import { Worker } from '../async/worker';
import { ApiError } from '../errors';
import type { Logger } from '../telemetry';
import { CONNECT_TIMEOUT_MS } from './data-source';

const CHANNEL = 'beadle';

/**
 * Tells every replica that a table has something new, through LISTEN and NOTIFY.
 * A signal holds no data and may be lost, so a listener also looks by itself now and then.
 */
export class Signals {
  private readonly listeners = new EventEmitter().setMaxListeners(0);
  private readonly unsent = new Set<string>();
  private readonly worker: Worker;
  private session?: { client: Client; id: number };

  constructor(
    private readonly url: string,
    logger: Logger,
  ) {
    this.worker = new Worker({ name: 'Signalling', everyMs: 500, step: () => this.flush() }, logger);
  }

  /** The PostgreSQL backend that lives as long as this process does. Work claimed under it is freed when it goes. */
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
    const topics = [...this.unsent];
    this.unsent.clear();
    const client = this.session?.client ?? (await this.connect());
    if (topics.length > 0) {
      await client.query('SELECT pg_notify($1, topic) FROM unnest($2::text[]) AS topic', [CHANNEL, topics]);
    }
    return false;
  }

  private async connect(): Promise<Client> {
    const client = new Client({
      connectionString: this.url,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      application_name: 'beadle signals',
      keepAlive: true,
    });
    const lost = () => {
      if (this.session?.client !== client) return;
      this.session = undefined;
      this.worker.wake();
    };
    client.on('error', lost).on('end', lost);
    client.on('notification', ({ payload, processId }) => {
      if (payload && processId !== this.session?.id) this.listeners.emit(payload);
    });
    await client.connect();
    await client.query(`LISTEN ${CHANNEL}`);
    const { rows } = await client.query<{ id: number }>('SELECT pg_backend_pid() AS id');
    this.session = { client, id: rows[0]?.id ?? 0 };
    return client;
  }
}
