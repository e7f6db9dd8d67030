import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** How long a sighting is kept after it was received, and so the longest window. */
export const SIGHTINGS_KEPT_DAYS = 30;

/** One revision of a text, as much as is needed to know it again. */
@Entity('sighting')
@Index('sighting_by_age', ['receivedAt'])
@Index('sighting_by_author', ['forumId', 'authorId'])
export class SightingRow {
  @PrimaryColumn('text') contentType!: string;
  /** Its submission's. */
  @PrimaryColumn('bigint') position!: string;
  @Column('uuid') forumId!: string;
  @Column('text') entityId!: string;
  @Column('text', { nullable: true }) authorId!: string | null;
  @Column('timestamptz') writtenAt!: Date;
  @Column('timestamptz') receivedAt!: Date;
  @Column('bytea', { nullable: true }) fingerprint!: Buffer | null;
  @Column('bigint', { array: true }) keys!: string[];
}

/** The index of sightings, which triggers keep. With the time in it, a look-up reads only its matches in its window. */
@Entity('sighting_key')
export class SightingKeyRow {
  @PrimaryColumn('bigint') key!: string;
  @PrimaryColumn('timestamptz') writtenAt!: Date;
  @PrimaryColumn('bigint') position!: string;
}
