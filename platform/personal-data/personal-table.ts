import type { EntityTarget, ObjectLiteral } from 'typeorm';
import { AuditRow } from '../audit/audit.entity';
import type { Effect } from '../content/effect.entity';

/** Where a service keeps something of a forum's users, and what export and erasure do with it. */
export interface PersonalTable<Row extends ObjectLiteral = ObjectLiteral> {
  entity: EntityTarget<Row>;
  /** SQL on the table's columns, with `:forumId` and `:userId`. The forum is checked already. */
  where: string;
  /** What its rows are called in an export. Without it they are only erased. */
  kind?: string;
  /** What an export shows of a row. By default, all of it. */
  exported?(row: Row): object;
  /** Assignments that clear the user from a row, after which `where` must not hold. Without it the row is deleted. */
  clear?: string;
  /** Rows that are still being worked on, and are waited for. */
  busy?: string;
}

/** Checks `exported` against the entity's rows. */
export function personalTable<Row extends ObjectLiteral>(table: PersonalTable<Row>): PersonalTable {
  return table;
}

export const PERSONAL_AUDIT = personalTable({
  entity: AuditRow,
  kind: 'audit entry',
  where: 'user_id = :userId',
  exported: ({ at, action, summary, conditionals, subjectType, subjectId, details }) => ({
    ...{ at, action, summary, conditionals, subjectType, subjectId, details },
  }),
  clear: `user_id = NULL, subject_type = NULL, subject_id = NULL, inspection_id = NULL, details = '{}'`,
});

/** Without who reported, which is another member's data. */
export function exportedEffect(effect: Effect): object {
  const { targetId, action, conditionals, createdAt, expiresAt, liftedAt } = effect;
  const { reporterId: _reporterId, ...settings } = effect.settings;
  return { targetId, action, settings, conditionals, createdAt, expiresAt, liftedAt };
}
