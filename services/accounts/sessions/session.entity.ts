import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** One browser, signed in to one account. Only a hash of its cookie's secret is stored. */
@Entity('session')
@Index('session_hash', ['hash'], { unique: true })
@Index('session_by_account', ['accountId'])
@Index('session_by_age', ['createdAt'])
@Index('session_by_use', ['usedAt'])
export class Session {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') accountId!: string;
  @Column('text') hash!: string;
  @Column('timestamptz') createdAt!: Date;
  @Column('timestamptz') usedAt!: Date;
}
