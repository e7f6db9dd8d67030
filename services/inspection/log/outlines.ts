import { Column, Entity, PrimaryColumn, type Repository } from 'typeorm';
import { forumKey } from '../../../platform/collections';
import { insertRows } from '../../../platform/database/insert-rows';
import { byIdLoader, inForum } from '../../../platform/database/queries';
import type { EventPlan, Outline } from '../rulesets/compiled-ruleset';

@Entity('outline')
export class OutlineRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') id!: string;
  @Column('jsonb') conditionals!: Outline;
}

/** The part of a trace that inspections share. It is stored, so an old trace does not depend on today's catalogue. */
export class Outlines {
  readonly load = byIdLoader((viewer) => inForum(this.outlines, viewer));
  private readonly stored = new Map<string, Promise<void>>();

  constructor(private readonly outlines: Repository<OutlineRow>) {}

  async ensure(forumId: string, { outlineId: id, outline: conditionals }: EventPlan): Promise<void> {
    const key = forumKey(forumId, id);
    const storing =
      this.stored.get(key) ??
      insertRows(this.outlines.manager, OutlineRow, [{ forumId, id, conditionals }], 'ignore');
    this.stored.set(key, storing);
    try {
      await storing;
    } catch (error) {
      this.stored.delete(key);
      throw error;
    }
  }
}
