import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import type { Actor } from '../../../platform/actor';
import type { DeliveryCause, Outgoing } from '../../../platform/outgoing/outgoing';

export enum DeliveryState {
  PENDING = 'PENDING',
  DELIVERED = 'DELIVERED',
  FAILED = 'FAILED',
  DISMISSED = 'DISMISSED',
}

/** Those that have not arrived, and still may. */
export const OPEN = [DeliveryState.PENDING, DeliveryState.FAILED];

export const TABLE = 'beadle_delivery.delivery';

/** One action on its way to an endpoint, or the record of how that ended. */
@Entity('delivery')
@Index('delivery_by_forum', ['forumId', 'position'])
@Index('delivery_by_state', ['forumId', 'state', 'position'])
@Index('delivery_by_target', ['forumId', 'targetId', 'position'])
@Index('delivery_by_user', ['forumId', 'userId'], { where: 'user_id IS NOT NULL' })
@Index('delivery_by_inspection', ['inspectionId'], { where: 'inspection_id IS NOT NULL' })
@Index('delivery_due', ['forumId', 'endpoint', 'dueAt'], { where: "state = 'PENDING'" })
@Index('delivery_in_line', ['forumId', 'endpoint', 'targetType', 'targetId', 'position'], {
  where: "state = 'PENDING'",
})
@Index('delivery_claimed', ['claimedBy'], { where: 'claimed_by IS NOT NULL' })
@Index('delivery_by_end', ['finishedAt'], { where: "state IN ('DELIVERED', 'DISMISSED')" })
export class DeliveryRow {
  @PrimaryColumn('uuid') id!: string;
  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') forumId!: string;
  /** By name, so that what waits outlasts a change of the endpoint's kind. */
  @Column('text') endpoint!: string;
  @Column('text') targetType!: string;
  @Column('text') targetId!: string;
  @Column('text') action!: string;
  @Column('jsonb') settings!: Outgoing['settings'];
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
  @Column('text') matter!: string;
  @Column('boolean') reversal!: boolean;
  @Column('boolean') doneOnForum!: boolean;
  @Column('text') cause!: DeliveryCause;
  @Column('text', { array: true }) conditionals!: string[];
  @Column('jsonb', { nullable: true }) actor!: Actor | null;
  @Column('uuid', { nullable: true }) inspectionId!: string | null;
  @Column('text', { nullable: true }) subjectType!: string | null;
  @Column('text', { nullable: true }) subjectId!: string | null;
  @Column('text', { nullable: true }) boardId!: string | null;
  @Column('text', { nullable: true }) userId!: string | null;
  @Column('timestamptz') createdAt!: Date;

  @Column('text') state!: DeliveryState;
  /** Since it was queued or last resent. */
  @Column('int', { default: 0 }) attempts!: number;
  /** While it is being tried: when that attempt counts as lost. */
  @Column('timestamptz', { default: () => 'now()' }) dueAt!: Date;
  /** The PostgreSQL session of the process that is sending it, or `FEED_READER`. */
  @Column('int', { nullable: true }) claimedBy!: number | null;
  @Column('text', { nullable: true }) note!: string | null;
  /** It is certain to have changed nothing: it was refused, or needless, at its only attempt. */
  @Column('boolean', { default: false }) noEffect!: boolean;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
}

export const FEED_READER = 0;

export const typeOf = ({ targetType, action }: Pick<DeliveryRow, 'targetType' | 'action'>) =>
  `${targetType}.${action}`;
