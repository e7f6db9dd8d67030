import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Passage } from '../../../models/passage';
import type { Actor } from '../../../platform/actor';

/** What a person says that one attribute of one revision should have been. */
@Entity('correction')
@Index('correction_by_attribute', ['forumId', 'attribute', 'correctedAt'])
@Index('correction_by_user', ['forumId', 'userId'])
@Index('correction_to_send', ['sendAt'], { where: 'send_at IS NOT NULL' })
export class CorrectionRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') entityId!: string;
  @PrimaryColumn('text') contentType!: string;
  @PrimaryColumn('int') revision!: number;
  /** Without arguments. */
  @PrimaryColumn('text') attribute!: string;
  /** 0 or 1 for a boolean. */
  @Column('float8') value!: number;
  /** It follows from a decision on the entity, and gives way to a value that a moderator has set. */
  @Column('boolean') fromDecision!: boolean;
  /** Null for a decision taken on the forum. */
  @Column('jsonb', { nullable: true }) actor!: Actor | null;
  /** The author. */
  @Column('text', { nullable: true }) userId!: string | null;
  @Column('timestamptz') correctedAt!: Date;

  /** For a local model: the text, which must outlive the log to be learned again. */
  @Column('jsonb', { nullable: true }) passage!: Passage | null;

  /** For a provider: the inspection that asked it. */
  @Column('uuid', { nullable: true }) inspectionId!: string | null;
  /** What the provider answered, or was last told. */
  @Column('float8', { nullable: true }) believed!: number | null;
  /** When to tell it, if that is still to do. */
  @Column('timestamptz', { nullable: true }) sendAt!: Date | null;
}

export type Revision = Pick<CorrectionRow, 'forumId' | 'contentType' | 'entityId' | 'revision'>;

export function revisionOf({ forumId, contentType, entityId, revision }: Revision): Revision {
  return { forumId, contentType, entityId, revision };
}
