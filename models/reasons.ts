import type { Span } from '../text/span';
import { BUCKETS, isIn, RANGE } from './buckets';
import type { Features } from './features';

/** A word by its span in the passage's text, or a link by its index. A positive weight raised the score. */
export interface Reason {
  weight: number;
  span?: Span;
  link?: number;
}

const MOST_REASONS = 5;
/** In log-odds. Anything lighter explains nothing. */
const LEAST_WEIGHT = 0.02;

const isCounted = new Uint8Array(BUCKETS);

/** What each token and link adds to a score. Every part of the score is shared out in a call of its own. */
export class Shares {
  private readonly ofTokens: Float64Array;
  private readonly ofLinks: Float64Array;

  constructor(private readonly features: Features) {
    this.ofTokens = new Float64Array(features.tokens.length);
    this.ofLinks = new Float64Array(features.links.length);
  }

  /** A feature counts once, where it first appears. The two words of a pair share its weight. */
  add(from: number, to: number, weightOf: (bucket: number) => number): void {
    const { buckets, starts, links, linkBuckets } = this.features;
    const credit = (shares: Float64Array, index: number, bucket: number) => {
      if (isCounted[bucket]) return;
      isCounted[bucket] = 1;
      const half = weightOf(bucket) / 2;
      const partner = index > from && isIn(RANGE.pair, bucket) ? index - 1 : index;
      shares[index] = (shares[index] ?? 0) + half;
      shares[partner] = (shares[partner] ?? 0) + half;
    };
    links.forEach((link, index) => link.buckets.forEach((bucket) => credit(this.ofLinks, index, bucket)));
    for (let index = from; index < to; index++) {
      const end = starts[index + 1] ?? 0;
      for (let at = starts[index] ?? 0; at < end; at++) credit(this.ofTokens, index, buckets[at] ?? 0);
    }
    for (const counted of [buckets.subarray(starts[from], starts[to]), linkBuckets]) {
      for (let at = 0; at < counted.length; at++) isCounted[counted[at] ?? 0] = 0;
    }
  }

  weightiest(): Reason[] {
    const reasons: Reason[] = [];
    this.features.tokens.forEach(({ start, end, kind, plain }, index) => {
      const weight = this.ofTokens[index] ?? 0;
      if (Math.abs(weight) < LEAST_WEIGHT || (kind === 'sign' && /^\p{P}+$/u.test(plain))) return;
      reasons.push({ weight, span: { start, end } });
    });
    this.features.links.forEach(({ index: link }, index) => {
      const weight = this.ofLinks[index] ?? 0;
      if (Math.abs(weight) >= LEAST_WEIGHT) reasons.push({ weight, link });
    });
    return reasons.sort((a, b) => Math.abs(b.weight) - Math.abs(a.weight)).slice(0, MOST_REASONS);
  }
}
