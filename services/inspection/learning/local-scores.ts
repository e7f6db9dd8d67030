import type { LocalModels } from '../../../models/local-models';
import type { ModelName } from '../../../models/names';
import type { Reading } from '../../../models/reading';
import { entryOf } from '../../../platform/collections';
import { type Measurement, unknown } from '../../../platform/content/assessment';
import type { Submission } from '../../../platform/content/submission';
import type { RulesetSettings } from '../../../rules/ruleset';
import type { Span } from '../../../text/span';
import { passageIn, type WrittenPassage } from '../assessments/written-passage';
import { type Found, WrittenText } from '../assessments/written-text';
import type { ForumAdaptations } from './adaptations';
import { attributeOf } from './local-attributes';

const FOREIGN = 'The text is in a language that the local models do not know.';

/** One text's scores. It is read at most once with its quotations and once without, whichever models are asked. */
export class LocalScores {
  private readonly read = new Map<boolean, { passage: WrittenPassage; reading: Reading }>();

  constructor(
    private readonly models: LocalModels,
    private readonly submission: Submission,
    private readonly settings: RulesetSettings,
    private readonly adaptations: ForumAdaptations = new Map(),
  ) {}

  of(model: ModelName, { unquoted = false }: { unquoted?: boolean } = {}): Measurement {
    const { passage, reading } = this.reading(unquoted);
    const { version, adaptation } = this.adaptations.get(attributeOf(model)) ?? {};
    const source = `Local ${model} model ${this.models.version}${version ? `, adaptation ${version}` : ''}`;
    const score = reading.score(model, adaptation);
    if (score === null) return { ...unknown(FOREIGN), source };

    const weighed: (Found & { weight: number })[] = [];
    for (const { span, link = -1, weight } of reading.reasons(model, adaptation)) {
      const place: (Span & Partial<Found>) | undefined = span ? passage.locate(span) : passage.linkAt(link);
      if (!place) continue;
      const { field = 'content', start, end } = place;
      weighed.push({ field, start, end, weight: Math.round(weight * 1e3) / 1e3 });
    }
    const { matches } = WrittenText.of(this.submission.content).count(weighed);
    const value = Math.round(score * 1e6) / 1e6;
    return matches ? { value, matches, source } : { value, source };
  }

  private reading(unquoted: boolean) {
    return entryOf(this.read, unquoted, () => {
      const passage = passageIn(this.submission, { unquoted }, this.settings);
      return { passage, reading: this.models.read(passage) };
    });
  }
}
