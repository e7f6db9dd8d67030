import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import type { Submission } from '../../../platform/content/submission';

@Entity('submission')
@Index('submission_key', ['forumId', 'idempotencyKey'], {
  unique: true,
  where: 'idempotency_key IS NOT NULL',
})
@Index('submission_awaiting', ['position'], { where: 'awaiting IS NOT NULL' })
export class SubmissionRow {
  @PrimaryColumn('uuid') id!: string;
  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') forumId!: string;
  @Column('text') postId!: string;
  @Column('text') event!: string;
  @Column('text', { nullable: true }) idempotencyKey!: string | null;
  /** Set on a row that only ties a further key to an earlier submission. */
  @Column('uuid', { nullable: true }) sameAs!: string | null;
  /** What the inspection service needs, until it has taken it. */
  @Column('jsonb', { nullable: true }) awaiting!: Submission | null;
}
