import { Column, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';
import type { Signals } from '../../../platform/database/signals';
import type { InspectionStatus } from '../log/inspection.entity';

/** How long after an event a subscriber can still resume from it. */
export const STREAM_RETENTION_MS = 24 * 3_600_000;

export const statusTopic = (forumId: string) => `statuses ${forumId}`;

export function announceStatuses(signals: Signals, rows: readonly { forumId: string }[]): void {
  for (const forumId of new Set(rows.map((row) => row.forumId))) signals.send(statusTopic(forumId));
}

/**
 * Written by a trigger on `inspection`, under a lock that is held until commit.
 * So positions become visible in order, and a reader who has passed one has missed none before it.
 */
@Entity('status_change')
@Index('status_change_by_forum', ['forumId', 'position'])
export class StatusChange {
  @PrimaryGeneratedColumn('increment', { type: 'bigint' }) position!: string;
  @Column('uuid') forumId!: string;
  @Column('uuid') inspectionId!: string;
  @Column('text') status!: InspectionStatus;
  @Column('timestamptz') changedAt!: Date;
}
