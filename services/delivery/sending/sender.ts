import type { Repository } from 'typeorm';
import { Bell } from '../../../platform/async/bell';
import { Worker } from '../../../platform/async/worker';
import type { Signals } from '../../../platform/database/signals';
import { ApiError } from '../../../platform/errors';
import type { Logger } from '../../../platform/telemetry';
import { EndpointKind, type EndpointRow } from '../endpoints/endpoint.entity';
import { asNote } from '../queue/attempt';
import { TABLE } from '../queue/delivery.entity';
import type { DeliveryQueue } from '../queue/delivery-queue';
import { isAiling, recordHealth } from './health';
import type { Transport } from './transport';

/** For a sender that hangs. One that dies loses its claims within seconds. */
const CLAIM_MS = 120_000;
const LOOK_EVERY_MS = 1000;
const FREE_EVERY_MS = 5000;

interface Dependencies {
  endpoints: Repository<EndpointRow>;
  queue: DeliveryQueue;
  transports: Partial<Record<EndpointKind, Transport>>;
  signals: Signals;
  logger: Logger;
}

/** Sends what is due. Each endpoint has a lane of its own, so one that is slow or dead delays no other. */
export class Sender {
  private readonly looking: Worker;
  private readonly freeing: Worker;
  private readonly lanes = new Map<string, { ended: Promise<void>; bell: Bell }>();
  private stopped = false;

  readonly wake = () => this.looking.wake();

  constructor(private readonly use: Dependencies) {
    const worker = (name: string, everyMs: number, step: () => Promise<void>) =>
      new Worker({ name, everyMs, step: () => step().then(() => false) }, use.logger);
    this.looking = worker('Looking for deliveries', LOOK_EVERY_MS, () => this.openLanes());
    this.freeing = worker('Freeing deliveries', FREE_EVERY_MS, () => use.queue.freeOrphans());
  }

  start(): void {
    this.looking.start();
    this.freeing.start();
  }

  /** Lets the calls under way finish. */
  async stop(): Promise<void> {
    this.stopped = true;
    await Promise.all([this.looking.stop(), this.freeing.stop()]);
    await Promise.all([...this.lanes.values()].map(({ ended }) => ended));
  }

  /** Calls it whatever its health. Null if all is well. */
  async problemWith(endpoint: EndpointRow): Promise<string | null> {
    const transport = this.use.transports[endpoint.kind];
    if (!transport)
      throw new ApiError('BAD_USER_INPUT', 'Beadle does not call a feed. Test it from the forum.');
    const outcome = await transport.test(endpoint);
    return outcome.kind === 'done' ? null : asNote(outcome.reason);
  }

  private callable() {
    return this.use.endpoints
      .createQueryBuilder('row')
      .where(
        'row.kind <> :feed AND NOT row.gone AND (row.paused_until IS NULL OR row.paused_until <= now())',
        {
          feed: EndpointKind.FEED,
        },
      );
  }

  private async openLanes(): Promise<void> {
    const awaited = await this.callable()
      .andWhere(
        `EXISTS (SELECT FROM ${TABLE} AS due WHERE (due.forum_id, due.endpoint) = (row.forum_id, row.name)
           AND due.state = 'PENDING' AND due.due_at <= now() OFFSET 0)`,
      )
      .getMany();
    for (const { id } of awaited) {
      const open = this.lanes.get(id);
      const bell = open?.bell ?? new Bell();
      if (open) bell.ring();
      else this.lanes.set(id, { ended: this.runLane(id, bell), bell });
    }
  }

  /** Starts a call whenever there is room for one, until none is under way or due. */
  private async runLane(id: string, bell: Bell): Promise<void> {
    const calls = new Set<Promise<void>>();
    const warn = (error: unknown) =>
      this.use.logger.warn({ err: error }, 'Sending deliveries failed; retrying');
    for (;;) {
      const started = this.stopped
        ? []
        : await this.startCalls(id, calls.size).catch((error: unknown) => void warn(error));
      for (const call of started ?? []) {
        const watched: Promise<void> = call.catch(warn).finally(() => (calls.delete(watched), bell.ring()));
        calls.add(watched);
      }
      // A ring during the last look may be news that it missed.
      if (calls.size === 0 && !bell.isRung) break;
      await bell.wait(LOOK_EVERY_MS);
    }
    this.lanes.delete(id);
  }

  /** The endpoint is read anew each time, so that a change to it holds at once. */
  private async startCalls(id: string, underWay: number): Promise<Promise<void>[]> {
    const { queue, transports, signals, endpoints } = this.use;
    const endpoint = await this.callable().andWhere({ id }).getOne();
    const transport = endpoint && transports[endpoint.kind];
    if (!endpoint || !transport) return [];
    const limit = (isAiling(endpoint) ? 1 : transport.atOnce) - underWay;
    if (limit <= 0) return [];

    const claimed = await queue.claim(endpoint, { by: signals.sessionId, forMs: CLAIM_MS, limit });
    return claimed.map(async (delivery) => {
      const outcome = await transport.send(delivery, endpoint);
      // First, so that a pause holds before this one can be claimed again.
      await recordHealth(endpoints, endpoint, outcome);
      await queue.settle([{ delivery, outcome }]);
    });
  }
}
