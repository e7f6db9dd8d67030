import 'reflect-metadata';
import { Field, ID, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

export enum RecalculationStatus {
  RUNNING = 'RUNNING',
  COMPLETED = 'COMPLETED',
  CANCELLED = 'CANCELLED',
  FAILED = 'FAILED',
}

registerEnumType(RecalculationStatus, {
  name: 'RecalculationStatus',
  description: 'How far a recalculation has got.',
  valuesConfig: {
    RUNNING: { description: 'It goes on in the background, also after a restart.' },
    COMPLETED: { description: 'It has been through everyone.' },
    CANCELLED: { description: 'It was stopped. What it had done stands.' },
    FAILED: { description: 'It could not go on. `error` says why.' },
  },
});

@ObjectType({ simpleResolvers: true, description: 'What a recalculation has found for one criterion.' })
export class CriterionChanges {
  @Field(() => String, { description: "The criterion's name." })
  name!: string;

  @Field(() => Int, { description: 'How many gain it.' })
  gained!: number;

  @Field(() => Int, { description: 'How many lose it.' })
  lost!: number;

  @Field(() => [ID], { description: 'The first 20 who gain it.' })
  gainedBy!: string[];

  @Field(() => [ID], { description: 'The first 20 who lose it.' })
  lostBy!: string[];
}

@Entity('recalculation')
@Index('recalculation_running', ['steppedAt'], { where: `status = 'RUNNING'` })
@Index('recalculation_one_at_a_time', ['forumId', 'contentType'], {
  unique: true,
  where: `status = 'RUNNING' AND NOT dry_run`,
})
@ObjectType({ simpleResolvers: true, description: 'One pass of every criterion over every user.' })
export class Recalculation {
  @PrimaryColumn('uuid')
  @Field(() => ID, { description: "Beadle's id for it." })
  id!: string;

  @Column('uuid') forumId!: string;
  @Column('text') contentType!: string;
  /** A draft, for a dry run. */
  @Column('text', { nullable: true }) source!: string | null;
  /** The last entity that has been judged. */
  @Column('text') cursor!: string;
  /** Those that were found to change, and have yet to be inspected. */
  @Column('text', { array: true }) pending!: string[];
  @Column('timestamptz') steppedAt!: Date;

  @Column('boolean')
  @Field(() => Boolean, {
    description: 'Whether it only counts. It then leaves out what the actions would lead to in turn.',
  })
  dryRun!: boolean;

  @Column('text')
  @Field(() => RecalculationStatus, { description: 'How far it has got.' })
  status!: RecalculationStatus;

  @Column('int')
  @Field(() => Int, { description: 'How many there are to go through.' })
  total!: number;

  @Column('int')
  @Field(() => Int, { description: 'How many it has been through.' })
  done!: number;

  @Column('jsonb')
  @Field(() => [CriterionChanges], { description: 'So far, for each criterion that anyone gains or loses.' })
  changes!: CriterionChanges[];

  @Column('text', { nullable: true })
  @Field(() => String, { nullable: true, description: 'Why it failed.' })
  error!: string | null;

  @Column('timestamptz')
  @Field(() => Date, { description: 'When it was started.' })
  startedAt!: Date;
}
