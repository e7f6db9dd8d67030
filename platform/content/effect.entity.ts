import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import type { Share } from '../../rules/decision';
import { durationSeconds } from '../../rules/duration';
import type { ActionSettings } from '../../rules/vocabulary';
import type { Actor } from '../actor';
import { forumKey } from '../collections';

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
  /** Set if they did not all ask for the same, or if a later inspection has added one. */
  @Column('jsonb', { nullable: true }) shares!: (Share & { inspectionId?: string })[] | null;
  /** Set if a person asked for it. */
  @Column('jsonb', { nullable: true }) actor!: Actor | null;
  @Column('text') subjectType!: string;
  @Column('text') subjectId!: string;
  @Column('int', { default: 0 }) subjectRevision!: number;
  @Column('text', { nullable: true }) boardId!: string | null;

  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz', { nullable: true }) expiresAt!: Date | null;
  @Column('timestamptz', { nullable: true }) liftedAt!: Date | null;
  /** The effect that ended it. If that one is undone, this one is back. */
  @Column('uuid', { nullable: true }) liftedBy!: string | null;
  /** Each time that a person has taken back some of its causes, or all. */
  @Column('jsonb', { default: [] }) undoings!: { id: string; conditionals: string[]; wasActive: boolean }[];
}

export function expiryOf({ settings, createdAt }: Pick<Effect, 'settings' | 'createdAt'>): Date | null {
  const seconds = durationSeconds(String(settings.expires)) ?? Infinity;
  return Number.isFinite(seconds) ? new Date(createdAt.getTime() + seconds * 1000) : null;
}

/** Whether every cause of it has been taken back. */
export function isUndone({ conditionals, undoings }: Effect): boolean {
  return (
    undoings.length > 0 &&
    conditionals.every((name) => undoings.some((each) => each.conditionals.includes(name)))
  );
}

export function wasActive({ createdAt, liftedAt, expiresAt }: Effect, then: Date): boolean {
  return createdAt <= then && [liftedAt, expiresAt].every((end) => !end || end > then);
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
  };
}

export function targetKey({ forumId, targetId }: Pick<Effect, 'forumId' | 'targetId'>): string {
  return forumKey(forumId, targetId);
}

/** For `rowsWith`. */
export function targetKeys(targets: readonly Pick<Effect, 'forumId' | 'targetId'>[]) {
  return targets.map(({ forumId, targetId }) => [forumId, targetId] as const);
}
