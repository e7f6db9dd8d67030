import { type EntityManager, In, type Repository } from 'typeorm';
import { insertRows } from '../database/insert-rows';
import { deleteBatch } from '../database/pruning';
import { forumsWith } from '../database/queries';
import type { Outgoing } from './outgoing';
import { OutgoingRow } from './outgoing.entity';

/** For this long after a delivery is queued, a report that only repeats it is an echo. */
const ECHO_MS = 24 * 3_600_000;

/** Call it in the transaction that makes the change, with the targets locked, so that each target's come in order. */
export function sendOut(manager: EntityManager, deliveries: readonly Outgoing[]): Promise<void> {
  const rows = deliveries.map((delivery) => {
    const { id, forumId, targetId } = delivery;
    return { id, forumId, targetId, delivery };
  });
  return insertRows(manager, OutgoingRow, rows);
}

/** A content service's deliveries, as the delivery service takes them. */
export class OutgoingTray {
  constructor(private readonly rows: Repository<OutgoingRow>) {}

  /** From each forum in turn, oldest first, so that one forum's backlog delays no other's. */
  async awaiting(limit: number): Promise<Outgoing[]> {
    const table = this.rows.metadata.tablePath;
    const rows = await this.rows.query<Pick<OutgoingRow, 'delivery'>[]>(
      `SELECT delivery FROM (${forumsWith(table, 'NOT taken')}) AS forum, LATERAL (
         SELECT delivery, position, row_number() OVER (ORDER BY position) AS turn FROM (
           SELECT delivery, position FROM ${table} WHERE forum_id = forum.id AND NOT taken
           ORDER BY position LIMIT $1) AS oldest) AS line
       ORDER BY turn, position LIMIT $1`,
      [limit],
    );
    return rows.map(({ delivery }) => delivery);
  }

  async expectEchoes(ids: readonly string[]): Promise<void> {
    await this.rows.update({ id: In(ids) }, { echoUntil: new Date(Date.now() + ECHO_MS) });
  }

  /** Only those that may be echoed stay, and they go once they are too old for that. */
  async acknowledge(ids: readonly string[]): Promise<void> {
    const table = this.rows.metadata.tablePath;
    await this.rows.query(
      `WITH kept AS (UPDATE ${table} SET taken = true WHERE id = ANY($1) AND echo_until IS NOT NULL AND NOT taken)
       DELETE FROM ${table} WHERE id = ANY($1) AND echo_until IS NULL`,
      [ids],
    );
    await this.rows.query(deleteBatch(table, 'taken AND echo_until < now()'));
  }
}
