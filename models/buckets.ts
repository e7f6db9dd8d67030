import { mixed } from './hashing';

/** How many buckets each kind of feature is hashed into. The weights hold no text. */
const SIZES = {
  word: 98_304,
  pair: 196_608,
  letters: 229_376,
  shape: 256,
  cue: 4096,
  link: 16_384,
};

export type FeatureKind = keyof typeof SIZES;

export interface BucketRange {
  kind: FeatureKind;
  start: number;
  end: number;
}

export const RANGES: BucketRange[] = [];
for (const [kind, size] of Object.entries(SIZES) as [FeatureKind, number][]) {
  const start = RANGES.at(-1)?.end ?? 0;
  RANGES.push({ kind, start, end: start + size });
}

export const RANGE = Object.fromEntries(RANGES.map((range) => [range.kind, range])) as Record<
  FeatureKind,
  BucketRange
>;

export const BUCKETS = RANGE.link.end;

export const bucketOf = ({ start, end }: BucketRange, hash: number): number =>
  start + (mixed(hash) % (end - start));

export const isIn = ({ start, end }: BucketRange, bucket: number): boolean => bucket >= start && bucket < end;

const isSeen = new Uint8Array(BUCKETS);

/** Each bucket once, in order of first appearance. Several times as fast as a Set. */
export function distinct(...lists: (readonly number[])[]): Int32Array {
  const result = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let count = 0;
  for (const list of lists) {
    for (let at = 0; at < list.length; at++) {
      const bucket = list[at] ?? 0;
      if (isSeen[bucket] === 0) result[count++] = bucket;
      isSeen[bucket] = 1;
    }
  }
  for (let at = 0; at < count; at++) isSeen[result[at] ?? 0] = 0;
  return result.subarray(0, count);
}
