import { AuditRow } from '../../platform/audit/audit.entity';
import { AuditTrailResolver } from '../../platform/audit/audit-trail.resolver';
import { newPruner } from '../../platform/database/pruning';
import { buildSubgraph } from '../../platform/graphql/build-subgraph';
import { PersonalDataResolver } from '../../platform/personal-data/personal-data.resolver';
import type { ServiceDefinition } from '../../platform/service';
import { foretell, PostingOutlook } from './asking/outlook';
import { Screener, Screening } from './asking/screening';
import { runTrial, Trial } from './asking/trial';
import { CONTENT_QUALITY_ENTITIES, contentQuality } from './assessments/content-quality';
import { addBacklogGauges } from './backlog-gauges';
import { Backtest, BacktestFinding } from './backtests/backtest.entity';
import { BacktestResolver, FindingResolver } from './backtests/backtest.resolver';
import { Backtester } from './backtests/backtester';
import { BreakerRow } from './breakers/breaker.entity';
import { breakerResolver } from './breakers/breaker.resolver';
import { BreakerWatch } from './breakers/breaker-watch';
import { Breakers } from './breakers/breakers';
import { Catalogue } from './catalogue/catalogue';
import { CatalogueResolver } from './catalogue/catalogue.resolver';
import { Completer } from './completing/completer';
import { HeldCriteria, HeldCriterionRow } from './criteria/held-criteria';
import { Recalculation } from './criteria/recalculation.entity';
import { RecalculationResolver } from './criteria/recalculation.resolver';
import { Recalculator } from './criteria/recalculator';
import { INSPECTION_PERSONAL_DATA } from './inspection.personal-data';
import { InspectionRow } from './log/inspection.entity';
import { InspectionResolver } from './log/inspection.resolver';
import { InspectionLog } from './log/inspection-log';
import { DecisionRow, HitRow, WordsRow } from './log/log-indexes.entity';
import { OutlineRow, Outlines } from './log/outlines';
import { CreateInspections } from './migrations/1-create-inspections';
import { AddCriteria } from './migrations/2-add-criteria';
import { AddOversight } from './migrations/3-add-oversight';
import { AddContentQuality } from './migrations/4-add-content-quality';
import { TuneQueue } from './migrations/5-tune-queue';
import { IndexEndedJobs } from './migrations/6-index-ended-jobs';
import { Claims } from './pipeline/claims';
import { ContentServices } from './pipeline/content-services';
import { Decider } from './pipeline/decider';
import { Inspector } from './pipeline/inspector';
import { Intake } from './pipeline/intake';
import { Queue } from './pipeline/queue';
import { Runner } from './pipeline/runner';
import { Runs } from './pipeline/runs';
import { LogSettings, LogSettingsStore } from './retention/log-settings';
import { LogSettingsResolver } from './retention/log-settings.resolver';
import { INSPECTION_PRUNING } from './retention/pruning';
import { ConvertResolver } from './rulesets/convert.resolver';
import { Ruleset } from './rulesets/ruleset.entity';
import { RulesetResolver } from './rulesets/ruleset.resolver';
import { Rulesets } from './rulesets/rulesets';
import { StatisticsResolver } from './statistics/statistics.resolver';
import { StatusChange } from './stream/status-change.entity';
import { StatusStream } from './stream/status-stream';
import { streamResolver } from './stream/stream.resolver';
import { subjectSchema } from './subjects/subject-schema';
import { Undo } from './undo/undo.entity';
import { UndoResolver } from './undo/undo.resolver';
import { Undoer } from './undo/undoer';

export const inspectionService: ServiceDefinition = {
  name: 'inspection',
  entities: [
    InspectionRow,
    OutlineRow,
    StatusChange,
    Ruleset,
    LogSettings,
    HeldCriterionRow,
    Recalculation,
    HitRow,
    DecisionRow,
    WordsRow,
    BreakerRow,
    Undo,
    Backtest,
    BacktestFinding,
    AuditRow,
    ...CONTENT_QUALITY_ENTITIES,
  ],
  migrations: [CreateInspections, AddCriteria, AddOversight, AddContentQuality, TuneQueue, IndexEndedJobs],
  streamSequences: ['status_change_position_seq'],
  async create(dependencies) {
    const { database, signals, peers, plugins, logger, metrics } = dependencies;
    const quality = contentQuality(dependencies);
    const catalogue = await Catalogue.learn(peers, this.name, quality.assessors, plugins, logger);
    const rulesets = new Rulesets(database.getRepository(Ruleset), catalogue, quality.providers, peers);
    const logSettings = new LogSettingsStore(database.getRepository(LogSettings));
    const outlines = new Outlines(database.getRepository(OutlineRow));
    const log = new InspectionLog(database.getRepository(InspectionRow));
    const { corrections, workers, resolvers } = quality.withRulesets(rulesets, log);
    const criteria = new HeldCriteria(database.getRepository(HeldCriterionRow));

    const claims = new Claims(database.getRepository(InspectionRow), signals);
    const queue = new Queue(database.getRepository(InspectionRow), quality.sightings, signals);
    const contentServices = new ContentServices(catalogue, peers);
    const breakers = database.getRepository(BreakerRow);
    const watch = new BreakerWatch(breakers, catalogue, signals, logger);
    const decider = new Decider(rulesets, criteria, logSettings, outlines, watch);
    const runner = new Runner({
      decider,
      rulesets,
      criteria,
      contentServices,
      corrections,
      claims,
      logger,
      metrics,
    });
    const inspector = new Inspector({
      intakesFor: (receiver) =>
        new Map(
          catalogue.inspected.map(({ name, service }) => [
            name,
            new Intake(service, peers, queue, receiver, logger),
          ]),
        ),
      ...{ queue, claims, signals, logger },
      runs: new Runs(runner, claims, logger),
    });
    const completer = new Completer(
      database.getRepository(InspectionRow),
      rulesets,
      queue,
      inspector.wake,
      logger,
    );
    const pruner = newPruner(database, INSPECTION_PRUNING, logger);
    addBacklogGauges(database, metrics);

    const screener = new Screener(decider, contentServices, queue, inspector);
    const recalculations = database.getRepository(Recalculation);
    const recalculator = new Recalculator({
      recalculations,
      rulesets,
      criteria,
      contentServices,
      inspector,
      logger,
    });
    const undoer = new Undoer({ undos: database.getRepository(Undo), rulesets, contentServices, logger });
    const backtester = new Backtester({
      backtests: database.getRepository(Backtest),
      rulesets,
      catalogue,
      logger,
    });
    const { extension, references } = subjectSchema(catalogue, log, inspector, criteria, rulesets);
    return {
      background: [
        inspector,
        completer.worker,
        pruner,
        ...workers,
        ...[recalculator, undoer, backtester].map(({ jobs }) => jobs.worker),
      ],
      schema: buildSubgraph({
        resolvers: [
          new InspectionResolver(log, outlines),
          ...resolvers,
          new RulesetResolver(rulesets),
          new ConvertResolver(),
          new CatalogueResolver(catalogue),
          new RecalculationResolver(recalculator, catalogue),
          new UndoResolver(undoer, log),
          new BacktestResolver(backtester, database.getRepository(BacktestFinding)),
          new FindingResolver(log),
          new StatisticsResolver(database, rulesets),
          breakerResolver(new Breakers(breakers, rulesets, signals)),
          new AuditTrailResolver(database),
          new PersonalDataResolver(database, INSPECTION_PERSONAL_DATA),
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
