import { LocalModels } from '../../../models/local-models';
import type { ServiceDependencies } from '../../../platform/service';
import { CorrectionRow } from '../corrections/correction.entity';
import { Corrections } from '../corrections/corrections';
import { FeedbackSender } from '../corrections/feedback-sender';
import { ScoreResolver } from '../corrections/score.resolver';
import { AdaptationRow } from '../learning/adaptation.entity';
import { Adaptations } from '../learning/adaptations';
import { Learner } from '../learning/learner';
import { LearningResolver } from '../learning/learning.resolver';
import { localAssessment } from '../learning/local.assessment';
import type { InspectionLog } from '../log/inspection-log';
import { AnswerCache } from '../providers/answer-cache';
import { PROTOCOLS } from '../providers/protocols/all-protocols';
import { AnswerRow, ProviderRow } from '../providers/provider.entity';
import { ProviderResolver } from '../providers/provider.resolver';
import { providerAssessor } from '../providers/provider-assessor';
import { Providers } from '../providers/providers';
import type { Rulesets } from '../rulesets/rulesets';
import { SightingKeyRow, SightingRow } from '../waves/sighting.entity';
import { Sightings } from '../waves/sightings';
import { wavesAssessment } from '../waves/waves.assessment';
import { ownAssessor } from './assessor';

export const CONTENT_QUALITY_ENTITIES = [
  ProviderRow,
  AnswerRow,
  CorrectionRow,
  AdaptationRow,
  SightingRow,
  SightingKeyRow,
];

/** Wires the assessments that have tables of their own: local models, waves and outside providers. */
export function contentQuality({ database, outbound, logger, metrics }: ServiceDependencies) {
  const models = LocalModels.load();
  const adaptations = database.getRepository(AdaptationRow);
  const corrected = database.getRepository(CorrectionRow);
  const sightings = new Sightings(database.getRepository(SightingRow));
  const cache = new AnswerCache(database.getRepository(AnswerRow));
  const providers = new Providers({
    providers: database.getRepository(ProviderRow),
    cache,
    outbound,
    logger,
    metrics,
  });
  const learner = new Learner(adaptations, models, logger);
  return {
    sightings,
    providers,
    assessors: [
      ownAssessor(localAssessment(models, new Adaptations(adaptations, models), corrected)),
      ownAssessor(wavesAssessment(sightings)),
      ...Object.values(PROTOCOLS).map((protocol) => providerAssessor(protocol, providers)),
    ],
    /** The parts that need the rulesets, which in turn need the assessors. */
    withRulesets(rulesets: Rulesets, log: InspectionLog) {
      const workers = [learner.worker, new FeedbackSender(corrected, providers, rulesets, logger).worker];
      const corrections = new Corrections(corrected, providers, () =>
        workers.forEach((worker) => worker.wake()),
      );
      const resolvers = [
        new ProviderResolver(providers),
        new LearningResolver(adaptations, models, learner),
        new ScoreResolver(database, log, rulesets, corrections),
      ];
      return { corrections, workers, resolvers };
    },
  };
}
