import 'reflect-metadata';
import { Field, Int, ObjectType } from 'type-graphql';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { Decision } from '../../../platform/content/decision';
import { Job, JobTable } from '../../../platform/jobs/job.entity';
import {
  BacktestAgreement,
  BacktestChange,
  BacktestConditional,
  BacktestCounts,
  BacktestGap,
  BacktestTreatment,
} from './backtest.types';

@JobTable('backtest')
@Index('backtest_ended', ['steppedAt'], { where: `status <> 'RUNNING'` })
@ObjectType({
  simpleResolvers: true,
  description:
    'A draft run on the log, newest first. Its progress counts inspections, and its results grow as it goes. It is kept for 30 days.',
})
export class Backtest extends Job {
  @Column('text') source!: string;
  @Column('text') contentType!: string;
  /** The positions that are left: from `floor`, and below `cursor`. */
  @Column('bigint') floor!: string;
  @Column('bigint') cursor!: string;
  @Column('int', { nullable: true })
  @Field(() => Int, {
    nullable: true,
    description: 'The version that it is compared with. Null for what was recorded.',
  })
  baselineVersion!: number | null;
  @Column('timestamptz', { nullable: true })
  @Field(() => Date, { nullable: true, description: 'The start of its period.' })
  since!: Date | null;
  @Column('timestamptz', { nullable: true })
  @Field(() => Date, { nullable: true, description: 'The end of its period.' })
  until!: Date | null;
  @Column('jsonb')
  @Field(() => BacktestCounts, { description: 'How many posts it treats differently.' })
  counts!: BacktestCounts;
  @Column('jsonb')
  @Field(() => BacktestAgreement, { description: 'How the draft agrees with moderators.' })
  agreement!: BacktestAgreement;
  @Column('jsonb')
  @Field(() => BacktestAgreement, { description: 'How the baseline does.' })
  baselineAgreement!: BacktestAgreement;
  @Column('jsonb')
  @Field(() => [BacktestConditional], {
    description: "Each of the draft's conditionals on that content type that is not off.",
  })
  conditionals!: BacktestConditional[];
  @Column('jsonb')
  @Field(() => [BacktestGap], { description: 'What it could not know.' })
  gaps!: BacktestGap[];
}

@Entity('backtest_finding')
@Index('backtest_finding_by_entity', ['backtestId', 'entityId'])
@Index('backtest_finding_by_change', ['backtestId', 'change', 'position'])
@ObjectType({
  simpleResolvers: true,
  description:
    'One post that a draft treats differently, at the latest event on which it does so in that way.',
})
export class BacktestFinding {
  @PrimaryColumn('uuid') backtestId!: string;
  /** The inspection's. */
  @PrimaryColumn('bigint') position!: string;
  @Column('uuid') inspectionId!: string;
  @Column('text') entityId!: string;
  @Column('text') @Field(() => BacktestChange, { description: 'How.' }) change!: BacktestChange;
  @Column('text')
  @Field(() => BacktestTreatment, { description: 'By the baseline.' })
  before!: BacktestTreatment;
  @Column('text')
  @Field(() => BacktestTreatment, { description: 'By the draft, as far as that is certain.' })
  after!: BacktestTreatment;
  @Column('text', { array: true })
  @Field(() => [String], { description: "The names of the draft's live conditionals that match." })
  conditionals!: string[];
  @Column('text', { nullable: true })
  @Field(() => Decision, {
    nullable: true,
    description: 'What a moderator made of that text. An undo counts as approval.',
  })
  decision!: Decision | null;
}
