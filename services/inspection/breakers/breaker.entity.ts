import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { BreakerSettings } from '../../../rules/breaker';

/** How long a breaker watches by default, from the last change to its conditional. */
const WATCH_MS = 7 * 86_400_000;

export const breakersTopic = (forumId: string) => `breakers ${forumId}`;

/** There is one for each live conditional of the ruleset in force that removes or bans, unless it is turned off. */
@Entity('breaker')
export class BreakerRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') conditional!: string;
  /** Of the conditional's substance, to tell at the next publish whether it has changed. */
  @Column('text') digest!: string;
  @Column('timestamptz') changedAt!: Date;
  /** Only inspections after this one count. */
  @Column('bigint') sincePosition!: string;
  /** The positions of its latest hits. They are kept here because those in flight are not in the log yet. */
  @Column('jsonb') recentHits!: number[];
  @Column('timestamptz', { nullable: true }) trippedAt!: Date | null;
  @Column('float8', { nullable: true }) trippedShare!: number | null;
}

/** Null if it watches for good. */
export function watchEnd({ changedAt }: BreakerRow, { watches }: BreakerSettings): Date | null {
  return watches === 'always' ? null : new Date(changedAt.getTime() + WATCH_MS);
}

export function isWatching(row: BreakerRow, settings: BreakerSettings): boolean {
  const end = watchEnd(row, settings);
  return !end || end > new Date();
}
