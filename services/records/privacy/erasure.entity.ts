import 'reflect-metadata';
import { Field, ObjectType } from 'type-graphql';
import { Column } from 'typeorm';
import { Job, JobTable } from '../../../platform/jobs/job.entity';

@JobTable('erasure')
@ObjectType({
  simpleResolvers: true,
  description:
    "The erasure of one user's data. Its progress counts rows, and how many there are is known only at the end.",
})
export class Erasure extends Job {
  /** Cleared at the end, as the last trace of them. */
  @Column('text', { nullable: true }) userId!: string | null;
  /** How many times running no service has found anything. */
  @Column('int') quietRounds!: number;
  @Column('text', { array: true })
  @Field(() => [String], {
    description:
      "Plugins' services that hold content and offer no erasure. Their data must be erased by other means.",
  })
  skippedServices!: string[];
}
