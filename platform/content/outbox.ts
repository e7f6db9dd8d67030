import {
  Column,
  type EntityManager,
  Generated,
  In,
  IsNull,
  Not,
  PrimaryColumn,
  type Repository,
} from 'typeorm';
import type { Submission } from './submission';

export abstract class OutboxRow {
  @PrimaryColumn('uuid') id!: string;
  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') forumId!: string;
  @Column('text') event!: string;
  @Column('text', { nullable: true }) idempotencyKey!: string | null;
  /** What the inspection service needs, until it has taken it. */
  @Column('jsonb', { nullable: true }) awaiting!: Submission | null;
}

/** The submissions that the inspection service has yet to take. */
export class Outbox {
  constructor(private readonly rows: Repository<OutboxRow>) {}

  async awaiting(limit: number): Promise<Submission[]> {
    const rows = await this.rows.find({
      select: { awaiting: true },
      where: { awaiting: Not(IsNull()) },
      order: { position: 'ASC' },
      take: limit,
    });
    return rows.flatMap(({ awaiting }) => awaiting ?? []);
  }

  async acknowledge(ids: readonly string[]): Promise<void> {
    await this.rows.update({ id: In(ids) }, { awaiting: null });
  }

  /** Take them with the entities locked, so that one entity's submissions commit in their order. */
  async nextPositions(manager: EntityManager, count: number): Promise<string[]> {
    const rows = await manager.query<{ position: string }[]>(
      'SELECT nextval($1) AS position FROM generate_series(1, $2)',
      [`${this.rows.metadata.tablePath}_position_seq`, count],
    );
    return rows.map(({ position }) => position);
  }
}
