import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import type { ActionSettings } from '../../rules/vocabulary';

/**
 * One action that has taken effect, with its cause. An entity's state follows from its active effects,
 * so an expiry needs no job, and lifting one cause leaves the others standing.
 */
export abstract class Effect {
  @PrimaryColumn('uuid') id!: string;
  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') forumId!: string;
  @Column('text') targetId!: string;
  @Column('text') action!: string;
  @Column('jsonb') settings!: ActionSettings;
  @Column('text') key!: string;
  /** Set if it was done on refusing a text that the forum had not saved. */
  @Column('text', { nullable: true }) fingerprint!: string | null;

  @Column('uuid') inspectionId!: string;
  @Column('text', { array: true }) conditionals!: string[];
  @Column('text') subjectType!: string;
  @Column('text') subjectId!: string;
  @Column('text', { nullable: true }) boardId!: string | null;

  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
  @Column('timestamptz', { nullable: true }) liftedAt!: Date | null;
}

export function isActive({ liftedAt, expiresAt }: Effect): boolean {
  return !liftedAt && (!expiresAt || expiresAt > new Date());
}

/** Makes a subclass of `Effect` its service's table of effects. */
export function EffectTable(): ClassDecorator {
  return (target) => {
    Entity('effect')(target);
    Index('effect_key', ['forumId', 'key'], { unique: true })(target);
    Index('effect_by_target', ['forumId', 'targetId'])(target);
    Index('effect_by_refusal', ['forumId', 'fingerprint'], { where: 'fingerprint IS NOT NULL' })(target);
  };
}
