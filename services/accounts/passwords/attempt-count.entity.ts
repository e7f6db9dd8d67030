import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

/** How many guesses at a password have been made under one allowance, since its window opened. */
@Entity('attempt_count')
@Index('attempt_count_by_expiry', ['expiresAt'])
export class AttemptCount {
  @PrimaryColumn('text') key!: string;
  @Column('integer') attempts!: number;
  @Column('timestamptz') expiresAt!: Date;
}
