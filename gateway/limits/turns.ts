import { entryOf } from '../../platform/collections';
import { LIMITS, notNow } from '../../platform/limits';
import { Tally } from './tally';

interface Waiter {
  size: number;
  start: () => void;
}

/**
 * The services store in order of arrival, so a forum's batches wait here, where
 * they hold up only each other, rather than in front of another forum's posts.
 */
export class Turns {
  private readonly running = new Tally();
  private readonly waiting = new Map<string, Set<Waiter>>();

  async take<Result>(holder: string, size: number, work: () => Promise<Result>): Promise<Result> {
    if (!this.waiting.has(holder) && this.fits(holder, size)) this.running.add(holder, size);
    else await this.wait(holder, size);
    try {
      return await work();
    } finally {
      this.running.add(holder, -size);
      this.startNext(holder);
    }
  }

  private fits(holder: string, size: number): boolean {
    return this.running.of(holder) + size <= LIMITS.changesAtOnce;
  }

  private wait(holder: string, size: number): Promise<void> {
    const line = entryOf(this.waiting, holder, () => new Set());
    return new Promise((resolve, reject) => {
      const patience = setTimeout(() => {
        line.delete(waiter);
        this.startNext(holder);
        const cause = `Beadle is busy: this forum's earlier batches took more than ${LIMITS.turnSeconds} seconds`;
        reject(notNow('UNAVAILABLE', 'turnSeconds', cause));
      }, LIMITS.turnSeconds * 1000);
      const waiter = {
        size,
        start() {
          clearTimeout(patience);
          resolve();
        },
      };
      line.add(waiter);
    });
  }

  private startNext(holder: string): void {
    const line = this.waiting.get(holder);
    for (const waiter of line ?? []) {
      if (!this.fits(holder, waiter.size)) return;
      line?.delete(waiter);
      this.running.add(holder, waiter.size);
      waiter.start();
    }
    this.waiting.delete(holder);
  }
}
