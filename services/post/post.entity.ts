import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import type { Actor } from '../../platform/actor';
import type { Decision } from '../../platform/content/decision';
import { Effect, EffectTable } from '../../platform/content/effect.entity';
import type { AttachmentFacts } from '../../platform/content/submission';
import type { TextFormat } from '../../text/markup/markup';

export enum Visibility {
  VISIBLE = 'VISIBLE',
  UNAPPROVED = 'UNAPPROVED',
  DELETED = 'DELETED',
}

@Entity('revision')
export class RevisionRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') postId!: string;
  @PrimaryColumn('int') number!: number;
  @Column('text') title!: string;
  @Column('text') content!: string;
  @Column('text') format!: TextFormat;
  @Column('jsonb') attachments!: AttachmentFacts[];
  /** Only as the forum reported it. */
  @Column('timestamptz', { nullable: true }) editedAt!: Date | null;
  @Column('timestamptz') receivedAt!: Date;
  /** The submission that stored it. */
  @Column('uuid') submissionId!: string;
}

@Entity('post')
@Index('post_by_author', ['forumId', 'authorId', 'position'])
@Index('post_by_author_and_time', ['forumId', 'authorId', 'createdAt'])
@Index('post_by_thread', ['forumId', 'threadId', 'position'])
@Index('post_by_network', ['forumId', 'network', 'createdAt'], { where: 'network IS NOT NULL' })
export class PostRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') id!: string;
  /** That of the submission that first stored it. */
  @Column('bigint') position!: string;
  @Column('text') authorId!: string;
  @Column('text', { nullable: true }) threadId!: string | null;
  @Column('text', { nullable: true }) boardId!: string | null;
  @Column('boolean') startsThread!: boolean;
  /** The address that it was posted from, or for IPv6 its /64. */
  @Column('text', { nullable: true }) network!: string | null;
  /** The members who have reported it since a moderator last dealt with it. */
  @Column('text', { array: true, default: '{}' }) reporterIds!: string[];
  @Column('timestamptz') createdAt!: Date;
  @Column('int') revision!: number;
  /** The latest that the forum has reported, with new text or without. */
  @Column('timestamptz', { nullable: true }) lastEditedAt!: Date | null;

  /** What moderators last decided, in Beadle or on the forum. */
  @Column('text') decidedVisibility!: Visibility;
  /** The latest revision that they approved or restored. */
  @Column('int') approvedRevision!: number;
  /** The strictest of their decision and the active effects. It is stored so that it can be counted. */
  @Column('text') visibility!: Visibility;
  /** Oldest first, with times in milliseconds, so that a backtest can count posts as they were. */
  @Column('jsonb', { default: [] }) pastVisibility!: { was: Visibility; until: number }[];
  @Column('int', { default: 0 }) decisionCount!: number;
  @Column('jsonb', { nullable: true })
  lastDecision!: {
    decision: Decision;
    revision: number;
    actor: Actor;
    onForum: boolean;
    decidedAt: string;
  } | null;
  /** The latest revision that its author has appealed for. */
  @Column('int', { default: 0 }) appealedRevision!: number;
}

@EffectTable()
@Index('effect_by_reporter', { synchronize: false })
export class PostEffect extends Effect {}
