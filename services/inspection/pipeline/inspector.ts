import { setTimeout as sleep } from 'node:timers/promises';
import { sharedLoader } from '../../../platform/async/batching';
import { Bell } from '../../../platform/async/bell';
import { within } from '../../../platform/async/within';
import { Worker } from '../../../platform/async/worker';
import { indexBy } from '../../../platform/collections';
import { type Submission, submissionsTopic } from '../../../platform/content/submission';
import type { Signals } from '../../../platform/database/signals';
import type { Logger } from '../../../platform/telemetry';
import type { InspectionRow } from '../log/inspection.entity';
import { statusTopic } from '../stream/status-change.entity';
import type { Claims } from './claims';
import type { Intake, Receiver } from './intake';
import type { Queue } from './queue';
import type { Run, Runs } from './runs';

const VERDICT_WAIT_MS = 10_000;
const LOOK_EVERY_MS = 1000;
/** Larger ones gain little, and hold up the verdicts that clients wait for. */
const BACKGROUND_BATCH = 100;
/** A submission whose client is waiting is inspected without the background's help, if it stays out of the way. */
const BACKGROUND_PAUSE_MS = 40;
const BATCHES_UNDER_WAY = 2;
const LONGEST_GATHERING_MS = 100;
/** While this many wait for slow services, the background takes no more. */
const MOST_SLOW = 2000;

interface Dependencies {
  /** By content type. */
  intakesFor(receiver: Receiver): ReadonlyMap<string, Intake>;
  queue: Queue;
  claims: Claims;
  runs: Runs;
  signals: Signals;
  logger: Logger;
}

/** Runs inspections: at once for a client who waits for the verdict, and in the background for all the rest. */
export class Inspector {
  private readonly foreground = sharedLoader((ids: readonly string[]) => this.runNow(ids));
  private readonly intakes: ReadonlyMap<string, Intake>;
  private readonly taking: ReadonlyMap<string, Worker>;
  private readonly inspecting: Worker;
  private readonly workers: Worker[];
  private stopListening: (() => void)[] = [];

  /** While inspections wait in the queue, new ones join it and do not start at once. */
  private hasBacklog = false;
  private wakings = 0;
  private readonly underWay = new Set<Promise<unknown>>();
  private lastBatch: readonly Run[] = [];

  constructor(private readonly use: Dependencies) {
    const worker = (name: string, step: () => Promise<boolean>) =>
      new Worker({ name, everyMs: LOOK_EVERY_MS, step }, use.logger);
    this.intakes = use.intakesFor({
      ready: () => this.untilFewUnderWay(),
      store: (...taken) => this.receive(...taken),
    });
    this.inspecting = worker('Inspecting', () => this.runOldest());
    this.taking = new Map(
      [...this.intakes].map(([contentType, intake]) => [
        contentType,
        worker(`Taking ${contentType} submissions`, async () => {
          if (await intake.takeSome()) return true;
          await sleep(BACKGROUND_PAUSE_MS);
          return intake.hasUnacknowledged;
        }),
      ]),
    );
    this.workers = [...this.taking.values(), this.inspecting, worker('Freeing claims', () => this.recover())];
  }

  start(): void {
    for (const worker of this.workers) worker.start();
    this.stopListening = [...this.taking].map(([contentType, worker]) =>
      this.use.signals.listen(submissionsTopic(contentType), worker.wake),
    );
  }

  async stop(): Promise<void> {
    for (const stop of this.stopListening) stop();
    await Promise.all(this.workers.map((worker) => worker.stop()));
    await this.use.runs.allEnded();
  }

  /** Says that an inspection waits in the queue. */
  readonly wake = () => {
    this.hasBacklog = true;
    this.wakings++;
    this.inspecting.wake();
  };

  async catchUp(forumId: string, contentType: string): Promise<void> {
    await this.intakes.get(contentType)?.catchUp(forumId);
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
    const { runs, signals } = this.use;
    if (!runs.of(id)) await this.intakes.get(contentType)?.catchUp(forumId, id);

    const changed = new Bell();
    let stopListening: (() => void) | undefined;
    try {
      for (;;) {
        const run = runs.of(id);
        if (!run) stopListening ??= signals.listen(statusTopic(forumId), changed.ring);
        const { ended } = run ?? (await this.foreground.load(id));
        // Each inspection has its own time for outside services, and a client may be waiting for several in a row.
        const row = (await within(deadline - Date.now(), ended, () => runs.stored(id))) ?? null;
        if (!row || row.finishedAt || row.error !== null || Date.now() >= deadline) return row;
        await changed.wait(Math.min(LOOK_EVERY_MS, deadline - Date.now()));
      }
    } finally {
      stopListening?.();
    }
  }

  /** A batch costs as much as several posts, so under load a few large ones are quicker than many small ones. */
  private async untilFewUnderWay(): Promise<void> {
    if (this.underWay.size >= BATCHES_UNDER_WAY)
      await within(LONGEST_GATHERING_MS, Promise.race(this.underWay), () => {});
  }

  /** Claiming them as they are stored spares a commit, and a second reading of their text. */
  private async receive(submissions: readonly Submission[], all: boolean): Promise<void> {
    const { queue, runs } = this.use;
    const atOnce =
      all && !this.hasBacklog && runs.quickCount < BACKGROUND_BATCH && runs.slowCount < MOST_SLOW;
    const { claimed, waiting } = await queue.add(submissions, atOnce);
    // One that had to wait since may have waited for it.
    const { wakings } = this;
    const started = claimed.map((row) =>
      runs.start(row, () => this.wakings !== wakings && this.inspecting.wake()),
    );
    if (started.length > 0) {
      const batch: Promise<unknown> = Promise.all(started.map(({ outOfTheWay }) => outOfTheWay)).then(() =>
        this.underWay.delete(batch),
      );
      this.underWay.add(batch);
    }
    if (waiting > 0) this.wake();
  }

  /** What another worker holds comes back as it stands. */
  private async runNow(ids: readonly string[]): Promise<Pick<Run, 'ended'>[]> {
    const { claims, runs } = this.use;
    const started = new Map(
      (await claims.on(ids)).map((row) => [row.id, runs.start(row, this.inspecting.wake)]),
    );
    const own = ids.map((id) => started.get(id) ?? runs.of(id));
    await Promise.all([...started.values()].map(({ outOfTheWay }) => outOfTheWay));

    const others = ids.filter((_, index) => !own[index]);
    const found = indexBy(others.length > 0 ? await claims.find(others) : [], ({ id }) => id);
    return ids.map((id, index) => own[index] ?? { ended: Promise.resolve(found.get(id)) });
  }

  /** Two batches are under way, so that the database works on one while this process works on the other. */
  private async runOldest(): Promise<boolean> {
    const { claims, runs } = this.use;
    if (runs.slowCount >= MOST_SLOW) return false;
    const before = this.lastBatch;
    this.lastBatch = (await claims.oldest(BACKGROUND_BATCH)).map((row) =>
      runs.start(row, this.inspecting.wake),
    );
    this.hasBacklog = this.lastBatch.length > 0;
    await Promise.all(before.map(({ outOfTheWay }) => outOfTheWay));
    return this.hasBacklog;
  }

  private async recover(): Promise<boolean> {
    const { claims, runs } = this.use;
    if (await claims.freeOrphans(runs.ids)) this.wake();
    const [suspect] = await claims.suspect();
    if (suspect) await runs.start(suspect, this.inspecting.wake).outOfTheWay;
    return !!suspect;
  }
}
