import { BUCKETS, type FeatureKind, RANGES } from '../models/buckets';
import { RARITY_UNIT, type Vocabulary } from '../models/vocabulary';
import type { Example } from './fit';
import { prepared } from './prepared';

/** How freely each feature's weight may grow: the product of three things. */
export interface Emphasis {
  kinds: Record<FeatureKind, number>;
  /** The power of the inverse document frequency. */
  rarity: number;
  /** The power of the naive Bayes log-ratio: how unevenly the feature falls between the classes. */
  contrast: number;
}

const SMOOTHING = 0.7;
const LEAST_CONTRAST = 0.2;
const TYPICAL_RARITY = 6;

export function featureValues(
  examples: readonly Example[],
  vocabulary: Vocabulary,
  emphasis: Emphasis,
): Float32Array {
  const [counts, positive, negative] = [
    new Float32Array(BUCKETS),
    new Float32Array(BUCKETS),
    new Float32Array(BUCKETS),
  ];
  let [positives, negatives] = [0, 0];
  for (const { passage, target, weight } of examples) {
    const { buckets } = prepared(passage);
    for (let at = 0; at < buckets.length; at++) {
      const bucket = buckets[at] ?? 0;
      counts[bucket] = (counts[bucket] ?? 0) + 1;
      positive[bucket] = (positive[bucket] ?? 0) + weight * target;
      negative[bucket] = (negative[bucket] ?? 0) + weight * (1 - target);
    }
    positives += weight * target * buckets.length;
    negatives += weight * (1 - target) * buckets.length;
  }

  const prior = SMOOTHING / (positives + negatives);
  const values = new Float32Array(BUCKETS);
  for (const { kind, start, end } of RANGES) {
    for (let bucket = start; bucket < end; bucket++) {
      // A feature of one text alone could only memorise that text.
      if ((counts[bucket] ?? 0) < 2) continue;
      const ratio =
        ((positive[bucket] ?? 0) / positives + prior) / ((negative[bucket] ?? 0) / negatives + prior);
      values[bucket] =
        emphasis.kinds[kind] *
        ((vocabulary.rarity[bucket] ?? 0) / RARITY_UNIT / TYPICAL_RARITY) ** emphasis.rarity *
        (LEAST_CONTRAST + Math.abs(Math.log(ratio))) ** emphasis.contrast;
    }
  }
  return values;
}
