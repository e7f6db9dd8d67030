import type { Adaptation } from './adaptation';
import type { Features } from './features';
import { judge, type Judgement } from './judgement';
import { isEnglish } from './language';
import { sigmoid } from './linear-model';
import type { ModelName } from './names';
import { type Reason, Shares } from './reasons';
import { type Signature, signatureOf } from './signature';
import type { Tables } from './table';
import { boundsOf, Window } from './windows';

/** One passage's features, which all the models share. */
export class Reading {
  readonly isEnglish: boolean;
  private readonly judgements: Partial<Record<ModelName, Judgement>> = {};
  private knownWindows?: Window[];
  private knownSignature?: Signature;
  private lastShifts?: { adaptation: Adaptation; shifts: Float32Array };

  constructor(
    private readonly features: Features,
    private readonly tables: Tables,
  ) {
    this.isEnglish = isEnglish(features.tokens, tables.vocabulary);
  }

  get signature(): Signature {
    return (this.knownSignature ??= signatureOf(this.features, this.tables.vocabulary));
  }

  /** The log-odds before any adaptation. */
  logit(name: ModelName): number {
    return this.judgement(name).logit;
  }

  /** From 0 to 1, or null in a language that the models do not know. */
  score(name: ModelName, adaptation?: Adaptation): number | null {
    if (!this.isEnglish) return null;
    const shift = adaptation && this.shiftsBy(adaptation).reduce((sum, one) => sum + one, 0);
    return sigmoid(this.logit(name) + (shift ?? 0));
  }

  /** At most five, weightiest first. */
  reasons(name: ModelName, adaptation?: Adaptation): Reason[] {
    if (!this.isEnglish) return [];
    const shares = new Shares(this.features);
    for (const { model, window, say } of this.judgement(name).opinions) {
      shares.addWindow(window, model.table, say * window.scale * model.unit);
    }
    if (adaptation) shares.addShifts(this.signature.buckets, this.shiftsBy(adaptation));
    return shares.weightiest();
  }

  /** A score and its reasons both need them. */
  private shiftsBy(adaptation: Adaptation): Float32Array {
    if (this.lastShifts?.adaptation !== adaptation)
      this.lastShifts = { adaptation, shifts: adaptation.shifts(this.signature) };
    return this.lastShifts.shifts;
  }

  private judgement(name: ModelName): Judgement {
    return (this.judgements[name] ??= judge(name, this.windows, this.tables));
  }

  private get windows(): Window[] {
    return (this.knownWindows ??= boundsOf(this.features).map(
      ({ from, to }) => new Window(this.features, from, to, this.tables.rarity),
    ));
  }
}
