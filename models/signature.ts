import { distinct, isIn, RANGE } from './buckets';
import { bucketsOf, type Features } from './features';
import { RARITY_UNIT, type Vocabulary } from './vocabulary';

/**
 * What sets a passage apart, as a vector of length 1 at most. Adaptations know passages by this alone,
 * so a lesson moves the scores of similar passages and leaves the rest where they were.
 */
export interface Signature {
  buckets: Int32Array;
  values: Float32Array;
}

/** In inverse document frequency. A feature of one text in twenty sets nothing apart, and a rarer one no more than fully. */
const COMMON = 4;
const RARE = 8;
/** A word has many runs of letters, which together should not outweigh it. */
const LETTERS_SHARE = 0.3;
/** Keeps a passage with next to no features from being given a full length. */
const LEAST_SQUARES = 0.1;

export function signatureOf(features: Features, { rarity }: Vocabulary): Signature {
  const all = distinct(bucketsOf(features), features.linkBuckets);
  const signature = { buckets: new Int32Array(all.length), values: new Float32Array(all.length) };
  let [count, squares] = [0, LEAST_SQUARES];
  for (const bucket of all) {
    const distinctiveness = Math.min(1, ((rarity[bucket] ?? 0) / RARITY_UNIT - COMMON) / (RARE - COMMON));
    if (distinctiveness <= 0 || isIn(RANGE.cue, bucket)) continue;
    const value = distinctiveness * (isIn(RANGE.letters, bucket) ? LETTERS_SHARE : 1);
    signature.buckets[count] = bucket;
    signature.values[count++] = value;
    squares += value ** 2;
  }
  const length = Math.sqrt(squares);
  return {
    buckets: signature.buckets.subarray(0, count),
    values: signature.values.subarray(0, count).map((value) => value / length),
  };
}
