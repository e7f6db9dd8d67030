import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import { personalTable } from '../personal-data/personal-table';
import type { Outgoing } from './outgoing';

/** A delivery that the delivery service has yet to take, or that the forum may yet report back. */
@Entity('outgoing')
@Index('outgoing_awaiting', ['forumId', 'position'], { where: 'NOT taken' })
@Index('outgoing_by_target', ['forumId', 'targetId'], { where: 'echo_until IS NOT NULL' })
@Index('outgoing_by_age', ['echoUntil'], { where: 'taken' })
export class OutgoingRow {
  @PrimaryColumn('uuid') id!: string;
  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') forumId!: string;
  @Column('text') targetId!: string;
  @Column('jsonb') delivery!: Outgoing;
  @Column('boolean', { default: false }) taken!: boolean;
  /** Set once it is known to be bound for the forum. */
  @Column('timestamptz', { nullable: true }) echoUntil!: Date | null;
  @Column('boolean', { default: false }) echoed!: boolean;
}

export const PERSONAL_OUTGOING = personalTable({
  entity: OutgoingRow,
  where: `delivery ->> 'userId' = :userId`,
  busy: 'NOT taken',
});
