import { In, IsNull, type Repository } from 'typeorm';
import { sharedLoader } from '../../../platform/async/batching';
import { entityOf, type Submission } from '../../../platform/content/submission';
import { insertRows } from '../../../platform/database/queries';
import { LIVE_SESSIONS, type Signals } from '../../../platform/database/signals';
import type { AssessmentRecord } from '../assessments/readings';
import { InspectionRow, type Logged } from '../log/inspection.entity';
import { statusTopic } from '../stream/status-change.entity';

const TABLE = 'beadle_inspection.inspection';

/** For a claimant that hangs. One that dies loses its claims at once, in `freeOrphans`. */
export const CLAIM_MS = 120_000;

const PROGRESS = [
  'context',
  'status',
  'claimedBy',
  'failures',
  'error',
  'finishedAt',
  'verdict',
  'rulesetVersion',
  'outlineId',
  'trace',
  'matched',
  'hits',
  'heldByBreaker',
  'assessments',
  'actions',
  'steps',
  'loop',
  'raised',
  'incomplete',
  'retryAt',
] as const satisfies (keyof InspectionRow)[];

const firstUnfinishedOf = (row: string) => `
  SELECT id FROM ${TABLE}
  WHERE (forum_id, content_type, entity_id) = (${row}.forum_id, ${row}.content_type, ${row}.entity_id) AND finished_at IS NULL
  ORDER BY position LIMIT 1`;

function rowOf(whole: Submission) {
  const { context, ...submission } = whole;
  const { id, forumId, contentType, entityId, boardId, event, revision, receivedAt } = submission;
  return {
    id,
    forumId,
    contentType,
    entityId,
    boardId,
    event,
    revision,
    userId: entityOf(whole, 'user') ?? null,
    receivedAt: new Date(receivedAt),
    submission,
    context,
  };
}

interface Progress {
  row: InspectionRow;
  dueInMs: number;
}

/** Hands each unfinished inspection to one worker at a time, and one entity's inspections out in order. */
export class Queue {
  private readonly saver = sharedLoader((batch: readonly Progress[]) => this.saveAll(batch));

  constructor(
    private readonly inspections: Repository<InspectionRow>,
    private readonly signals: Signals,
  ) {}

  /** Adding a submission again changes nothing. */
  async add(submissions: readonly Submission[]): Promise<void> {
    const rows = submissions.map(rowOf);
    await insertRows(this.inspections.manager, InspectionRow, rows, 'ignore');
    await this.followMoves(
      submissions.filter(({ event, boardId }) => event !== 'insert' && boardId !== null).map(({ id }) => id),
    );
    await this.honourApprovals(submissions.filter(({ approved }) => approved).map(({ id }) => id));
    this.announce(rows);
  }

  /** It comes with its verdict, and has only its actions left. Revision 0 keeps it apart from the saved ones. */
  async addRefusal(submission: Submission, logged: Logged): Promise<void> {
    const { boardId, storedBoardId = boardId, context } = submission;
    // The log finds an author's name by the context that the row is stored with.
    const { user } = logged.context;
    const named = user && { user: { ...user, report: { ...user.report, name: context.user?.report?.name } } };
    const row = {
      ...rowOf(submission),
      ...logged,
      context: { ...logged.context, ...named },
      boardId: storedBoardId,
      revision: 0,
    };
    await insertRows(this.inspections.manager, InspectionRow, [row], 'ignore');
    this.announce([row]);
  }

  /** At most one for an inspection, and none for one that has been erased meanwhile. */
  async addCompletion(submission: Submission, incompleteId: string, kept: AssessmentRecord[]): Promise<void> {
    await this.inspections.manager.transaction(async (manager) => {
      const open = { id: incompleteId, completionId: IsNull() };
      const { affected } = await manager.update(InspectionRow, open, {
        retryAt: null,
        completionId: submission.id,
      });
      if (!affected) return;
      // The entity may have moved since the submission was drawn up.
      const { forumId, contentType, entityId } = submission;
      const { boardId } = await manager.findOneOrFail(InspectionRow, {
        select: { id: true, boardId: true },
        where: { forumId, contentType, entityId },
        order: { position: 'DESC' },
      });
      await insertRows(manager, InspectionRow, [{ ...rowOf({ ...submission, boardId }), assessments: kept }]);
    });
    this.announce([submission]);
  }

  claimOldest(limit: number): Promise<InspectionRow[]> {
    return this.claim(`id = (${firstUnfinishedOf('due')})`, limit, []);
  }

  /** Claims these, or whatever of the same entities must run before them. */
  claimFor(ids: readonly string[]): Promise<InspectionRow[]> {
    const sameEntity = `id = ANY(ARRAY(
      SELECT (${firstUnfinishedOf('wanted')}) FROM ${TABLE} AS wanted WHERE wanted.id = ANY($3)))`;
    return this.claim(sameEntity, ids.length, [ids]);
  }

