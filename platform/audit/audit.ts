import { randomUUID } from 'node:crypto';
import type { EntityManager } from 'typeorm';
import { insertRows } from '../database/insert-rows';
import { AuditRow } from './audit.entity';

export type Deed = Pick<AuditRow, 'forumId' | 'actor' | 'action' | 'summary'> & Partial<AuditRow>;

/** Call it in the transaction that does the deeds. An entry with a known `id` is not written again. */
export function audit(manager: EntityManager, ...deeds: readonly Deed[]): Promise<void> {
  const at = new Date();
  const rows = deeds.map((deed) => ({
    id: randomUUID(),
    at,
    adminOnly: false,
    conditionals: [],
    details: {},
    ...deed,
  }));
  return insertRows(manager, AuditRow, rows, 'ignore');
}
