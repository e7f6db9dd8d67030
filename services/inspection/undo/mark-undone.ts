import { type EntityManager, In } from 'typeorm';
import { audit } from '../../../platform/audit/audit';
import { indexBy } from '../../../platform/collections';
import type { UndoResult } from '../../../platform/content/protocol.types';
import { standingCauses } from '../judging/action-records';
import { ActionState } from '../judging/judgement.types';
import { InspectionRow } from '../log/inspection.entity';
import type { Undo } from './undo.entity';
import type { Undoing } from './undoing';

/** Writes into the log, the statistics and the audit log what an undo has taken back. */
export async function markUndone(
  manager: EntityManager,
  { forumId, actor }: Undo,
  results: readonly [Undoing, UndoResult][],
): Promise<void> {
  if (results.length === 0) return;
  const undoneAt = new Date().toISOString();
  const ids = results.map(([{ row }]) => row.id);

  // Read again under a lock, because another undo may have marked the same inspections meanwhile.
  const current = await manager.find(InspectionRow, {
    select: { id: true, actions: true },
    where: { id: In(ids) },
    order: { id: 'ASC' },
    lock: { mode: 'pessimistic_write' },
  });
  const byId = indexBy(current, ({ id }) => id);
  for (const [{ row, index, conditionals }, { note }] of results) {
    const record = byId.get(row.id)?.actions[index];
    if (!record) continue;
    record.undoings = [...(record.undoings ?? []), { actor, undoneAt, conditionals, note }];
    if (standingCauses(record).length === 0) record.state = ActionState.UNDONE;
  }

  const hits = results.flatMap(([{ row, conditionals }]) =>
    conditionals.map((name) => ({ name, position: row.position })),
  );
  await manager.query(
    `UPDATE beadle_inspection.hit SET undone = TRUE FROM jsonb_to_recordset($2) AS taken(name text, position bigint)
     WHERE (hit.forum_id, hit.conditional, hit.position) = ($1, taken.name, taken.position)`,
    [forumId, JSON.stringify(hits)],
  );
  await audit(
    manager,
    ...results
      .filter(([{ row }]) => byId.has(row.id))
      .map(([{ row, record, conditionals }, details]) => ({
        ...{ forumId, actor, conditionals, details: { ...details } },
        action: 'undo',
        summary: `Undid ${record.name}`,
        boardId: row.boardId,
        userId: row.userId,
        subjectType: row.contentType,
        subjectId: row.entityId,
        inspectionId: row.id,
      })),
  );
  // Last, because it takes the lock on the status stream until the commit.
  await manager.query(
    `UPDATE beadle_inspection.inspection AS row SET actions = marked.actions
     FROM jsonb_to_recordset($1) AS marked(id uuid, actions jsonb) WHERE row.id = ANY($2) AND row.id = marked.id`,
    [JSON.stringify(current), ids],
  );
}
