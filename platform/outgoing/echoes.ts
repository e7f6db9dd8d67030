import { type EntityManager, In } from 'typeorm';
import { forumKey, groupBy } from '../collections';
import { targetKey } from '../content/effect.entity';
import { rowsWith } from '../database/rows';
import type { Outgoing } from './outgoing';
import { OutgoingRow } from './outgoing.entity';

/** For the arguments of that name. */
export const BY_PERSON = {
  nullable: true,
  description:
    'True if a person did it. Otherwise, if it only repeats what the forum was lately told to do, it is taken for an echo, and leads to nothing.',
};

/** What the forum has lately been told to do to some targets, and so may report back as if it were news. */
export class Echoes {
  private readonly heard: string[] = [];

  private constructor(private readonly byTarget: Map<string, OutgoingRow[]>) {}

  /** With the targets locked. */
  static async on(manager: EntityManager, targets: readonly (readonly [string, string])[]): Promise<Echoes> {
    const recent = { where: 'echo_until > now()', orderBy: 'position' };
    return new Echoes(groupBy(await rowsWith(manager, OutgoingRow, 'target_id', targets, recent), targetKey));
  }

  /** Oldest first, whether or not they have been reported back. */
  told(forumId: string, targetId: string): Outgoing[] {
    return this.rowsOf(forumId, targetId).map(({ delivery }) => delivery);
  }

  /** Whether a report is the echo of a delivery that fits. Each delivery has one. */
  hear(forumId: string, targetId: string, fits: (delivery: Outgoing) => boolean): boolean {
    const row = this.rowsOf(forumId, targetId).find(({ echoed, delivery }) => !echoed && fits(delivery));
    if (row) this.spend(row);
    return !!row;
  }

  /** After real news of a target, a report that fits an older delivery is news again. */
  forget(forumId: string, targetId: string): void {
    for (const row of this.rowsOf(forumId, targetId)) this.spend(row);
  }

  async store(manager: EntityManager): Promise<void> {
    if (this.heard.length > 0) await manager.update(OutgoingRow, { id: In(this.heard) }, { echoed: true });
  }

  private spend(row: OutgoingRow): void {
    if (!row.echoed) this.heard.push(row.id);
    row.echoed = true;
  }

  private rowsOf(forumId: string, targetId: string): OutgoingRow[] {
    return this.byTarget.get(forumKey(forumId, targetId)) ?? [];
  }
}
