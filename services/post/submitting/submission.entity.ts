import { Column, Entity, Index } from 'typeorm';
import { OutboxRow } from '../../../platform/content/outbox';

@Entity('submission')
@Index('submission_key', ['forumId', 'idempotencyKey'], {
  unique: true,
  where: 'idempotency_key IS NOT NULL',
})
@Index('submission_awaiting', ['forumId', 'position'], { where: 'awaiting IS NOT NULL' })
export class SubmissionRow extends OutboxRow {
  @Column('text') postId!: string;
  /** Set on a row that only ties a further key to an earlier submission. */
  @Column('uuid', { nullable: true }) sameAs!: string | null;
}
