import { IsNull, type Repository } from 'typeorm';
import { extended, forumKey, groupBy, indexBy } from '../../../platform/collections';
import { entityOf, type Submission } from '../../../platform/content/submission';
import { insertRows } from '../../../platform/database/insert-rows';
import type { Signals } from '../../../platform/database/signals';
import { asJson, commitWith, pipelined } from '../../../platform/database/statements';
import type { AssessmentRecord } from '../assessments/readings';
import { InspectionRow, InspectionStatus, type Logged, UNDECIDED } from '../log/inspection.entity';
import { announceStatuses } from '../stream/status-change.entity';
import type { Sightings } from '../waves/sightings';
import { firstUnfinishedOf, TABLE } from './candidates';
import { CLAIM_ENDS } from './claims';

/** Only the oldest unfinished inspection of an entity can be claimed. */
const ADD = `
  INSERT INTO ${TABLE} (id, forum_id, content_type, entity_id, board_id, event, revision, user_id, received_at,
    length, submission, context, status, claims, claimed_by, due_at)
  SELECT id, "forumId", "contentType", "entityId", "boardId", event, revision, "userId", "receivedAt",
    length, submission, context, CASE WHEN free THEN 'RUNNING' ELSE 'PENDING' END, free::int,
    CASE WHEN free THEN claimant END, CASE WHEN free THEN ${CLAIM_ENDS} ELSE now() END
  FROM (
    SELECT *, claimant IS NOT NULL AND ${firstUnfinishedOf('"forumId"', '"contentType"', '"entityId"')} IS NULL AS free
    FROM jsonb_to_recordset($1) AS given(id uuid, "forumId" uuid, "contentType" text, "entityId" text, "boardId" text,
      event text, revision int, "userId" text, "receivedAt" timestamptz, length int, submission jsonb, context jsonb,
      claimant int)
    OFFSET 0) AS given
  ON CONFLICT DO NOTHING RETURNING id, position, claimed_by AS "claimedBy", due_at AS "dueAt"`;

// Each entity is read once, however many of its edits came together.
export const FOLLOW_MOVES = `
  UPDATE ${TABLE} AS row SET board_id = latest.board_id
  FROM (SELECT DISTINCT forum_id, content_type, entity_id FROM ${TABLE} WHERE id = ANY($1)) AS added, LATERAL (
    SELECT board_id FROM ${TABLE}
    WHERE (forum_id, content_type, entity_id) = (added.forum_id, added.content_type, added.entity_id)
    ORDER BY position DESC LIMIT 1) AS latest
  WHERE row.board_id IS DISTINCT FROM latest.board_id
    AND (row.forum_id, row.content_type, row.entity_id) = (added.forum_id, added.content_type, added.entity_id)`;

export const HONOUR_APPROVALS = `
  UPDATE ${TABLE} AS row SET submission = jsonb_set(row.submission, '{approved}', 'true')
  FROM (
    SELECT forum_id, content_type, entity_id, max(position) AS position FROM ${TABLE}
    WHERE id = ANY($1) GROUP BY 1, 2, 3) AS approval
  WHERE row.verdict IS NULL AND row.position < approval.position
    AND (row.forum_id, row.content_type, row.entity_id) = (approval.forum_id, approval.content_type, approval.entity_id)`;

type Added = Pick<InspectionRow, 'id' | 'position' | 'claimedBy' | 'dueAt'>;

const JUST_CLAIMED = {
  ...UNDECIDED,
  status: InspectionStatus.RUNNING,
  claims: 1,
  abandoned: 0,
  failures: 0,
  error: null,
};

const lengthOf = (text: Submission['content']) => (text ? text.title.length + text.content.length : 0);
const entityKey = ({ forumId, entityId }: Submission) => forumKey(forumId, entityId);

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
    length: lengthOf(whole.content) + lengthOf(whole.previous),
    submission,
    context,
  };
}

/** Puts inspections in the queue. `Claims` hands them out. */
export class Queue {
  constructor(
    private readonly inspections: Repository<InspectionRow>,
    private readonly sightings: Sightings,
    private readonly signals: Signals,
  ) {}

  /** Adding a submission again changes nothing. `atOnce` claims those that need not wait for another. */
  async add(
    submissions: readonly Submission[],
    atOnce: boolean,
  ): Promise<{ claimed: InspectionRow[]; waiting: number }> {
    const byEntity = groupBy(submissions, entityKey);
    const rows = submissions.map((submission) => {
      const isAlone = byEntity.get(entityKey(submission))?.length === 1;
      return extended(rowOf(submission), { claimant: atOnce && isAlone ? this.signals.sessionId : null });
    });
    const added = await pipelined(this.inspections.manager.dataSource, async (manager) => {
      // With them, so that posts which arrive together count each other.
      await this.sightings.record(manager, submissions);
      return commitWith<Added>(manager, ADD, [asJson(rows)]);
    });
    announceStatuses(this.signals, rows);

    const byId = indexBy(added, ({ id }) => id);
    const claimed = rows.flatMap(({ claimant, ...row }) => {
      const stored = byId.get(row.id);
      return stored?.claimedBy ? extended(JUST_CLAIMED, extended(row, stored)) : [];
    });
    await this.followUp(submissions);
    return { claimed, waiting: byId.size - claimed.length };
  }

  /** For one that could not be added. It is logged without whatever may have been at fault. */
  async addFailure(submission: Submission, error: string): Promise<void> {
    const context = Object.fromEntries(
      Object.entries(submission.context).map(([type, { id }]) => [type, { id }]),
    );
    const row = {
      ...rowOf({ ...submission, context, content: null, previous: null, facts: {}, sender: undefined }),
      ...{ status: InspectionStatus.FAILED, error, finishedAt: new Date() },
    };
    await insertRows(this.inspections.manager, InspectionRow, [row], 'ignore');
    announceStatuses(this.signals, [row]);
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
    announceStatuses(this.signals, [row]);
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
    announceStatuses(this.signals, [submission]);
  }

  private async followUp(submissions: readonly Submission[]): Promise<void> {
    await this.followMoves(
      submissions.filter(({ event, boardId }) => event !== 'insert' && boardId !== null).map(({ id }) => id),
    );
    await this.honourApprovals(submissions.filter(({ approved }) => approved).map(({ id }) => id));
  }

  /** An entity's history goes with it to another board, and so to that board's moderators. */
  private async followMoves(ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    await this.inspections.query(FOLLOW_MOVES, [ids]);
  }

  /** A moderator may get to a post before a backlog does. */
  private async honourApprovals(ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    await this.inspections.query(HONOUR_APPROVALS, [ids]);
  }
}
