import { setTimeout as sleep } from 'node:timers/promises';
import { sharedLoader } from '../../../platform/async/batching';
import { Bell } from '../../../platform/async/bell';
import { within } from '../../../platform/async/within';
import { Worker } from '../../../platform/async/worker';
import { indexBy } from '../../../platform/collections';
import { submissionsTopic } from '../../../platform/content/submission';
import type { Signals } from '../../../platform/database/signals';
import type { Logger } from '../../../platform/telemetry';
import type { InspectionRow } from '../log/inspection.entity';
import { statusTopic } from '../stream/status-change.entity';
import type { Intake } from './intake';
import type { Queue } from './queue';
import type { Runner } from './runner';

const VERDICT_WAIT_MS = 10_000;
const LOOK_EVERY_MS = 1000;
const BACKGROUND_BATCH = 250;

/** A submission whose client is waiting is inspected without the background's help, if it stays out of the way. */
const BACKGROUND_PAUSE_MS = 20;

/** While this many wait for slow services, the background takes no more. */
const MOST_SLOW = 2000;

/** Boxed, or a batch of them would be waited for. */
interface Run {
  ended: Promise<InspectionRow | undefined>;
}

/** Runs inspections: at once for a client who waits for the verdict, and in the background for all the rest. */
export class Inspector {
  private readonly foreground = sharedLoader((ids: readonly string[]) => this.runNow(ids));
  private readonly taking: ReadonlyMap<string, Worker>;
  private readonly inspecting: Worker;
  private readonly workers: Worker[];
  private readonly slow = new Set<Promise<unknown>>();
  private stopListening: (() => void)[] = [];

  constructor(
    private readonly intakes: ReadonlyMap<string, Intake>,
    private readonly queue: Queue,
    private readonly runner: Runner,
    private readonly signals: Signals,
    private readonly logger: Logger,
  ) {
    const worker = (name: string, step: () => Promise<boolean>) =>
      new Worker({ name, everyMs: LOOK_EVERY_MS, step }, logger);
    this.inspecting = worker('Inspecting', () => this.runOldest());
    this.taking = new Map(
      [...intakes].map(([contentType, intake]) => [
        contentType,
        worker(`Taking ${contentType} submissions`, async () => {
          await sleep(BACKGROUND_PAUSE_MS);
          await intake.catchUp();
          this.inspecting.wake();
          return false;
        }),
      ]),
    );
    const freeing = worker('Freeing claims', () => queue.freeOrphans().then(() => false));
    this.workers = [...this.taking.values(), this.inspecting, freeing];
  }

  start(): void {
    for (const worker of this.workers) worker.start();
    this.stopListening = [...this.taking].map(([contentType, worker]) =>
      this.signals.listen(submissionsTopic(contentType), worker.wake),
    );
  }

  async stop(): Promise<void> {
    for (const stop of this.stopListening) stop();
    await Promise.all(this.workers.map((worker) => worker.stop()));
    await Promise.all(this.slow);
  }

  /** For inspections that were queued in some other way than through an intake. */
  readonly wake = () => this.inspecting.wake();

  async catchUp(contentType: string): Promise<void> {
    await this.intakes.get(contentType)?.catchUp();
  }

  /** Waits for its end and for all that follows from it, unless an attempt fails or time runs out. Null if retention has deleted it. */
  async inspectNow(
    forumId: string,
    contentType: string,
    id: string,
    deadline = Date.now() + VERDICT_WAIT_MS,
  ): Promise<InspectionRow | null> {
    const row = await this.finish(forumId, contentType, id, deadline);
    // The verdict stands whether or not its follow-ups can be reached just now.
    await Promise.allSettled(
      (row?.raised ?? []).map((raised) => this.inspectNow(forumId, raised.contentType, raised.id, deadline)),
    );
    return row;
  }

  private async finish(
    forumId: string,
    contentType: string,
    id: string,
    deadline: number,
  ): Promise<InspectionRow | null> {
    await this.catchUp(contentType);
    const changed = new Bell();
    const stopListening = this.signals.listen(statusTopic(forumId), changed.ring);
    try {
      for (;;) {
        const { ended } = await this.foreground.load(id);
        // Each inspection has its own time for outside services, and a client may be waiting for several in a row.
        const row = (await within(deadline - Date.now(), ended, () => this.stored(id))) ?? null;
        if (!row || row.finishedAt || row.error !== null || Date.now() >= deadline) return row;
        await changed.wait(Math.min(LOOK_EVERY_MS, deadline - Date.now()));
      }
    } finally {
      stopListening();
    }
  }

  /** What another worker holds comes back as it stands. */
  private async runNow(ids: readonly string[]): Promise<Run[]> {
    const runs = await this.runAll(await this.queue.claimFor(ids));
    const others = ids.filter((id) => !runs.has(id));
    const found = indexBy(others.length > 0 ? await this.queue.find(others) : [], ({ id }) => id);
    return ids.map((id) => ({ ended: runs.get(id) ?? Promise.resolve(found.get(id)) }));
  }

  private async runOldest(): Promise<boolean> {
    if (this.slow.size >= MOST_SLOW) return false;
    const claimed = await this.queue.claimOldest(BACKGROUND_BATCH);
    await this.runAll(claimed);
    return claimed.length > 0;
  }

  /** Waits until each has ended or has turned to a slow service, so that one forum's provider delays no other verdict. */
  private async runAll(claimed: readonly InspectionRow[]): Promise<Map<string, Run['ended']>> {
    const runs = new Map<string, Run['ended']>();
    await Promise.all(
      claimed.map(async (row) => {
        let onSlow = () => {};
        const isSlow = new Promise<true>((resolve) => (onSlow = () => resolve(true)));
        const ended = this.runner.run(row, onSlow).then((stored) => stored ?? this.stored(row.id));
        runs.set(row.id, ended);
        if ((await Promise.race([isSlow, ended])) === true) this.follow(ended);
      }),
    );
    return runs;
  }

  private async stored(id: string): Promise<InspectionRow | undefined> {
    return (await this.queue.find([id]))[0];
  }

  private follow(run: Run['ended']): void {
    const followed = run
      .catch((error: unknown) => this.logger.warn({ err: error }, 'An inspection was not stored; retrying'))
      .finally(() => {
        this.slow.delete(followed);
        this.inspecting.wake();
      });
    this.slow.add(followed);
  }
}
