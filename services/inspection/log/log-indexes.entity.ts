import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Decision } from '../../../platform/content/decision';

// Triggers on `inspection` fill and empty these tables, so they cost no round trip and are never out of step.

/** One conditional's match, or a criterion's gain or loss, in one inspection. */
@Entity('hit')
@Index('hit_by_time', ['forumId', 'conditional', 'receivedAt'])
export class HitRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') conditional!: string;
  /** The inspection's. */
  @PrimaryColumn('bigint') position!: string;
  @Column('timestamptz') receivedAt!: Date;
  @Column('text') contentType!: string;
  @Column('text') entityId!: string;
  @Column('int') revision!: number;
  @Column('text', { nullable: true }) boardId!: string | null;
  /** False in a re-inspection, and for a criterion that was lost or only kept. */
  @Column('boolean') counted!: boolean;
  @Column('boolean', { default: false }) undone!: boolean;
}

/** The latest decision that a person has taken on one revision. */
@Entity('decision')
export class DecisionRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') contentType!: string;
  @PrimaryColumn('text') entityId!: string;
  @PrimaryColumn('int') revision!: number;
  @Column('text') decision!: Decision;
  /** That of the inspection that it came with. */
  @Column('bigint') position!: string;
}

/** For searching. It is apart from the inspection, whose every update would otherwise index its words again. */
@Entity('inspection_words')
@Index('inspection_words_index', ['words'], { type: 'gin' })
export class WordsRow {
  @PrimaryColumn('bigint') position!: string;
  @Column('uuid') forumId!: string;
  @Column('tsvector') words!: string;
}
