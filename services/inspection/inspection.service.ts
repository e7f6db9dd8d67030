import { Worker } from '../../platform/async/worker';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import type { ServiceDefinition } from '../../platform/service';
import { foretell, PostingOutlook } from './asking/outlook';
import { Screener, Screening } from './asking/screening';
import { runTrial, Trial } from './asking/trial';
import { Catalogue } from './catalogue/catalogue';
import { CatalogueResolver } from './catalogue/catalogue.resolver';
import { HeldCriteria, HeldCriterionRow } from './criteria/held-criteria';
import { Recalculation } from './criteria/recalculation.entity';
import { RecalculationResolver } from './criteria/recalculation.resolver';
import { Recalculator } from './criteria/recalculator';
import { InspectionLog } from './log/inspection-log';
import { InspectionRow } from './log/inspection.entity';
import { InspectionResolver } from './log/inspection.resolver';
import { OutlineRow, Outlines } from './log/outlines';
import { CreateInspections } from './migrations/1-create-inspections';
import { AddCriteria } from './migrations/2-add-criteria';
import { ContentServices } from './pipeline/content-services';
import { Decider } from './pipeline/decider';
import { Inspector } from './pipeline/inspector';
import { Intake } from './pipeline/intake';
import { Queue } from './pipeline/queue';
import { Runner } from './pipeline/runner';
import { LogSettings, LogSettingsStore } from './retention/log-settings';
import { LogSettingsResolver } from './retention/log-settings.resolver';
import { prune } from './retention/prune';
import { ConvertResolver } from './rulesets/convert.resolver';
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
  entities: [InspectionRow, OutlineRow, StatusChange, Ruleset, LogSettings, HeldCriterionRow, Recalculation],
  migrations: [CreateInspections, AddCriteria],
  async create({ database, signals, peers, plugins, logger, metrics }) {
    const catalogue = await Catalogue.learn(peers, this.name, plugins, logger);
    const rulesets = new Rulesets(database.getRepository(Ruleset), catalogue);
    const logSettings = new LogSettingsStore(database.getRepository(LogSettings));
    const outlines = new Outlines(database.getRepository(OutlineRow));
    const log = new InspectionLog(database.getRepository(InspectionRow));

    const criteria = new HeldCriteria(database.getRepository(HeldCriterionRow));

    const queue = new Queue(database.getRepository(InspectionRow), signals);
    const contentServices = new ContentServices(catalogue, peers);
    const decider = new Decider(rulesets, criteria, logSettings, outlines);
    const runner = new Runner({ decider, rulesets, criteria, contentServices, queue, logger, metrics });
    const intakes = new Map(
      catalogue.inspected.map(({ name, service }) => [name, new Intake(service, peers, queue, logger)]),
    );
    const inspector = new Inspector(intakes, queue, runner, signals, logger);
    const pruner = new Worker(
      { name: 'Pruning', everyMs: PRUNE_EVERY_MS, step: () => prune(database) },
      logger,
    );

    const screener = new Screener(decider, contentServices, queue, inspector);
    const jobs = database.getRepository(Recalculation);
    const recalculator = new Recalculator({ jobs, rulesets, criteria, contentServices, inspector, logger });
    const recalculating = new Worker(
      { name: 'Recalculating', everyMs: 2000, step: () => recalculator.step() },
      logger,
    );

    const { extension, references } = subjectSchema(catalogue, log, inspector, criteria, rulesets);
    return {
      background: [inspector, pruner, recalculating],
      schema: buildSubgraph({
        resolvers: [
          new InspectionResolver(log, outlines),
          new RulesetResolver(rulesets),
          new ConvertResolver(),
          new CatalogueResolver(catalogue),
          new RecalculationResolver(recalculator, catalogue, recalculating.wake),
          new LogSettingsResolver(logSettings, catalogue, pruner.wake),
          streamResolver(new StatusStream(database.getRepository(StatusChange), log, signals)),
        ],
        orphanedTypes: [Trial, Screening, PostingOutlook],
        extension,
        references: {
          ...references,

          Trial: ({ viewer }, id) => runTrial(rulesets, viewer, id),
          Screening: ({ viewer }, id) => screener.screen(viewer, id),
          PostingOutlook: ({ viewer }, id) => foretell(rulesets, viewer, id),
        },
      }),
    };
  },
};
