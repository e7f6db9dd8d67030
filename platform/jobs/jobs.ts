import { setTimeout as sleep } from 'node:timers/promises';
import type { EntityManager, Repository } from 'typeorm';
import { Worker } from '../async/worker';
import { audit, type Deed } from '../audit/audit';
import { MAY_IDLE } from '../database/data-source';
import { insertRows } from '../database/insert-rows';
import { isUuid } from '../database/queries';
import { isTransient } from '../errors';
import { toApiError } from '../graphql/public-errors';
import type { Logger } from '../telemetry';
import { type Job, JobStatus } from './job.entity';

const { RUNNING, CANCELLED, FAILED } = JobStatus;
/** Starting a job wakes its worker. This is only for one whose replica has gone. */
const LOOK_EVERY_MS = 10_000;
/** A small job is over within this, and its client need not ask again. */
const BRIEF_MS = 2000;
/** An advisory lock goes to whoever has waited for it. The row's lock may go to the next page, again and again. */
const TURN = "hashtext('beadle.job'), hashtext($1)";

interface Work<Row> {
  name: string;
  /** Takes one page, and returns what changes in the job. What it writes with `manager` commits with that. */
  advance(job: Row, manager: EntityManager): Promise<Partial<Row>>;
  /** How long to rest after a page that took so long. */
  restMs?(tookMs: number): Promise<number>;
}

/** Runs one kind of job, taking turns between them. Each page is committed, so any replica can go on after a crash. */
export class Jobs<Row extends Job> {
  readonly worker: Worker;
  private readonly rows: Repository<Job>;

  constructor(
    rows: Repository<Row>,
    private readonly work: Work<Row>,
    private readonly logger: Logger,
  ) {
    this.rows = rows as unknown as Repository<Job>;
    this.worker = new Worker({ name: work.name, everyMs: LOOK_EVERY_MS, step: () => this.step() }, logger);
  }

  /** Stores a job with its audit entries, unless a unique index refuses it. Returns whether it was stored. */
  async start(job: Row, ...deeds: Deed[]): Promise<boolean> {
    const stored = await this.rows.manager.transaction(async (manager) => {
      await insertRows(manager, this.rows.target, [job], 'ignore');
      const exists = await manager.existsBy(this.rows.target, { id: job.id });
      if (exists) await audit(manager, ...deeds);
      return exists;
    });
    this.worker.wake();
    return stored;
  }

  /** The job once it has ended, or as it stands after a moment. */
  async awaitBriefly({ forumId, id }: Row): Promise<Row> {
    for (const deadline = Date.now() + BRIEF_MS; ; await sleep(25)) {
      const job = await this.rows.findOneByOrFail({ forumId, id });
      if (job.status !== RUNNING || Date.now() >= deadline) return job as Row;
    }
  }

  async find(forumId: string, id: string): Promise<Row | null> {
    return isUuid(id) ? ((await this.rows.findOneBy({ forumId, id })) as Row | null) : null;
  }

  /** Waits for the page under way. */
  async cancel(forumId: string, id: string): Promise<Row | null> {
    if (!(await this.find(forumId, id))) return null;
    await this.rows.manager.transaction(async (manager) => {
      await manager.query(`SELECT pg_advisory_xact_lock(${TURN})`, [id]);
      await manager.update(this.rows.target, { id, status: RUNNING }, { status: CANCELLED });
    });
    return this.find(forumId, id);
  }

  /** Takes one page of the job that has waited longest. Returns whether there was one. */
  private async step(): Promise<boolean> {
    if (!(await this.rows.existsBy({ status: RUNNING }))) return false;
    const started = performance.now();
    let id: string | undefined;
    try {
      await this.rows.manager.transaction(async (manager) => {
        const job = await manager.findOne(this.rows.target, {
          where: { status: RUNNING },
          order: { steppedAt: 'ASC' },
          lock: { mode: 'pessimistic_write', onLocked: 'skip_locked' },
        });
        if (!job) return;
        id = job.id;
        const [turn] = await manager.query<{ isFree: boolean }[]>(
          `SELECT pg_try_advisory_xact_lock(${TURN}) AS "isFree"`,
          [id],
        );
        if (!turn?.isFree) return;
        await manager.query(MAY_IDLE);
        const progress: Partial<Job> = await this.work.advance(job as Row, manager);
        await manager.update(this.rows.target, { id }, { ...progress, steppedAt: new Date() });
      });
    } catch (error) {
      if (!id || isTransient(error)) throw error;
      await this.rows.update({ id }, { status: FAILED, error: toApiError(error, this.logger).message });
    }
    await sleep((await this.work.restMs?.(performance.now() - started)) ?? 0);
    return id !== undefined;
  }
}
