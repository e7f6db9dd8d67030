import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** A one-time link at which a password is set: an account's first, or one in place of a forgotten one. */
@Entity('invitation')
@Index('invitation_hash', ['hash'], { unique: true })
@Index('invitation_by_expiry', ['expiresAt'])
export class Invitation {
  /** The account's id, so that it has one link at most. The first admin has no account yet, and takes the forum's. */
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') forumId!: string;
  @Column('text') hash!: string;
  @Column('boolean') firstAdmin!: boolean;
  @Column('timestamptz') expiresAt!: Date;
}
