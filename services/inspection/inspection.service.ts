import { Worker } from '../../platform/async/worker';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import type { ServiceDefinition } from '../../platform/service';
import { ownAssessor } from './assessments/assessor';
import { coreAssessment } from './assessments/core.assessment';
import { Catalogue } from './catalogue/catalogue';
import { CatalogueResolver } from './catalogue/catalogue.resolver';
import { runTrial, Trial } from './judging/trial';
import { InspectionLog } from './log/inspection-log';
import { InspectionRow } from './log/inspection.entity';
import { InspectionResolver } from './log/inspection.resolver';
import { OutlineRow, Outlines } from './log/outlines';
import { CreateInspections } from './migrations/1-create-inspections';
import { ContentServices } from './pipeline/content-services';
import { Inspector } from './pipeline/inspector';
import { Intake } from './pipeline/intake';
import { Queue } from './pipeline/queue';
import { Runner } from './pipeline/runner';
import { LogSettings, LogSettingsStore } from './retention/log-settings';
import { LogSettingsResolver } from './retention/log-settings.resolver';
import { prune } from './retention/prune';
import { Ruleset } from './rulesets/ruleset.entity';
import { RulesetResolver } from './rulesets/ruleset.resolver';
import { Rulesets } from './rulesets/rulesets';
import { StatusChange } from './stream/status-change.entity';
import { StatusStream } from './stream/status-stream';
import { streamResolver } from './stream/stream.resolver';
import { subjectSchema } from './subjects/subject-schema';

const PRUNE_EVERY_MS = 10 * 60_000;

export const inspectionService: ServiceDefinition = {
  name: 'inspection',
  entities: [InspectionRow, OutlineRow, StatusChange, Ruleset, LogSettings],
  migrations: [CreateInspections],
  async create({ database, signals, peers, logger, metrics }) {
    const catalogue = await Catalogue.learn(peers, this.name, [ownAssessor(coreAssessment)]);
    const rulesets = new Rulesets(database.getRepository(Ruleset), catalogue);
    const logSettings = new LogSettingsStore(database.getRepository(LogSettings));
    const outlines = new Outlines(database.getRepository(OutlineRow));
    const log = new InspectionLog(database.getRepository(InspectionRow));

    const queue = new Queue(database.getRepository(InspectionRow), signals);
    const contentServices = new ContentServices(catalogue, peers);
    const runner = new Runner({
      catalogue,
      rulesets,
      logSettings,
      outlines,
      contentServices,
      queue,
      logger,
      metrics,
    });
    const intakes = new Map(
      catalogue.inspected.map(({ name, service }) => [name, new Intake(service, peers, queue, logger)]),
    );
    const inspector = new Inspector(intakes, queue, runner, signals, logger);
    const pruner = new Worker(
      { name: 'Pruning', everyMs: PRUNE_EVERY_MS, step: () => prune(database) },
      logger,
    );

    const { extension, references } = subjectSchema(catalogue, log, inspector);
    return {
      background: [inspector, pruner],
      schema: buildSubgraph({
        resolvers: [
          new InspectionResolver(log, outlines),
          new RulesetResolver(rulesets),
          new CatalogueResolver(catalogue),
          new LogSettingsResolver(logSettings, catalogue, pruner.wake),
          streamResolver(new StatusStream(database.getRepository(StatusChange), log, signals)),
        ],
        orphanedTypes: [Trial],
        extension,
        references: {
          ...references,

          Trial: ({ viewer }, id) => runTrial(catalogue, rulesets, viewer, id),
        },
      }),
    };
  },
};
