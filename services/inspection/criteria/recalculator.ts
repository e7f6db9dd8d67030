import type { Repository } from 'typeorm';
import { zip } from '../../../platform/collections';
import { newSubmission } from '../../../platform/content/submission';
import { ApiError } from '../../../platform/errors';
import { JobStatus, newJob } from '../../../platform/jobs/job.entity';
import { Jobs } from '../../../platform/jobs/jobs';
import type { Logger } from '../../../platform/telemetry';
import type { Viewer } from '../../../platform/viewer';
import { RECALCULATE } from '../../../rules/events';
import type { StepRecord } from '../judging/chains';
import { judge, type Judgement } from '../judging/judge';
import type { ContentServices } from '../pipeline/content-services';
import type { Inspector } from '../pipeline/inspector';
import type { Rulesets } from '../rulesets/rulesets';
import type { HeldCriteria } from './held-criteria';
import type { Recalculation } from './recalculation.entity';

const PAGE = 200;
const SAMPLES = 20;

interface Dependencies {
  recalculations: Repository<Recalculation>;
  rulesets: Rulesets;
  criteria: HeldCriteria;
  contentServices: ContentServices;
  inspector: Inspector;
  logger: Logger;
}

/** Runs every criterion for each of a forum's entities. */
export class Recalculator {
  readonly jobs: Jobs<Recalculation>;

  constructor(private readonly use: Dependencies) {
    this.jobs = new Jobs(
      use.recalculations,
      { name: 'Recalculating', advance: (job) => this.advance(job) },
      use.logger,
    );
  }

  /** While a real one runs, asking for another returns it. */
  async start(
    { forumId, actor }: Viewer,
    contentType: string,
    dryRun: boolean,
    source: string | null,
  ): Promise<Recalculation> {
    const { recalculations, rulesets, contentServices } = this.use;
    if (source !== null && !dryRun)
      throw new ApiError(
        'BAD_USER_INPUT',
        'A draft can only have a dry run. Publish it to recalculate for real.',
      );
    if (source !== null) await rulesets.compileDraft(forumId, source);

    const total = await contentServices.countEntities(contentType, forumId);
    const job = {
      ...newJob(forumId, total),
      contentType,
      dryRun,
      source,
      cursor: '',
      pending: [],
      changes: [],
    };
    const deeds = dryRun
      ? []
      : [
          {
            forumId,
            actor,
            action: 'recalculate',
            summary: `Recalculated the criteria of every ${contentType}`,
          },
        ];
    if (await this.jobs.start(job, ...deeds)) return job;
    return recalculations.findOneOrFail({
      where: { forumId, contentType, dryRun },
      order: { startedAt: 'DESC' },
    });
  }

  private async advance(job: Recalculation): Promise<Partial<Recalculation>> {
    await this.inspectPending(job);
    const ids = await this.use.contentServices.entityIds(job.contentType, job.forumId, job.cursor, PAGE);
    if (ids.length === 0) return { status: JobStatus.COMPLETED, pending: [], total: job.done };

    // Judging first keeps the log free of an inspection for everyone who stays as they are.
    // One that lacks an outside service's answer needs an inspection, to be completed later.
    const found = zip(ids, await this.judgeAll(job, ids)).filter(
      ([, { steps, incomplete }]) => steps.length > 0 || incomplete.length > 0,
    );
    for (const [id, { steps }] of found) for (const step of steps) count(job, id, step);
    const done = job.done + ids.length;
    return {
      cursor: ids.at(-1),
      done,
      total: Math.max(job.total, done),
      changes: job.changes,
      pending: job.dryRun ? [] : found.map(([id]) => id),
    };
  }

  private async judgeAll(
    { forumId, contentType, source }: Recalculation,
    ids: string[],
  ): Promise<Judgement[]> {
    const ruleset = await this.use.rulesets.draftOrInForce(forumId, source);
    return Promise.all(
      ids.map((entityId) => {
        const submission = newSubmission({ forumId, contentType, entityId, event: RECALCULATE });
        return judge(ruleset, submission, { held: () => this.use.criteria.keysOf(submission) });
      }),
    );
  }

  private async inspectPending({ id, forumId, contentType, pending }: Recalculation): Promise<void> {
    await Promise.all(
      pending.map(async (entityId) => {
        const event = {
          forumId,
          entityId,
          event: RECALCULATE,
          idempotencyKey: `${id} ${entityId}`,
          cause: { inspectionId: null, chain: [] },
        };
        await this.use.inspector.inspectNow(
          forumId,
          contentType,
          await this.use.contentServices.raise({ contentType, event }),
        );
      }),
    );
  }
}

function count({ changes }: Recalculation, entityId: string, { kind, conditional: name }: StepRecord): void {
  if (kind !== 'GAIN' && kind !== 'LOSS') return;
  let own = changes.find((each) => each.name === name);
  if (!own) changes.push((own = { name, gained: 0, lost: 0, gainedBy: [], lostBy: [] }));
  const [total, samples] =
    kind === 'GAIN' ? (['gained', own.gainedBy] as const) : (['lost', own.lostBy] as const);
  if (own[total]++ < SAMPLES) samples.push(entityId);
}
