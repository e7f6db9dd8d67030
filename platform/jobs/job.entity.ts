import 'reflect-metadata';
import { randomUUID } from 'node:crypto';
import { Field, ID, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

export enum JobStatus {
  RUNNING = 'RUNNING',
  COMPLETED = 'COMPLETED',
  CANCELLED = 'CANCELLED',
  FAILED = 'FAILED',
}
registerEnumType(JobStatus, {
  name: 'JobStatus',
  description: 'How far work in the background has got.',
  valuesConfig: {
    RUNNING: { description: 'It goes on, also after a restart.' },
    COMPLETED: { description: 'It has been through everything.' },
    CANCELLED: { description: 'It was stopped. What it had done stands.' },
    FAILED: { description: 'It could not go on. `error` says why.' },
  },
});

/** Work that is done a page at a time. */
@ObjectType({ simpleResolvers: true })
export abstract class Job {
  @PrimaryColumn('uuid') @Field(() => ID, { description: "Beadle's id for it." }) id!: string;
  @Column('uuid') forumId!: string;
  @Column('timestamptz') steppedAt!: Date;
  @Column('text') @Field(() => JobStatus, { description: 'How far it has got.' }) status!: JobStatus;
  @Column('int') @Field(() => Int, { description: 'How many there are to go through.' }) total!: number;
  @Column('int') @Field(() => Int, { description: 'How many it has been through.' }) done!: number;
  @Column('text', { nullable: true })
  @Field(() => String, { nullable: true, description: 'Why it failed.' })
  error!: string | null;
  @Column('timestamptz') @Field(() => Date, { description: 'When it was started.' }) startedAt!: Date;
}

/** Makes a subclass of `Job` a table. */
export function JobTable(name: string): ClassDecorator {
  return (target) => {
    Entity(name)(target);
    Index(`${name}_running`, ['steppedAt'], { where: `status = 'RUNNING'` })(target);
  };
}

export function newJob(forumId: string, total: number): Job {
  const now = new Date();
  return {
    id: randomUUID(),
    forumId,
    status: JobStatus.RUNNING,
    total,
    done: 0,
    error: null,
    startedAt: now,
    steppedAt: now,
  };
}
