import { randomInt } from 'node:crypto';
import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import type { Actor } from '../../../platform/actor';
import type { Signals } from '../../../platform/database/signals';

export enum ReviewReason {
  HELD = 'HELD',
  RULE_REPORT = 'RULE_REPORT',
  MEMBER_REPORT = 'MEMBER_REPORT',
  APPEAL = 'APPEAL',
}

/** The most urgent first. */
export enum ReviewUrgency {
  HIGH = 'HIGH',
  NORMAL = 'NORMAL',
  LOW = 'LOW',
}

export const queueTopic = (forumId: string) => `review ${forumId}`;

/** A post that needs a person. It follows from the post and its effects, and changes in their transactions. */
@Entity('review')
@Index('review_by_urgency', ['forumId', 'priority', 'position'])
@Index('review_by_board', ['forumId', 'boardId', 'priority', 'position'])
@Index('review_by_author', ['forumId', 'authorId'])
export class ReviewRow {
  @PrimaryColumn('uuid') forumId!: string;
  /** The post's. */
  @PrimaryColumn('text') id!: string;
  @Generated('increment') @Column('bigint') position!: string;
  @Column('timestamptz') openedAt!: Date;
  @Column('text', { nullable: true }) boardId!: string | null;
  @Column('text') authorId!: string;
  @Column('text', { nullable: true }) threadId!: string | null;
  @Column('text', { array: true }) reasons!: ReviewReason[];
  @Column('text', { array: true }) conditionals!: string[];
  @Column('text') urgency!: ReviewUrgency;
  /** Lowest first. */
  @Column('int') priority!: number;
  @Column('jsonb', { nullable: true }) claimedBy!: Actor | null;
  @Column('timestamptz', { nullable: true }) claimedUntil!: Date | null;
  /** Drawn anew at each change, so that a sum over the queue shows whether anything in it has changed. */
  @Column('int') stamp!: number;
}

export const newStamp = () => randomInt(2 ** 31 - 1);

/** Null once it has lapsed. */
export function claimOn({ claimedBy, claimedUntil }: ReviewRow): { moderator: Actor; until: Date } | null {
  return claimedBy && claimedUntil && claimedUntil > new Date()
    ? { moderator: claimedBy, until: claimedUntil }
    : null;
}

export function announceQueue(signals: Signals, posts: readonly { forumId: string }[]): void {
  for (const forumId of new Set(posts.map((post) => post.forumId))) signals.send(queueTopic(forumId));
}
