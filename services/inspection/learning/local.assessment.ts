import type { Repository } from 'typeorm';
import type { LocalModels } from '../../../models/local-models';
import { MODEL_NAMES } from '../../../models/names';
import { forumKey } from '../../../platform/collections';
import type { Asked, Assessment, AssessmentRequest } from '../../../platform/content/assessment';
import type { Submission } from '../../../platform/content/submission';
import { rowsWith } from '../../../platform/database/rows';
import type { CorrectionRow } from '../corrections/correction.entity';
import type { Adaptations } from './adaptations';
import { LOCAL, MEANINGS } from './local-attributes';
import { LocalScores } from './local-scores';

export function localAssessment(
  models: LocalModels,
  adaptations: Adaptations,
  corrections: Repository<CorrectionRow>,
): Assessment<AssessmentRequest, LocalScores> {
  const keyOf = ({
    forumId,
    contentType,
    entityId,
  }: Pick<Submission, 'forumId' | 'contentType' | 'entityId'>) =>
    forumKey(forumId, `${contentType} ${entityId}`);

  /** A backtest would flatter a model by scoring the posts that it has learned from. */
  async function taughtAmong(submissions: readonly Submission[]): Promise<Set<string>> {
    const rows = await rowsWith(
      corrections.manager,
      corrections.target,
      'entity_id',
      submissions.filter(({ past }) => past).map(({ forumId, entityId }) => [forumId, entityId]),
    );
    return new Set(rows.map(keyOf));
  }

  return {
    name: LOCAL,
    description:
      "Beadle's own models, for English. They need no key and no network, and adapt to the forum's moderators. Text in another language is unknown.",
    version: models.version,
    about: null,
    cost: 5,
    replayable: true,
    async load(requests) {
      const real = requests.map(({ submission }) => submission).filter(({ example }) => !example);
      const [byForum, taught] = await Promise.all([
        adaptations.of(real.map(({ forumId }) => forumId)),
        taughtAmong(real),
      ]);
      return requests.map(({ submission, settings }) => {
        const adapted =
          submission.past && taught.has(keyOf(submission)) ? undefined : byForum.get(submission.forumId);
        return new LocalScores(models, submission, settings, adapted);
      });
    },
    attributes: Object.fromEntries(
      MODEL_NAMES.map((model) => [
        model,
        {
          type: 'NUMBER',
          description: `From 0 to 1: ${MEANINGS[model]}.`,
          parameters: ['unquoted?'],
          reads: 'linkExceptionHosts',
          measure: (scores: LocalScores, asked: Asked) => scores.of(model, asked),
        },
      ]),
    ),
  };
}
