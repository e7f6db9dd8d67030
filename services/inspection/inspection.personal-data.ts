import { PERSONAL_AUDIT, personalTable } from '../../platform/personal-data/personal-table';
import { CorrectionRow } from './corrections/correction.entity';
import { HeldCriterionRow } from './criteria/held-criteria';
import { Recalculation } from './criteria/recalculation.entity';
import { InspectionRow } from './log/inspection.entity';
import { SightingRow } from './waves/sighting.entity';

const without = (list: string) => `'${list}', (change -> '${list}') - CAST(:userId AS text)`;

/** From what was logged of their posts before those were moved under their name. */
const beforeMoves = (columns: string) => `
  SELECT ${columns} FROM beadle_inspection.inspection AS own
  JOIN beadle_inspection.inspection AS earlier USING (forum_id, content_type, entity_id)
  WHERE own.forum_id = :forumId AND own.user_id = :userId AND own.revision > 0 AND earlier.position < own.position
    AND earlier.user_id <> :userId`;

export const INSPECTION_PERSONAL_DATA = [
  personalTable({
    entity: SightingRow,
    where: `(author_id, content_type, entity_id) IN (${beforeMoves('earlier.user_id, content_type, entity_id')})`,
  }),
  personalTable({ entity: InspectionRow, where: `id IN (${beforeMoves('earlier.id')})` }),
  // Its hits, words and decision go with it.
  personalTable({
    entity: InspectionRow,
    kind: 'inspection',
    where: 'user_id = :userId',
    busy: 'finished_at IS NULL',
    exported: ({
      id,
      contentType,
      entityId,
      event,
      receivedAt,
      verdict,
      matched,
      submission,
      context,
      assessments,
      actions,
    }) => ({
      ...{ id, contentType, entityId, event, receivedAt, verdict, matched, context, assessments },
      content: submission.content,
      previous: submission.previous,
      facts: submission.facts,
      sender: submission.sender,
      actions: actions.map(({ name, state, settings, conditionals }) => ({
        name,
        state,
        settings,
        conditionals,
      })),
    }),
  }),
  personalTable({
    entity: HeldCriterionRow,
    kind: 'criterion held',
    where: `entity_id = :userId AND content_type = 'user'`,
  }),
  personalTable({
    entity: Recalculation,
    where: `content_type = 'user' AND (cursor = :userId OR :userId = ANY(pending) OR EXISTS (
      SELECT FROM jsonb_array_elements(changes) AS change WHERE ((change -> 'gainedBy') || (change -> 'lostBy')) ? :userId))`,
    busy: `status = 'RUNNING'`,
    clear: `cursor = '', pending = '{}', changes = to_jsonb(ARRAY(
      SELECT change || jsonb_build_object(${without('gainedBy')}, ${without('lostBy')}) FROM jsonb_array_elements(changes) AS change))`,
  }),
  personalTable({
    entity: CorrectionRow,
    kind: 'corrected score',
    where: 'user_id = :userId',
    exported: ({ contentType, entityId, revision, attribute, value, correctedAt }) => ({
      contentType,
      entityId,
      revision,
      attribute,
      value,
      correctedAt,
    }),
  }),
  personalTable({ entity: SightingRow, where: 'author_id = :userId' }),
  PERSONAL_AUDIT,
];
