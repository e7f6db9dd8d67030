import { setTimeout as sleep } from 'node:timers/promises';
import { sharedLoader } from '../../../platform/async/batching';
import { Bell } from '../../../platform/async/bell';
import { Worker } from '../../../platform/async/worker';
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

/** Runs inspections: at once for a client who waits for the verdict, and in the background for all the rest. */
export class Inspector {
  private readonly foreground = sharedLoader((ids: readonly string[]) => this.runNow(ids));
  private readonly taking: ReadonlyMap<string, Worker>;
  private readonly workers: Worker[];
  private stopListening: (() => void)[] = [];

  constructor(
    private readonly intakes: ReadonlyMap<string, Intake>,
    private readonly queue: Queue,
    private readonly runner: Runner,
    private readonly signals: Signals,
    logger: Logger,
  ) {
    const worker = (name: string, step: () => Promise<boolean>) =>
      new Worker({ name, everyMs: LOOK_EVERY_MS, step }, logger);
    const inspecting = worker('Inspecting', () => this.runOldest());
    this.taking = new Map(
      [...intakes].map(([contentType, intake]) => [
        contentType,
        worker(`Taking ${contentType} submissions`, async () => {
          await sleep(BACKGROUND_PAUSE_MS);
          await intake.catchUp();
          inspecting.wake();
          return false;
        }),
      ]),
    );
    const freeing = worker('Freeing claims', () => queue.freeOrphans().then(() => false));
    this.workers = [...this.taking.values(), inspecting, freeing];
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
  }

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
        const row = await this.foreground.load(id);
        if (!row || row.finishedAt || row.error !== null || Date.now() >= deadline) return row;
        await changed.wait(Math.min(LOOK_EVERY_MS, deadline - Date.now()));
      }
    } finally {
      stopListening();
    }
  }

  /** What another worker holds comes back as it stands. */
  private async runNow(ids: readonly string[]): Promise<(InspectionRow | null)[]> {
    const rows = new Map<string, InspectionRow>();
    const keep = (list: (InspectionRow | null)[]) => list.forEach((row) => row && rows.set(row.id, row));
    keep(await this.runAll(await this.queue.claimFor(ids)));
    const others = ids.filter((id) => !rows.has(id));
    if (others.length > 0) keep(await this.queue.find(others));
    return ids.map((id) => rows.get(id) ?? null);
  }

  private async runOldest(): Promise<boolean> {
    const claimed = await this.queue.claimOldest(BACKGROUND_BATCH);
    await this.runAll(claimed);
    return claimed.length > 0;
  }

  private runAll(claimed: readonly InspectionRow[]): Promise<(InspectionRow | null)[]> {
    return Promise.all(claimed.map((row) => this.runner.run(row)));
  }
}
