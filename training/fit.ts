import { BUCKETS } from '../models/buckets';
import { type LinearModel, quantised, sigmoid, weightOf } from '../models/linear-model';
import type { Passage } from '../models/passage';
import type { Vocabulary } from '../models/vocabulary';
import { scaleFor } from '../models/windows';
import { type Emphasis, featureValues } from './feature-values';
import { prepared } from './prepared';
import { seeded, shuffled } from './random';

export interface Example {
  passage: Passage;
  target: number;
  weight: number;
  /** Examples that name the same offset share a bias that is not shipped. It absorbs their source's base rate. */
  offset?: string;
}

export interface Recipe {
  emphasis: Emphasis;
  rate: number;
  /** No weight falls below this, so that harmless words cannot outweigh a harmful one. */
  floor: number;
  /** Added to the fitted log-odds. */
  shift?: number;
  /** Training starts from this share of another model's weights. */
  start?: { model: LinearModel; share: number };
}

const EPOCHS = 4;
const NEGLIGIBLE = 1e-4;
const BIAS_RATE = 0.02;

/** Logistic regression by stochastic gradient descent. As in serving, a passage is its strongest window. */
export function fit(examples: readonly Example[], vocabulary: Vocabulary, recipe: Recipe): LinearModel {
  const { start } = recipe;
  const steps = featureValues(examples, vocabulary, recipe.emphasis).map((value) => recipe.rate * value ** 2);
  const weights = new Float32Array(BUCKETS).map((_, bucket) =>
    start ? start.share * weightOf(start.model, bucket) : 0,
  );
  const offsets = new Map<string | undefined, number>();
  let bias = start ? start.share * start.model.bias : 0;

  const windowed = examples.map((example) => ({
    example,
    windows: prepared(example.passage).stretches.map(({ buckets }) => ({
      buckets,
      scale: scaleFor(buckets.reduce((sum, bucket) => sum + (vocabulary.rarity[bucket] ?? 0), 0)),
    })),
  }));
  const random = seeded(1);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    const pace = 1 - epoch / EPOCHS;
    for (const { example, windows } of shuffled(windowed, random)) {
      const { buckets, scale, strength } = windows
        .map(({ buckets, scale }) => ({ buckets, scale, strength: scale * sumAt(weights, buckets) }))
        .reduce((best, window) => (window.strength > best.strength ? window : best));
      const offset = offsets.get(example.offset) ?? 0;
      const push = pace * example.weight * (example.target - sigmoid(bias + offset + strength));
      if (Math.abs(push) < NEGLIGIBLE) continue;
      addAt(weights, buckets, steps, push * scale, recipe.floor);
      bias += BIAS_RATE * push;
      if (example.offset) offsets.set(example.offset, offset + BIAS_RATE * push);
    }
  }
  return quantised(bias + (recipe.shift ?? 0), weights);
}

function sumAt(weights: Float32Array, buckets: Int32Array): number {
  let sum = 0;
  for (let at = 0; at < buckets.length; at++) sum += weights[buckets[at] ?? 0] ?? 0;
  return sum;
}

function addAt(
  weights: Float32Array,
  buckets: Int32Array,
  steps: Float32Array,
  push: number,
  floor: number,
): void {
  for (let at = 0; at < buckets.length; at++) {
    const bucket = buckets[at] ?? 0;
    weights[bucket] = Math.max(floor, (weights[bucket] ?? 0) + push * (steps[bucket] ?? 0));
  }
}
