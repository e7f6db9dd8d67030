import { LRUCache } from 'lru-cache';
import { entryOf } from '../../platform/collections';

const MINUTE_MS = 60_000;

/** A token bucket for each key, which holds a minute's allowance and refills evenly. */
export class Rate {
  private readonly buckets = new LRUCache<string, { left: number; at: number }>({ max: 50_000 });

  constructor(
    readonly perMinute: number,
    private readonly clock = () => performance.now(),
  ) {}

  /** Whole seconds until the key has one to spend, or 0 if it has. */
  secondsToWait(key: string): number {
    if (this.perMinute === Infinity) return 0;
    const { left } = this.refilled(key);
    return left >= 1 ? 0 : Math.ceil(((1 - left) * 60) / this.perMinute);
  }

  spend(key: string): void {
    if (this.perMinute === Infinity) return;
    const bucket = this.refilled(key);
    bucket.left = Math.max(0, bucket.left - 1);
  }

  private refilled(key: string) {
    const now = this.clock();
    const bucket = entryOf(this.buckets, key, () => ({ left: this.perMinute, at: now }));
    bucket.left = Math.min(this.perMinute, bucket.left + ((now - bucket.at) * this.perMinute) / MINUTE_MS);
    bucket.at = now;
    return bucket;
  }
}
