import { distinct } from './buckets';
import type { Features } from './features';
import { RARITY_UNIT, type Vocabulary } from './vocabulary';

const WINDOW_TOKENS = 64;

/** A run of tokens, with the passage's links. */
export interface Stretch {
  from: number;
  to: number;
  buckets: Int32Array;
}

/** A passage scores what its strongest window does. */
export interface Window extends Stretch {
  /** What its weights are multiplied by. It falls as the window says more, so length alone adds little. */
  scale: number;
}

/** At least one. They overlap by half or more, so that no short sentence is only ever seen cut in two. */
export function stretchesOf({ tokens, buckets, starts, linkBuckets }: Features): Stretch[] {
  const surplus = Math.max(0, tokens.length - WINDOW_TOKENS);
  const strides = Math.ceil(surplus / (WINDOW_TOKENS / 2));
  return Array.from({ length: strides + 1 }, (_, index) => {
    const from = strides && Math.round((index * surplus) / strides);
    const to = Math.min(tokens.length, from + WINDOW_TOKENS);
    return { from, to, buckets: distinct(buckets.subarray(starts[from], starts[to]), linkBuckets) };
  });
}

export function scaled({ from, to, buckets }: Stretch, { rarity }: Vocabulary): Window {
  let total = 0;
  for (let at = 0; at < buckets.length; at++) total += rarity[buckets[at] ?? 0] ?? 0;
  return { from, to, buckets, scale: 1 / Math.sqrt(1 + total / RARITY_UNIT / 100) };
}
