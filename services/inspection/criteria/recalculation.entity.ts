import 'reflect-metadata';
import { Field, ID, Int, ObjectType } from 'type-graphql';
import { Column, Index } from 'typeorm';
import { Job, JobTable } from '../../../platform/jobs/job.entity';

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

@JobTable('recalculation')
@Index('recalculation_ended', ['steppedAt'], { where: `status <> 'RUNNING'` })
@Index('recalculation_one_at_a_time', ['forumId', 'contentType'], {
  unique: true,
  where: `status = 'RUNNING' AND NOT dry_run`,
})
@ObjectType({ simpleResolvers: true, description: 'One pass of every criterion over every user.' })
export class Recalculation extends Job {
  @Column('text') contentType!: string;
  /** A draft, for a dry run. */
  @Column('text', { nullable: true }) source!: string | null;
  /** The last entity that has been judged. */
  @Column('text') cursor!: string;
  /** Those that were found to change, and have yet to be inspected. */
  @Column('text', { array: true }) pending!: string[];

  @Column('boolean')
  @Field(() => Boolean, {
    description: 'Whether it only counts. It then leaves out what the actions would lead to in turn.',
  })
  dryRun!: boolean;

  @Column('jsonb')
  @Field(() => [CriterionChanges], { description: 'So far, for each criterion that anyone gains or loses.' })
  changes!: CriterionChanges[];
}
