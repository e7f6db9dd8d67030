import 'reflect-metadata';
import { Field, ID, InputType, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Column, Index } from 'typeorm';
import { Actor } from '../../../platform/actor';
import { Job, JobTable } from '../../../platform/jobs/job.entity';

export enum UndoOutcome {
  LIFTED = 'LIFTED',
  STANDS = 'STANDS',
  ALREADY_ENDED = 'ALREADY_ENDED',
}
registerEnumType(UndoOutcome, {
  name: 'UndoOutcome',
  description: 'What undoing does to one action.',
  valuesConfig: {
    LIFTED: { description: 'It is no longer in force.' },
    STANDS: {
      description: 'This cause is taken back, but a person or another conditional has done the same.',
    },
    ALREADY_ENDED: { description: 'It had expired or been lifted already.' },
  },
});

@ObjectType({ simpleResolvers: true, description: 'How many actions of one name come to each outcome.' })
export class UndoTally {
  @Field(() => String, { description: 'As the ruleset names it: `softDelete`, `user:warn`.' })
  action!: string;
  @Field(() => Int, { description: 'Those that are lifted.' }) lifted!: number;
  @Field(() => Int, { description: 'Those whose result stands for another cause.' }) stands!: number;
  @Field(() => Int, { description: 'Those that had ended already.' }) alreadyEnded!: number;
}

@ObjectType({ simpleResolvers: true, description: 'What undoing does to one action.' })
export class UndoSample {
  @Field(() => ID, { description: 'The inspection that took it.' }) inspectionId!: string;
  @Field(() => String, { description: 'As the ruleset names it.' }) action!: string;
  @Field(() => UndoOutcome, { description: 'In a word.' }) outcome!: UndoOutcome;
  @Field(() => String, { nullable: true, description: 'What stays, and why.' }) note!: string | null;
}

@JobTable('undo')
@Index('undo_ended', ['steppedAt'], { where: `status <> 'RUNNING'` })
@ObjectType({
  simpleResolvers: true,
  description:
    'The taking back of actions, or a preview of it. Its progress counts inspections. It is kept for 30 days.',
})
export class Undo extends Job {
  @Column('jsonb') @Field(() => Actor, { description: 'Who asked for it.' }) actor!: Actor;
  @Column('boolean')
  @Field(() => Boolean, { description: 'Whether it only says what would happen.' })
  preview!: boolean;
  @Column('uuid', { nullable: true })
  @Field(() => ID, { nullable: true, description: 'The inspection, if it is for one.' })
  inspectionId!: string | null;
  @Column('int', { nullable: true })
  @Field(() => Int, {
    nullable: true,
    description: "The action's place in that inspection, if it is for one.",
  })
  actionIndex!: number | null;
  @Column('text', { nullable: true })
  @Field(() => String, { nullable: true, description: 'The conditional, if it is for one.' })
  conditional!: string | null;
  @Column('timestamptz', { nullable: true })
  @Field(() => Date, { nullable: true, description: 'The start of its period.' })
  since!: Date | null;
  @Column('timestamptz', { nullable: true })
  @Field(() => Date, {
    nullable: true,
    description: 'The end of its period. Pass that of a preview, to undo no more than it showed.',
  })
  until!: Date | null;
  /** The position of the last inspection that has been dealt with. */
  @Column('bigint') cursor!: string;
  @Column('jsonb')
  @Field(() => [UndoTally], { description: 'So far, for each name of an action.' })
  tallies!: UndoTally[];
  @Column('jsonb')
  @Field(() => [UndoSample], { description: 'The first 20 of each outcome.' })
  samples!: UndoSample[];
}

@InputType({ description: 'What to undo: an inspection, one action of it, or a conditional in a period.' })
export class UndoInput {
  @Field(() => ID, { nullable: true, description: 'An inspection.' }) inspectionId?: string | null;
  @Field(() => Int, {
    nullable: true,
    description: "Only the action at this place in the inspection's `actions`, from 0.",
  })
  actionIndex?: number | null;
  @Field(() => String, {
    nullable: true,
    description: "A conditional's name, in force or not. Only an admin may give it.",
  })
  conditional?: string | null;
  @Field(() => Date, {
    nullable: true,
    description: 'With `conditional`, and then required: events received at or after this moment.',
  })
  since?: Date | null;
  @Field(() => Date, {
    nullable: true,
    description: 'With `conditional`: events received before this moment. By default, now.',
  })
  until?: Date | null;
}