  /** False if the claim has been lost, so that nothing was written. */
  save(row: InspectionRow, dueInMs: number): Promise<boolean> {
    return this.saver.load({ row, dueInMs });
  }

  find(ids: readonly string[]): Promise<InspectionRow[]> {
    return this.inspections.findBy({ id: In(ids) });
  }

  async freeOrphans(): Promise<void> {
    await this.inspections.query(`
      UPDATE ${TABLE} SET claimed_by = NULL, due_at = now()
      WHERE id = ANY(ARRAY(
        SELECT id FROM ${TABLE}
        WHERE finished_at IS NULL AND claimed_by NOT IN (${LIVE_SESSIONS})
        FOR UPDATE SKIP LOCKED))`);
  }

  private async claim(condition: string, limit: number, parameters: unknown[]): Promise<InspectionRow[]> {
    const columns = this.inspections.metadata.columns.map(
      (each) => `${each.databaseName} AS "${each.propertyName}"`,
    );
    const rows = await this.inspections.query<InspectionRow[]>(
      `WITH claimed AS (
         UPDATE ${TABLE}
         SET status = 'RUNNING', claims = claims + 1, claimed_by = $1, due_at = now() + interval '${CLAIM_MS} ms'
         WHERE id = ANY(ARRAY(
           SELECT id FROM ${TABLE} AS due
           WHERE finished_at IS NULL AND due_at <= now() AND ${condition}
           ORDER BY position LIMIT $2 FOR UPDATE SKIP LOCKED))
         RETURNING *)
       SELECT ${columns.join()} FROM claimed ORDER BY position`,
      [this.signals.sessionId, limit, ...parameters],
    );
    this.announce(rows);
    return rows;
  }

  private async saveAll(batch: readonly Progress[]): Promise<boolean[]> {
    const columns = this.inspections.metadata.columns.filter(({ propertyName }) =>
      PROGRESS.some((name) => name === propertyName),
    );
    const changes = batch.map(({ row, dueInMs }) => ({
      ...Object.fromEntries(PROGRESS.map((name) => [name, row[name]])),
      id: row.id,
      claims: row.claims,
      dueInMs,
    }));
    const [saved] = await this.inspections.query<[{ id: string }[], number]>(
      `UPDATE ${TABLE} AS row
       SET ${columns.map((each) => `${each.databaseName} = change."${each.propertyName}"`).join()},
           due_at = now() + change."dueInMs" * interval '1 ms'
       FROM jsonb_to_recordset($1) AS change(id uuid, claims int, "dueInMs" int,
         ${columns.map((each) => `"${each.propertyName}" ${String(each.type)}${each.isArray ? '[]' : ''}`).join()})
       WHERE row.id = ANY($2) AND row.id = change.id AND row.claims = change.claims AND row.finished_at IS NULL
       RETURNING row.id`,
      [JSON.stringify(changes), batch.map(({ row }) => row.id)],
    );
    this.announce(batch.map(({ row }) => row));
    const ids = new Set(saved.map(({ id }) => id));
    return batch.map(({ row }) => ids.has(row.id));
  }

  /** An entity's history goes with it to another board, and so to that board's moderators. */
  private async followMoves(ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    await this.inspections.query(
      `UPDATE ${TABLE} AS row SET board_id = latest.board_id
       FROM ${TABLE} AS added, LATERAL (
         SELECT board_id FROM ${TABLE}
         WHERE (forum_id, content_type, entity_id) = (added.forum_id, added.content_type, added.entity_id)
         ORDER BY position DESC LIMIT 1) AS latest
       WHERE added.id = ANY($1) AND row.board_id IS DISTINCT FROM latest.board_id
         AND (row.forum_id, row.content_type, row.entity_id) = (added.forum_id, added.content_type, added.entity_id)`,
      [ids],
    );
  }

  /** A moderator may get to a post before a backlog does. */
  private async honourApprovals(ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    await this.inspections.query(
      `UPDATE ${TABLE} AS row SET submission = jsonb_set(row.submission, '{approved}', 'true')
       FROM ${TABLE} AS approval
       WHERE approval.id = ANY($1) AND row.verdict IS NULL AND row.position < approval.position
         AND (row.forum_id, row.content_type, row.entity_id) = (approval.forum_id, approval.content_type, approval.entity_id)`,
      [ids],
    );
  }

  private announce(rows: readonly { forumId: string }[]): void {
    for (const forumId of new Set(rows.map((row) => row.forumId))) this.signals.send(statusTopic(forumId));
  }
}
