import { LRUCache } from 'lru-cache';
import { type EntityManager, IsNull, Not, type Repository } from 'typeorm';
import { indexBy } from '../../../platform/collections';
import { insertRows } from '../../../platform/database/insert-rows';
import { narrow } from '../../../platform/database/queries';
import { ApiError } from '../../../platform/errors';
import { JobStatus, newJob } from '../../../platform/jobs/job.entity';
import { Jobs } from '../../../platform/jobs/jobs';
import { checkPeriod } from '../../../platform/limits';
import type { Logger } from '../../../platform/telemetry';
import { choices } from '../../../rules/read/diagnostics';
import type { Catalogue } from '../catalogue/catalogue';
import { InspectionRow } from '../log/inspection.entity';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';
import type { Rulesets } from '../rulesets/rulesets';
import { StatusChange } from '../stream/status-change.entity';
import { type Backtest, BacktestFinding } from './backtest.entity';
import {
  BacktestAgreement,
  BacktestBaseline,
  BacktestConditional,
  BacktestCounts,
  type BacktestInput,
} from './backtest.types';
import { comparePage } from './compare-page';

/** Small, because a page shares its batches with live inspections, and holds its texts in memory. */
const PAGE = 100;
/** While anything else is being inspected, a backtest rests this many times as long as it has worked. */
const REST_FACTOR = 3;
const BUSY_MS = 1000;
const MOST_RUNNING = 3;

interface Dependencies {
  backtests: Repository<Backtest>;
  rulesets: Rulesets;
  catalogue: Catalogue;
  logger: Logger;
}

type Period = Pick<Backtest, 'forumId' | 'contentType' | 'since' | 'until'>;

/** Runs drafts on the log. It holds one page at a time, and writes only its own results. */
export class Backtester {
  readonly jobs: Jobs<Backtest>;
  private readonly drafts = new LRUCache<string, CompiledRuleset>({
    max: 10,
    ttl: 60_000,
    updateAgeOnGet: true,
  });

  constructor(private readonly use: Dependencies) {
    const work = {
      name: 'Backtesting',
      advance: (job: Backtest, manager: EntityManager) => this.advance(job, manager),
      restMs: async (tookMs: number) => ((await this.isBusy()) ? Math.min(tookMs * REST_FACTOR, 2000) : 0),
    };
    this.jobs = new Jobs(use.backtests, work, use.logger);
  }

  async start(forumId: string, input: BacktestInput): Promise<Backtest> {
    const { backtests, rulesets, catalogue } = this.use;
    const { ruleset: source, since = null, until = null } = input;
    const contentType = input.contentType ?? 'post';
    const possible = catalogue.inspected.filter(({ hasText }) => hasText).map(({ name }) => name);
    if (!possible.includes(contentType))
      throw new ApiError(
        'BAD_USER_INPUT',
        `Only ${choices(possible)} can be backtested. For criteria, use a dry run of recalculate.`,
      );
    if (since && until) checkPeriod(since, until);
    if ((await backtests.countBy({ forumId, status: JobStatus.RUNNING })) >= MOST_RUNNING)
      throw new ApiError(
        'LIMIT_EXCEEDED',
        `${MOST_RUNNING} backtests are running already. Wait for one, or cancel it.`,
      );

    const draft = await rulesets.compileDraft(forumId, source);
    const period = { forumId, contentType, since, until };
    const {
      total = 0,
      floor = '0',
      cursor = '0',
    } = (await historyOf(backtests.manager, period)
      .select('CAST(count(*) AS int)', 'total')
      .addSelect('coalesce(min(row.position), 0)', 'floor')
      .addSelect('coalesce(max(row.position), 0) + 1', 'cursor')
      .getRawOne<{ total: number; floor: string; cursor: string }>()) ?? {};
    const own = draft.conditionals.filter((each) => each.contentType === contentType && each.mode !== 'off');
    const job = {
      ...newJob(forumId, total),
      ...{ ...period, source, floor, cursor },
      baselineVersion:
        input.baseline === BacktestBaseline.IN_FORCE ? (await rulesets.inForce(forumId)).version : null,
      counts: new BacktestCounts(),
      agreement: new BacktestAgreement(),
      baselineAgreement: new BacktestAgreement(),
      conditionals: [...indexBy(own, ({ name }) => name).values()].map(({ name, mode }) =>
        Object.assign(new BacktestConditional(), { name, mode }),
      ),
      gaps: [],
    };
    this.drafts.set(job.id, draft);
    await this.jobs.start(job);
    return job;
  }

  private async advance(job: Backtest, manager: EntityManager): Promise<Partial<Backtest>> {
    const { rulesets } = this.use;
    const { id: backtestId, forumId, baselineVersion, floor, cursor } = job;
    const rows = await historyOf(manager, job)
      .andWhere('row.position >= :floor AND row.position < :cursor', { floor, cursor })
      .orderBy('row.position', 'DESC')
      .limit(PAGE)
      .getMany();
    const draft = this.drafts.get(backtestId) ?? (await rulesets.compileDraft(forumId, job.source));
    this.drafts.set(backtestId, draft);
    const baseline = baselineVersion === null ? null : await rulesets.version(forumId, baselineVersion);
    await insertRows(manager, BacktestFinding, await comparePage(manager, job, rows, draft, baseline));

    const { counts, agreement, baselineAgreement, conditionals, gaps } = job;
    const done = job.done + rows.length;
    const progress =
      rows.length < PAGE ? { status: JobStatus.COMPLETED, total: done } : { cursor: rows.at(-1)?.position };
    return { ...progress, done, counts, agreement, baselineAgreement, conditionals, gaps };
  }

  private async isBusy(): Promise<boolean> {
    const [latest] = await this.use.backtests.manager.find(StatusChange, {
      order: { position: 'DESC' },
      take: 1,
    });
    return !!latest && Date.now() - latest.changedAt.getTime() < BUSY_MS;
  }
}

function historyOf(manager: EntityManager, { forumId, contentType, since, until }: Period) {
  const query = manager
    .createQueryBuilder(InspectionRow, 'row')
    .where({ forumId, contentType, verdict: Not(IsNull()) });
  return narrow(
    query,
    { since: 'row.received_at >= :since', until: 'row.received_at < :until' },
    { since, until },
  );
}
