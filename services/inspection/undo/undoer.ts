import { setTimeout as sleep } from 'node:timers/promises';
import { type EntityManager, MoreThan, type Repository } from 'typeorm';
import { groupBy, zip } from '../../../platform/collections';
import type { UndoResult } from '../../../platform/content/protocol.types';
import { JobStatus } from '../../../platform/jobs/job.entity';
import { Jobs } from '../../../platform/jobs/jobs';
import type { Logger } from '../../../platform/telemetry';
import { keyOf } from '../judging/action-records';
import { InspectionRow } from '../log/inspection.entity';
import { HitRow } from '../log/log-indexes.entity';
import type { ContentServices } from '../pipeline/content-services';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';
import type { Rulesets } from '../rulesets/rulesets';
import { consequencesOf } from './consequences';
import { markUndone } from './mark-undone';
import { type Undo, UndoOutcome } from './undo.entity';
import { type Undoing, undoingsIn } from './undoing';

const PAGE = 200;
const SAMPLES = 20;
const UNDO_EVENT = 'undo';
const TALLIED = { LIFTED: 'lifted', STANDS: 'stands', ALREADY_ENDED: 'alreadyEnded' } as const;

interface Dependencies {
  undos: Repository<Undo>;
  rulesets: Rulesets;
  contentServices: ContentServices;
  logger: Logger;
}

/** Takes back what inspections did. The services that hold the effects decide what that leaves standing. */
export class Undoer {
  readonly jobs: Jobs<Undo>;

  constructor(private readonly use: Dependencies) {
    this.jobs = new Jobs(
      use.undos,
      { name: 'Undoing', advance: (job, manager) => this.advance(job, manager) },
      use.logger,
    );
  }

  /** Whether a conditional of that name is in force, or has a hit in the log. */
  async knows(forumId: string, conditional: string): Promise<boolean> {
    const { compiled } = await this.use.rulesets.inForce(forumId);
    return (
      [...compiled.conditionals, ...compiled.builtIns].some(({ name }) => name === conditional) ||
      this.use.undos.manager.existsBy(HitRow, { forumId, conditional })
    );
  }

  /** The inspections that an undo goes through. */
  inScope(
    job: Pick<Undo, 'forumId' | 'inspectionId' | 'conditional' | 'since' | 'until'>,
    manager = this.use.undos.manager,
  ) {
    const { forumId, inspectionId, conditional, since, until } = job;
    const query = manager.createQueryBuilder(InspectionRow, 'row').where({ forumId });
    if (inspectionId) return query.andWhere({ id: inspectionId });
    return query.andWhere(
      `row.position IN (SELECT position FROM beadle_inspection.hit
        WHERE forum_id = :forumId AND conditional = :conditional AND received_at >= :since AND received_at < :until)`,
      { forumId, conditional, since, until },
    );
  }

  private async advance(job: Undo, manager: EntityManager): Promise<Partial<Undo>> {
    const rows = await this.inScope(job, manager)
      .andWhere({ position: MoreThan(job.cursor) })
      .orderBy('row.position')
      .limit(PAGE)
      .getMany();
    // One that is still acting is waited for, or its actions would land after the undo had passed it.
    const unfinished = rows.findIndex(({ finishedAt }) => !finishedAt);
    const ready = unfinished === -1 ? rows : rows.slice(0, unfinished);
    if (unfinished === 0) await sleep(200);

    const undoings = ready.flatMap((row) => undoingsIn(row, job));
    const { compiled: ruleset } = await this.use.rulesets.inForce(job.forumId);
    const results = await this.withdraw(job, [
      ...undoings,
      ...(await consequencesOf(undoings, ruleset, manager)),
    ]);
    for (const [undoing, result] of results) count(job, undoing, result);
    if (!job.preview) {
      await this.announce(job, undoings, ruleset);
      await markUndone(manager, job, results);
    }

    const done = job.done + ready.length;
    const isLast = unfinished === -1 && rows.length < PAGE;
    return {
      ...{ done, tallies: job.tallies, samples: job.samples },
      cursor: ready.at(-1)?.position ?? job.cursor,
      total: isLast ? done : Math.max(job.total, done),
      status: isLast ? JobStatus.COMPLETED : JobStatus.RUNNING,
    };
  }

  private async withdraw(job: Undo, undoings: readonly Undoing[]): Promise<[Undoing, UndoResult][]> {
    const { id: undoId, forumId, conditional, since, until, preview } = job;
    const scope =
      conditional !== null && since && until
        ? { conditional, since: since.toISOString(), until: until.toISOString() }
        : null;
    const byService = [...groupBy(undoings, ({ record }) => record.targetType)].map(
      async ([contentType, own]) => {
        const requests = own.map(({ row, record, conditionals }) => ({
          ...{ forumId, undoId, conditionals, scope },
          targetId: record.targetId ?? '',
          key: keyOf(row.submission, record),
        }));
        return zip(own, await this.use.contentServices.undo(contentType, requests, preview));
      },
    );
    return (await Promise.all(byService)).flat();
  }

  /** Lets criteria hear of it, once for each target on the page. */
  private async announce(
    { id, forumId, cursor }: Undo,
    undoings: readonly Undoing[],
    compiled: CompiledRuleset,
  ): Promise<void> {
    const isHeard = (contentType: string) =>
      compiled.catalogue.contentType(contentType).events.some(({ name }) => name === UNDO_EVENT) &&
      compiled.planFor(contentType, UNDO_EVENT).outline.length > 0;
    await Promise.all(
      undoings
        .filter(({ record }) => isHeard(record.targetType))
        .map(({ row, record: { targetType: contentType, targetId } }) => {
          const entityId = targetId ?? '';
          const cause = { inspectionId: row.id, chain: [] };
          const idempotencyKey = `${id} ${cursor} ${entityId}`;
          return this.use.contentServices.raise({
            contentType,
            event: { forumId, entityId, event: UNDO_EVENT, idempotencyKey, cause },
          });
        }),
    );
  }
}

function count(
  { tallies, samples }: Undo,
  { row, record: { name: action } }: Undoing,
  { outcome, note }: UndoResult,
): void {
  let tally = tallies.find((each) => each.action === action);
  if (!tally) tallies.push((tally = { action, lifted: 0, stands: 0, alreadyEnded: 0 }));
  tally[TALLIED[outcome]]++;
  if (samples.filter((each) => each.outcome === UndoOutcome[outcome]).length < SAMPLES)
    samples.push({ inspectionId: row.id, action, outcome: UndoOutcome[outcome], note });
}
