import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import type { Actor } from '../actor';
import type { JsonObject } from '../collections';

/** One thing that a person or a rule did. Each service keeps its own, so that a deed and its entry commit together. */
@Entity('audit_entry')
@Index('audit_by_time', ['forumId', 'at', 'position'])
@Index('audit_by_people', ['forumId', 'at', 'position'], { where: 'actor IS NOT NULL' })
@Index('audit_by_user', ['forumId', 'userId', 'at', 'position'], { where: 'user_id IS NOT NULL' })
@Index('audit_by_board', ['forumId', 'boardId', 'at', 'position'], { where: 'board_id IS NOT NULL' })
export class AuditRow {
  @PrimaryColumn('uuid') id!: string;
  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') forumId!: string;
  /** In whole milliseconds, as a cursor holds it. */
  @Column('timestamptz') at!: Date;
  /** Null for a rule, or for Beadle itself. */
  @Column('jsonb', { nullable: true }) actor!: Actor | null;
  /** The name of the mutation, or of the ruleset's action. */
  @Column('text') action!: string;
  /** A sentence. Erasure leaves it, so it must say nothing of a member. */
  @Column('text') summary!: string;
  @Column('boolean') adminOnly!: boolean;
  @Column('text', { array: true }) conditionals!: string[];
  @Column('text', { nullable: true }) boardId!: string | null;
  /** The member whom it concerns. Erasing them clears this and the columns after it. */
  @Column('text', { nullable: true }) userId!: string | null;
  @Column('text', { nullable: true }) subjectType!: string | null;
  @Column('text', { nullable: true }) subjectId!: string | null;
  @Column('uuid', { nullable: true }) inspectionId!: string | null;
  @Column('jsonb') details!: JsonObject;
}
