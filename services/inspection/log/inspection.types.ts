import 'reflect-metadata';
import { Field, ID, InputType, Int, ObjectType, registerEnumType } from 'type-graphql';
import { connectionOf } from '../../../platform/graphql/connection';

import { Json } from '../../../platform/graphql/scalars';
import { Action, Verdict } from '../judging/judgement.types';
import { type InspectionRow, InspectionStatus } from './inspection.entity';

registerEnumType(InspectionStatus, {
  name: 'InspectionStatus',
  description: 'How far an inspection has got.',
  valuesConfig: {
    PENDING: { description: 'It is stored and waits its turn.' },
    RUNNING: { description: 'It is being evaluated, or its actions are being applied.' },
    COMPLETED: { description: 'It has its verdict, and no action is pending.' },
    FAILED: { description: 'It kept failing and was set aside. Re-inspect the entity to try again.' },
  },
});

@ObjectType({
  simpleResolvers: true,
  description: 'One evaluation of one event, with its trace, verdict and actions.',
})
export class Inspection {
  @Field(() => ID, { description: "The same as its submission's." })
  id!: string;

  @Field(() => InspectionStatus, { description: 'How far it has got.' })
  status!: InspectionStatus;

  @Field(() => Verdict, { nullable: true, description: 'Null until it is reached.' })
  verdict!: string | null;

  @Field(() => [Action], {
    description: 'The actions of the matching live conditionals, in order, each once.',
  })
  actions!: Action[];

  @Field(() => [String], { description: 'The names of the conditionals that matched, shadow ones included.' })
  matchedConditionals!: string[];

  @Field(() => String, { description: 'The content type of its subject.' })
  contentType!: string;

  @Field(() => ID, { description: "The forum's own id for its subject." })
  entityId!: string;

  @Field(() => ID, { nullable: true, description: 'The board that its subject is in now.' })
  boardId!: string | null;

  @Field(() => String, { description: 'What happened: `insert`, `update`, `approve` and so on.' })
  event!: string;

  @Field(() => Int, { description: 'The number of the revision inspected.' })
  revision!: number;

  @Field(() => Boolean, { description: 'Whether someone asked for this event to be inspected again.' })
  reinspection!: boolean;

  @Field(() => Boolean, {
    nullable: true,
    description: "False if the board or the author's groups are not monitored, so that no rule ran.",
  })
  monitored!: boolean | null;

  @Field(() => Int, { nullable: true, description: 'The version of the ruleset that decided it.' })
  rulesetVersion!: number | null;

  @Field(() => Boolean, {
    description:
      'Whether it is the refusal of something that the forum had not saved. Its revision is then 0.',
  })
  screening!: boolean;

  @Field(() => [String], { description: 'The names of the criteria that its subject gained.' })
  criteriaGained!: string[];

  @Field(() => [String], { description: 'The names of the criteria that its subject lost.' })
  criteriaLost!: string[];

  @Field(() => ID, { nullable: true, description: 'The inspection that raised this event.' })
  causeId!: string | null;

  @Field(() => [ID], { description: 'The inspections of the events that it raised in turn.' })
  followUpIds!: string[];

  @Field(() => [String], {
    description: 'Conditionals that kept setting each other off, and were stopped here. Usually empty.',
  })
  loop!: string[];

  @Field(() => Json, {
    nullable: true,
    description: 'The text that was inspected. Null for a content type that has none.',
  })
  data!: object | null;

  @Field(() => Json, { nullable: true, description: 'The text before the edit.' })
  previousData!: object | null;

  @Field(() => Date, { description: "When the event happened, by the forum's account." })
  occurredAt!: string;

  @Field(() => Date, { description: 'When Beadle stored the submission.' })
  receivedAt!: Date;

  @Field(() => Date, { nullable: true, description: 'When it completed or failed.' })
  finishedAt!: Date | null;

  @Field(() => String, {
    nullable: true,
    description: 'Why it failed, or why it is waiting to be tried again.',
  })
  error!: string | null;

  @Field(() => String, {
    nullable: true,
    description: 'In `inspectionUpdated` only: pass it as `after` to resume from this event.',
  })
  streamCursor?: string;

  row!: InspectionRow;
}

export function inspectionOf(row: InspectionRow): Inspection {
  const named = (wanted: string) =>
    row.steps.filter(({ kind }) => kind === wanted).map(({ conditional }) => conditional);
  return {
    ...row,
    row,
    matchedConditionals: row.matched,
    screening: !!row.submission.screening,
    criteriaGained: named('GAIN'),
    criteriaLost: named('LOSS'),
    causeId: row.submission.cause?.inspectionId ?? null,
    followUpIds: row.raised.map(({ id }) => id),
    reinspection: row.submission.repeats !== null,
    monitored: row.verdict === null ? null : row.outlineId !== null,
    data: row.submission.content,
    previousData: row.submission.previous,
    occurredAt: row.submission.occurredAt,
  };
}

export const InspectionConnection = connectionOf(Inspection);

@InputType({ description: 'Narrows inspections. All that is given must hold; in a list, any one.' })
export class InspectionFilter {
  @Field(() => String, { nullable: true, description: 'Such as `post`.' })
  contentType?: string | null;

  @Field(() => [ID], { nullable: true, description: "The forum's own ids of the subjects." })
  entityIds?: string[] | null;

  @Field(() => [ID], { nullable: true, description: 'The boards that the subjects are in.' })
  boardIds?: string[] | null;

  @Field(() => [InspectionStatus], { nullable: true, description: 'The statuses.' })
  statuses?: InspectionStatus[] | null;

  @Field(() => [Verdict], { nullable: true, description: 'The verdicts.' })
  verdicts?: Verdict[] | null;

  @Field(() => [String], { nullable: true, description: 'The events.' })
  events?: string[] | null;

  @Field(() => String, { nullable: true, description: 'The name of a conditional that matched.' })
  conditional?: string | null;

  @Field(() => String, { nullable: true, description: 'The name of an action that was decided on.' })
  action?: string | null;

  @Field(() => Boolean, { nullable: true, description: 'Whether a loop of conditionals was stopped in it.' })
  looped?: boolean | null;

  @Field(() => Date, { nullable: true, description: 'Received at or after this moment.' })
  since?: Date | null;

  @Field(() => Date, { nullable: true, description: 'Received before this moment.' })
  until?: Date | null;
}
