import { Column, Entity, PrimaryColumn } from 'typeorm';

/** How many guesses at a password have been made under one allowance, since its window opened. */
@Entity('attempt_count')
export class AttemptCount {
  @PrimaryColumn('text') key!: string;
  @Column('integer') attempts!: number;
  @Column('timestamptz') expiresAt!: Date;
}
