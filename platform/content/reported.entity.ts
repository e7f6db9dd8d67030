import { Column, PrimaryColumn } from 'typeorm';
import type { JsonObject } from '../collections';
import { notOnRecord } from './assessment';
import type { Submission } from './submission';

/** An entity as its forum has described it. What Beadle decided about it is kept apart, as effects. */
export abstract class ReportedEntity<Facts> {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') id!: string;
  @Column('jsonb') facts!: Partial<Facts>;
  /** When each fact was last reported, in milliseconds since 1970. */
  @Column('jsonb') reportedAt!: Partial<Record<keyof Facts, number>>;
  /** When the value of each was last another, likewise. A report that repeats it may be stale. */
  @Column('jsonb', { default: {} }) changedAt!: Partial<Record<keyof Facts, number>>;
  @Column('int') revision!: number;
}

export abstract class ReportedRevision<Facts> {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') entityId!: string;
  @PrimaryColumn('int') number!: number;
  @Column('jsonb') facts!: Partial<Facts>;
  @Column('timestamptz') receivedAt!: Date;
}

/** An entity of which nothing has been reported yet. */
export function blankEntity<Facts>(forumId: string, id: string): ReportedEntity<Facts> {
  return { forumId, id, facts: {}, reportedAt: {}, changedAt: {}, revision: 0 };
}

export const CHANGED_SINCE = notOnRecord(
  'It was not logged then, and the forum has reported another value since.',
);

/**
 * The facts by which an event is judged: those that came with it, and else the stored ones.
 * In a backtest, a stored fact that has changed since is `lost`.
 */
export function factsFor<Facts>(
  { facts, changedAt }: ReportedEntity<Facts>,
  report: JsonObject,
  { past, receivedAt }: Pick<Submission, 'past' | 'receivedAt'>,
): { facts: Partial<Facts>; lost: string[] } {
  const isLost = ([name, time]: [string, unknown]) =>
    Number(time) > Date.parse(receivedAt) && !(name in report);
  return {
    facts: { ...facts, ...report },
    lost: past
      ? Object.entries(changedAt)
          .filter(isLost)
          .map(([name]) => name)
      : [],
  };
}
