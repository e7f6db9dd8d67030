import type { Adaptation } from './adaptation';
import { type Features, featuresOf } from './features';
import { judge, type Judgement } from './judgement';
import { isEnglish } from './language';
import { sigmoid, weightOf } from './linear-model';
import type { ModelName } from './names';
import type { Passage } from './passage';
import { type Reason, Shares } from './reasons';
import { type Signature, signatureOf } from './signature';
import type { Weights } from './weights-file';
import { scaled, stretchesOf, type Window } from './windows';

/** One passage's features, which all the models share. */
export class Reading {
  readonly isEnglish: boolean;
  private readonly features: Features;
  private readonly judgements: Partial<Record<ModelName, Judgement>> = {};
  private knownWindows?: Window[];
  private knownSignature?: Signature;

  constructor(
    passage: Passage,
    private readonly weights: Weights,
  ) {
    this.features = featuresOf(passage);
    this.isEnglish = isEnglish(this.features.tokens, weights.vocabulary);
  }

  get signature(): Signature {
    return (this.knownSignature ??= signatureOf(this.features, this.weights.vocabulary));
  }

  /** The log-odds before any adaptation. */
  logit(name: ModelName): number {
    return this.judgement(name).logit;
  }

  /** From 0 to 1, or null in a language that the models do not know. */
  score(name: ModelName, adaptation?: Adaptation): number | null {
    if (!this.isEnglish) return null;
    const shift = adaptation?.shifts(this.signature).reduce((sum, one) => sum + one, 0);
    return sigmoid(this.logit(name) + (shift ?? 0));
  }

  /** At most five, weightiest first. */
  reasons(name: ModelName, adaptation?: Adaptation): Reason[] {
    if (!this.isEnglish) return [];
    const shares = new Shares(this.features);
    for (const { model, window, say } of this.judgement(name).opinions) {
      shares.add(window.from, window.to, (bucket) => say * window.scale * weightOf(model, bucket));
    }
    const shifts = new Map<number, number>();
    adaptation?.shifts(this.signature).forEach((shift, at) => {
      if (shift !== 0) shifts.set(this.signature.buckets[at] ?? 0, shift);
    });
    if (shifts.size > 0) shares.add(0, this.features.tokens.length, (bucket) => shifts.get(bucket) ?? 0);
    return shares.weightiest();
  }

  private judgement(name: ModelName): Judgement {
    return (this.judgements[name] ??= judge(name, this.windows, this.weights));
  }

  private get windows(): Window[] {
    return (this.knownWindows ??= stretchesOf(this.features).map((stretch) =>
      scaled(stretch, this.weights.vocabulary),
    ));
  }
}
