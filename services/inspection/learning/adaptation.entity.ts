import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What one model has learned from one forum. Replicas all read these weights, and none learns for itself. */
@Entity('adaptation')
export class AdaptationRow {
  @PrimaryColumn('uuid') forumId!: string;
  /** As `local:spam`. */
  @PrimaryColumn('text') attribute!: string;
  /** Rises each time it learns or is reset. */
  @Column('int', { default: 0 }) version!: number;
  /** Null if it has learned nothing. */
  @Column('bytea', { nullable: true, select: false }) weights!: Buffer | null;
  /** The shipped model that the weights are a correction to. */
  @Column('text', { nullable: true }) baseVersion!: string | null;
  @Column('int', { default: 0 }) lessons!: number;
  @Column('timestamptz', { nullable: true }) learnedAt!: Date | null;

  /** A trigger on `correction` counts these, so that an erasure is unlearned too. */
  @Column('int', { default: 0 }) changes!: number;
  @Column('int', { default: 0 }) changesLearned!: number;
  @Column('timestamptz', { default: () => 'now()' }) dueAt!: Date;
}
