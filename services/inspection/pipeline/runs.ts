import type { Logger } from '../../../platform/telemetry';
import type { InspectionRow } from '../log/inspection.entity';
import type { Claims } from './claims';
import type { Runner } from './runner';

export interface Run {
  /** The row as it is stored afterwards. */
  ended: Promise<InspectionRow | undefined>;
  /** It has ended, or has turned to a slow service. Whoever waits for a whole batch waits only for this. */
  outOfTheWay: Promise<void>;
}

/** The inspections that this process is running. */
export class Runs {
  private readonly running = new Map<string, Run>();
  private readonly slow = new Set<Run>();

  constructor(
    private readonly runner: Runner,
    private readonly claims: Claims,
    private readonly logger: Logger,
  ) {}

  get slowCount(): number {
    return this.slow.size;
  }

  get quickCount(): number {
    return this.running.size - this.slow.size;
  }

  get ids(): string[] {
    return [...this.running.keys()];
  }

  of(id: string): Run | undefined {
    return this.running.get(id);
  }

  start(row: InspectionRow, onEnd: () => void): Run {
    let stepAside = () => {};
    const outOfTheWay = new Promise<void>((resolve) => (stepAside = resolve));
    const onSlow = () => {
      if (this.running.get(row.id) === run) this.slow.add(run);
      stepAside();
    };
    const run: Run = {
      outOfTheWay,
      ended: this.runner.run(row, onSlow).then((kept) => kept ?? this.stored(row.id)),
    };
    const forget = () => {
      this.slow.delete(run);
      if (this.running.get(row.id) === run) this.running.delete(row.id);
      stepAside();
      onEnd();
    };
    run.ended.then(forget, (error: unknown) => {
      this.logger.debug({ err: error }, 'An inspection was not stored; retrying');
      forget();
    });
    this.running.set(row.id, run);
    return run;
  }

  async stored(id: string): Promise<InspectionRow | undefined> {
    return (await this.claims.find([id]))[0];
  }

  async allEnded(): Promise<void> {
    await Promise.allSettled([...this.running.values()].map(({ ended }) => ended));
  }
}
