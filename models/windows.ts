import { BUCKETS, distinct } from './buckets';
import { bucketsOf, type Features } from './features';
import type { Table } from './table';
import type { Term } from './terms';
import type { Token } from './tokens';
import { RARITY_UNIT } from './vocabulary';

const WINDOW_TOKENS = 64;

/** A run of tokens, with the passage's links. */
export interface Stretch {
  from: number;
  to: number;
  buckets: Int32Array;
}

/** At least one. They overlap by half or more, so that no short sentence is only ever seen cut in two. */
export function boundsOf({ tokens }: Features): { from: number; to: number }[] {
  const surplus = Math.max(0, tokens.length - WINDOW_TOKENS);
  const strides = Math.ceil(surplus / (WINDOW_TOKENS / 2));
  const bounds = [];
  for (let index = 0; index <= strides; index++) {
    const from = strides && Math.round((index * surplus) / strides);
    bounds.push({ from, to: Math.min(tokens.length, from + WINDOW_TOKENS) });
  }
  return bounds;
}

/** Each window with its features spelled out, as training needs them. */
export function stretchesOf(features: Features): Stretch[] {
  return boundsOf(features).map(({ from, to }) => ({
    from,
    to,
    buckets: distinct(bucketsOf(features, from, to), features.linkBuckets),
  }));
}

/** What a window's weights are multiplied by. It falls as the window says more, so length alone adds little. */
export const scaleFor = (totalRarity: number): number => 1 / Math.sqrt(1 + totalRarity / RARITY_UNIT / 100);

/** A bit for each bucket. */
const counted = new Int32Array(BUCKETS / 32);
let windowsMade = 0;

/** False if the bucket has been counted before. */
function count(bucket: number): boolean {
  const bits = counted[bucket >> 5] ?? 0;
  counted[bucket >> 5] = bits | (1 << bucket);
  return (bits & (1 << bucket)) === 0;
}

// An entry is a bucket, with the offset of its token in the window in the low bits.
const OFFSET_BITS = Math.log2(WINDOW_TOKENS);
const OFFSET_MASK = WINDOW_TOKENS - 1;

/**
 * A passage scores what its strongest window does. In a window each feature counts once, where it first appears.
 * A term's own features are summed only once in its life, so a window lists its terms, and what to add and take off.
 */
export class Window {
  readonly scale: number;
  /** The offsets of the tokens at which a term first appears. */
  private readonly firsts: number[] = [];
  /** Features of those terms that had been counted already. */
  private readonly repeats: number[] = [];
  private readonly pairs: number[] = [];
  private readonly cues: number[] = [];

  constructor(
    private readonly features: Features,
    readonly from: number,
    readonly to: number,
    rarity: Table,
  ) {
    const id = ++windowsMade;
    counted.fill(0);
    for (let at = 0; at < features.linkBuckets.length; at++) count(features.linkBuckets[at] ?? 0);
    for (let offset = 0; offset < to - from; offset++) {
      const { term, pair, cues } = features.tokens[from + offset] as Token;
      if (count(pair)) this.pairs.push((pair << OFFSET_BITS) | offset);
      if (cues) for (const cue of cues) if (count(cue)) this.cues.push((cue << OFFSET_BITS) | offset);
      if (term.countedIn === id) continue;
      term.countedIn = id;
      this.firsts.push(offset);
      const { buckets } = term;
      for (let at = 0; at < buckets.length; at++) {
        const bucket = buckets[at] ?? 0;
        if (!count(bucket)) this.repeats.push((bucket << OFFSET_BITS) | offset);
      }
    }
    this.scale = scaleFor(this.total(rarity));
  }

  /** The sum over its features, links included. */
  total(table: Table): number {
    let total = table.sum(this.features.linkBuckets, 0);
    for (const offset of this.firsts) total += table.totalOf(this.termAt(offset));
    return (
      total +
      table.sum(this.pairs, OFFSET_BITS) +
      table.sum(this.cues, OFFSET_BITS) -
      table.sum(this.repeats, OFFSET_BITS)
    );
  }

  /** Adds each token's part of the total, times a factor, to its share. The two words of a pair have half each. */
  shareOut(table: Table, factor: number, shares: number[]): void {
    const credit = (offset: number, amount: number) => {
      shares[this.from + offset] = (shares[this.from + offset] ?? 0) + amount * factor;
    };
    for (const offset of this.firsts) credit(offset, table.totalOf(this.termAt(offset)));
    for (const entry of this.repeats) credit(entry & OFFSET_MASK, -table.at(entry >> OFFSET_BITS));
    for (const entry of this.cues) credit(entry & OFFSET_MASK, table.at(entry >> OFFSET_BITS));
    for (const entry of this.pairs) {
      const half = table.at(entry >> OFFSET_BITS) / 2;
      credit(entry & OFFSET_MASK, half);
      credit(Math.max(0, (entry & OFFSET_MASK) - 1), half);
    }
  }

  private termAt(offset: number): Term {
    return (this.features.tokens[this.from + offset] as Token).term;
  }
}
