import { messageOf } from '../errors';
import type { Logger } from '../telemetry';
import { Bell } from './bell';

/** Repeats a step in the background: at once while it reports more to do, else when woken or on time. */
export class Worker {
  private readonly bell = new Bell();
  private stopped = false;
  private running?: Promise<void>;

  readonly wake = this.bell.ring;

  constructor(
    private readonly job: { name: string; everyMs: number; step(): Promise<boolean> },
    private readonly logger: Logger,
  ) {}

  start(): void {
    this.running ??= this.run();
  }

  /** Lets the step under way finish. */
  async stop(): Promise<void> {
    this.stopped = true;
    this.wake();
    await this.running;
  }

  private async run(): Promise<void> {
    let lastFailure: string | undefined;
    while (!this.stopped) {
      let more = false;
      try {
        more = await this.job.step();
        lastFailure = undefined;
      } catch (error) {
        // An outage would otherwise write the same line every second.
        if (messageOf(error) !== lastFailure)
          this.logger.warn({ err: error }, `${this.job.name} failed; retrying`);
        lastFailure = messageOf(error);
      }
      if (!more) await this.bell.wait(this.job.everyMs);
    }
  }
}
