import { mixed, step } from '../../models/hashing';
import { sigmoid } from '../../models/linear-model';
import type { Passage } from '../../models/passage';
import type { Row } from '../data/rows';
import { isHeldOut } from '../held-out';
import { memoised } from '../memoised';
import { seeded, shuffled } from '../random';
import type { Scorer } from './trials';

const BUCKETS = 1 << 20;
const EPOCHS = 8;

const gramsOf = memoised(({ text, links }: Passage): Int32Array => {
  const all = ` ${[text, ...links].join(' ').toLowerCase().replace(/\s+/g, ' ')} `;
  const grams = new Set<number>();
  for (let from = 0; from < all.length; from++) {
    let hash = step(1, all.charCodeAt(from));
    for (let at = from + 1; at < Math.min(all.length, from + 5); at++) {
      hash = step(hash, all.charCodeAt(at));
      grams.add(mixed(hash) % BUCKETS);
    }
  }
  return Int32Array.from(grams);
});

/** A plain logistic regression on runs of two to five characters, by TF-IDF, from every row that has the label. */
export function baseline(corpus: readonly Row[], label: 'spam' | 'toxicity'): Scorer {
  const examples = corpus.flatMap((row) => {
    const target = row.graded[label] ?? row.human[label];
    return target === undefined || isHeldOut(row) ? [] : { grams: gramsOf(row.passage), target };
  });
  const counts = new Float32Array(BUCKETS);
  for (const { grams } of examples) for (const gram of grams) counts[gram] = (counts[gram] ?? 0) + 1;
  const rarity = counts.map((count) => count && 1 + Math.log(examples.length / count));

  const weights = new Float32Array(BUCKETS);
  let bias = 0;
  const predict = (grams: Int32Array) => {
    let [sum, squares] = [0, 1e-9];
    for (const gram of grams) {
      sum += (rarity[gram] ?? 0) * (weights[gram] ?? 0);
      squares += (rarity[gram] ?? 0) ** 2;
    }
    const length = Math.sqrt(squares);
    return { score: sigmoid(bias + sum / length), length };
  };
  const random = seeded(1);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    for (const { grams, target } of shuffled(examples, random)) {
      const { score, length } = predict(grams);
      const push = (1 - epoch / EPOCHS) * (target - score);
      for (const gram of grams) weights[gram] = (weights[gram] ?? 0) + (push * (rarity[gram] ?? 0)) / length;
      bias += push / 50;
    }
  }
  return (passage) => predict(gramsOf(passage)).score;
}
