import { termsOf, vectorOf } from './features';
import type { LocalModels } from './local-models';
import type { ModelName } from './names';
import type { Passage } from './passage';

export interface Lesson {
  passage: Passage;
  /** A decision gives 0 or 1, a corrected value anything between. */
  target: number;
}

/** What one forum's lessons add to one model. */
export class Adaptation {
  static decode(bytes: Uint8Array): Adaptation {
    return new Adaptation(new Map(JSON.parse(new TextDecoder().decode(bytes)) as [number, number][]));
  }

  constructor(readonly weights: Map<number, number>) {}

  encode(): Uint8Array {
    return new TextEncoder().encode(JSON.stringify([...this.weights]));
  }
}

export async function adapt(
  models: LocalModels,
  model: ModelName,
  lessons: readonly Lesson[],
  pause?: () => Promise<void>,
): Promise<Adaptation> {
  const adaptation = new Adaptation(new Map());
  for (const { passage, target } of lessons) {
    const score = models.read(passage).score(model, adaptation);
    if (score === null) continue;
    const { buckets, value } = vectorOf(termsOf(passage));
    for (const at of buckets)
      adaptation.weights.set(at, (adaptation.weights.get(at) ?? 0) + 3 * value * (target - score));
    await pause?.();
  }
  return adaptation;
}
