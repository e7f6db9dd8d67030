import { randomUUID } from 'node:crypto';
import type { Repository } from 'typeorm';
import { zip } from '../../../platform/collections';
import { newSubmission } from '../../../platform/content/submission';
import { insertRows, isUuid } from '../../../platform/database/queries';
import { ApiError, isTransient } from '../../../platform/errors';
import { toApiError } from '../../../platform/graphql/public-errors';
import type { Logger } from '../../../platform/telemetry';
import type { StepRecord } from '../judging/chains';
import { judge } from '../judging/judge';
import type { ContentServices } from '../pipeline/content-services';
import type { Inspector } from '../pipeline/inspector';
import type { Rulesets } from '../rulesets/rulesets';
import type { HeldCriteria } from './held-criteria';
import { Recalculation, RecalculationStatus } from './recalculation.entity';

const EVENT = 'recalculate';
const PAGE = 200;
const SAMPLES = 20;
const { RUNNING, COMPLETED, CANCELLED, FAILED } = RecalculationStatus;

interface Dependencies {
  jobs: Repository<Recalculation>;
  rulesets: Rulesets;
  criteria: HeldCriteria;
  contentServices: ContentServices;
  inspector: Inspector;
  logger: Logger;
}

/** Goes through a forum's entities a page at a time. Each page is committed, so any replica can go on after a crash. */
export class Recalculator {
  constructor(private readonly use: Dependencies) {}

  /** While a real one runs, asking for another returns it. */
  async start(
    forumId: string,
    contentType: string,
    dryRun: boolean,
    source: string | null,
  ): Promise<Recalculation> {
    const { jobs, rulesets, contentServices } = this.use;
    if (source !== null && !dryRun)
      throw new ApiError(
        'BAD_USER_INPUT',
        'A draft can only have a dry run. Publish it to recalculate for real.',
      );
    if (source !== null) await rulesets.compileDraft(forumId, source);

    const total = await contentServices.countEntities(contentType, forumId);
    const now = new Date();
    const job = {
      id: randomUUID(),
      forumId,
      contentType,
      dryRun,
      source,
      total,
      status: RUNNING,
      startedAt: now,
      steppedAt: now,
    };
    await insertRows(
      jobs.manager,
      Recalculation,
      [{ ...job, cursor: '', pending: [], done: 0, changes: [] }],
      'ignore',
    );
    return (
      (await this.find(forumId, job.id)) ??
      jobs.findOneOrFail({ where: { forumId, contentType, dryRun }, order: { startedAt: 'DESC' } })
    );
  }

  async find(forumId: string, id: string): Promise<Recalculation | null> {
    return isUuid(id) ? this.use.jobs.findOneBy({ forumId, id }) : null;
  }

  async cancel(forumId: string, id: string): Promise<Recalculation | null> {
    if (isUuid(id)) await this.use.jobs.update({ forumId, id, status: RUNNING }, { status: CANCELLED });
    return this.find(forumId, id);
  }

  /** Takes one page of the job that has waited longest. Returns whether there was one. */
  async step(): Promise<boolean> {
    if (!(await this.use.jobs.existsBy({ status: RUNNING }))) return false;
    return this.use.jobs.manager.transaction(async (manager) => {
      const job = await manager.findOne(Recalculation, {
        where: { status: RUNNING },
        order: { steppedAt: 'ASC' },
        lock: { mode: 'pessimistic_write', onLocked: 'skip_locked' },
      });
      if (!job) return false;
      const progress = await this.advance(job).catch((error: unknown) => {
        if (isTransient(error)) throw error;
        return { status: FAILED, error: toApiError(error, this.use.logger).message };
      });
      await manager.update(Recalculation, { id: job.id }, { ...progress, steppedAt: new Date() });
      return true;
    });
  }

  private async advance(job: Recalculation): Promise<Partial<Recalculation>> {
    await this.inspectPending(job);
    const ids = await this.use.contentServices.entityIds(job.contentType, job.forumId, job.cursor, PAGE);
    if (ids.length === 0) return { status: COMPLETED, pending: [], total: job.done };

    // Judging first keeps the log free of an inspection for everyone who stays as they are.
    const found = zip(ids, await this.stepsOf(job, ids)).filter(([, steps]) => steps.length > 0);
    for (const [id, steps] of found) for (const step of steps) count(job, id, step);
    const done = job.done + ids.length;
    return {
      cursor: ids.at(-1),
      done,
      total: Math.max(job.total, done),
      changes: job.changes,
      pending: job.dryRun ? [] : found.map(([id]) => id),
    };
  }

  private async stepsOf(
    { forumId, contentType, source }: Recalculation,
    ids: string[],
  ): Promise<StepRecord[][]> {
    const ruleset = await this.use.rulesets.draftOrInForce(forumId, source);
    return Promise.all(
      ids.map(async (entityId) => {
        const submission = newSubmission({ forumId, contentType, entityId, event: EVENT });
        return (await judge(ruleset, submission, { held: () => this.use.criteria.keysOf(submission) })).steps;
      }),
    );
  }

  private async inspectPending({ id, forumId, contentType, pending }: Recalculation): Promise<void> {
    await Promise.all(
      pending.map(async (entityId) => {
        const event = {
          forumId,
          entityId,
          event: EVENT,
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
