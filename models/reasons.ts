import type { Span } from '../text/span';
import { BUCKETS } from './buckets';
import type { Features } from './features';
import type { Table } from './table';
import type { Window } from './windows';

/** A word by its span in the passage's text, or a link by its index. A positive weight raised the score. */
export interface Reason {
  weight: number;
  span?: Span;
  link?: number;
}

const MOST_REASONS = 5;
/** In log-odds. Anything lighter explains nothing. */
const LEAST_WEIGHT = 0.02;

/** By bucket, what is still to be shared out. All 0 between calls. */
const unshared = new Float32Array(BUCKETS);

/** What each token and link adds to a score. A feature counts once, where it first appears, and links come first. */
export class Shares {
  private readonly ofTokens: number[];
  private readonly ofLinks: number[];

  constructor(private readonly features: Features) {
    this.ofTokens = new Array<number>(features.tokens.length).fill(0);
    this.ofLinks = new Array<number>(features.links.length).fill(0);
  }

  addWindow(window: Window, table: Table, factor: number): void {
    const { links, linkBuckets } = this.features;
    let next = 0;
    links.forEach(({ buckets }, index) => {
      // `linkBuckets` is in order of first appearance.
      for (const bucket of buckets) {
        if (bucket === linkBuckets[next])
          credit(this.ofLinks, index, factor * table.at(linkBuckets[next++] ?? 0));
      }
    });
    window.shareOut(table, factor, this.ofTokens);
  }

  /** What an adaptation adds for each of these features of the passage. */
  addShifts(buckets: Int32Array, shifts: Float32Array): void {
    for (let at = 0; at < buckets.length; at++) unshared[buckets[at] ?? 0] = shifts[at] ?? 0;
    this.features.links.forEach((link, index) => credit(this.ofLinks, index, takeAll(link.buckets)));
    this.features.tokens.forEach(({ term, pair, cues = [] }, index) => {
      const half = takeAll([pair]) / 2;
      credit(this.ofTokens, index, half + takeAll(term.buckets) + takeAll(cues));
      credit(this.ofTokens, Math.max(0, index - 1), half);
    });
  }

  weightiest(): Reason[] {
    const reasons: Reason[] = [];
    const isWeighty = (weight: number) =>
      Math.abs(weight) >= LEAST_WEIGHT && Math.abs(weight) > Math.abs(reasons[MOST_REASONS - 1]?.weight ?? 0);
    const add = (reason: Reason) => {
      let place = Math.min(reasons.length, MOST_REASONS - 1);
      for (; place > 0 && Math.abs(reason.weight) > Math.abs(reasons[place - 1]?.weight ?? 0); place--)
        reasons[place] = reasons[place - 1] as Reason;
      reasons[place] = reason;
    };
    this.features.tokens.forEach(({ start, end, term }, index) => {
      const weight = this.ofTokens[index] ?? 0;
      if (isWeighty(weight) && !term.isPunctuation) add({ weight, span: { start, end } });
    });
    this.features.links.forEach(({ index: link }, index) => {
      const weight = this.ofLinks[index] ?? 0;
      if (isWeighty(weight)) add({ weight, link });
    });
    return reasons;
  }
}

function credit(shares: number[], index: number, amount: number): void {
  shares[index] = (shares[index] ?? 0) + amount;
}

function takeAll(buckets: readonly number[]): number {
  let sum = 0;
  for (const bucket of buckets) {
    sum += unshared[bucket] ?? 0;
    unshared[bucket] = 0;
  }
  return sum;
}
