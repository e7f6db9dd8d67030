import type { LocalModels } from '../../../models/local-models';
import type { ModelName } from '../../../models/names';
import type { Reading } from '../../../models/reading';
import { type Measurement, unknown } from '../../../platform/content/assessment';
import type { Submission } from '../../../platform/content/submission';
import type { RulesetSettings } from '../../../rules/ruleset';
import { passageIn, type WrittenPassage } from '../assessments/written-passage';
import { WrittenText } from '../assessments/written-text';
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

    const weighed = reading.reasons(model, adaptation).flatMap(({ span, link = -1, weight }) => {
      const place = span ? passage.locate(span) : passage.linkAt(link);
      return place ? { ...place, weight: Number(weight.toFixed(3)) } : [];
    });
    return {
      ...WrittenText.of(this.submission.content).count(weighed),
      value: Number(score.toFixed(6)),
      source,
    };
  }

  private reading(unquoted: boolean) {
    let read = this.read.get(unquoted);
    if (!read) {
      const passage = passageIn(this.submission, { unquoted }, this.settings);
      this.read.set(unquoted, (read = { passage, reading: this.models.read(passage) }));
    }
    return read;
  }
}
