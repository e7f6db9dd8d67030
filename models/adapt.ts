import { Adaptation } from './adaptation';
import { BUCKETS } from './buckets';
import type { LocalModels } from './local-models';
import type { ModelName } from './names';
import type { Passage } from './passage';
import type { Signature } from './signature';

export interface Lesson {
  passage: Passage;
  /** From 0 to 1. A decision gives 0 or 1, a moderator's corrected value anything between. */
  target: number;
}

interface Pull {
  signature: Signature;
  /** The log-odds by which the plain model misses the target. */
  gap: number;
  /** The bounds of `force`. */
  least: number;
  most: number;
  force: number;
}

/** A decision aims this close to 0 or 1. */
const DOUBT = 0.05;
/** In log-odds. */
const MOST_FORCE = 9;
/** Lets a lesson fall a little short, so that two which conflict meet in the middle. */
const SLACK = 0.15;
const SWEEPS = 6;
const LESSONS_BETWEEN_PAUSES = 20;

/**
 * Each lesson pulls along its signature until its passage scores as it should, but with a bounded force:
 * lessons that agree outweigh a wrong one. This is dual coordinate descent, as for a support vector machine.
 */
export async function adapt(
  models: LocalModels,
  model: ModelName,
  lessons: readonly Lesson[],
  pause?: () => Promise<void>,
): Promise<Adaptation> {
  const pulls: Pull[] = [];
  for (const { passage, target } of lessons) {
    const reading = models.read(passage);
    if (reading.isEnglish) pulls.push(pullTowards(target, reading.logit(model), reading.signature));
    await pause?.();
  }
  const weights = new Float32Array(BUCKETS);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [index, pull] of pulls.entries()) {
      adjust(pull, weights);
      if (index % LESSONS_BETWEEN_PAUSES === 0) await pause?.();
    }
  }
  return Adaptation.of(weights);
}

function pullTowards(target: number, logit: number, signature: Signature): Pull {
  const aim = Math.min(1 - DOUBT, Math.max(DOUBT, target));
  return {
    signature,
    gap: Math.log(aim / (1 - aim)) - logit,
    // A decision is never overshot: a spam post that scores 0.99 is not pulled down to the aim.
    least: target === 1 ? 0 : -MOST_FORCE,
    most: target === 0 ? 0 : MOST_FORCE,
    force: 0,
  };
}

function adjust(pull: Pull, weights: Float32Array): void {
  const { buckets, values } = pull.signature;
  let [shift, squares] = [0, 0];
  values.forEach((value, at) => {
    shift += value * (weights[buckets[at] ?? 0] ?? 0);
    squares += value ** 2;
  });
  const byOthers = shift - pull.force * squares;
  const force = Math.max(pull.least, Math.min(pull.most, (pull.gap - byOthers) / (squares + SLACK)));
  if (force === pull.force) return;
  buckets.forEach((bucket, at) => {
    weights[bucket] = (weights[bucket] ?? 0) + (force - pull.force) * (values[at] ?? 0);
  });
  pull.force = force;
}
