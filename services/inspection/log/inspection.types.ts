import 'reflect-metadata';
import { Field, ID, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Actor } from '../../../platform/actor';
import { extended } from '../../../platform/collections';
import { Decision } from '../../../platform/content/decision';
import { connectionOf } from '../../../platform/graphql/connection';
import { Json } from '../../../platform/graphql/scalars';
import { isUndoable } from '../judging/action-records';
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

export enum EntityInspectionStatus {
  NOT_INSPECTED = 'NOT_INSPECTED',
  INSPECTED = 'INSPECTED',
  ACTIONS_TAKEN = 'ACTIONS_TAKEN',
}
registerEnumType(EntityInspectionStatus, {
  name: 'EntityInspectionStatus',
  description: "What inspection has made of an entity: Ad Rem's three status icons.",
  valuesConfig: {
    NOT_INSPECTED: {
      description: 'It is waiting, is not monitored, or its inspection failed or has been pruned.',
    },
    INSPECTED: { description: 'It was inspected, and no action was called for.' },
    ACTIONS_TAKEN: { description: 'It was inspected, and actions were decided on.' },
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

  @Field(() => EntityInspectionStatus, { description: 'Its status icon.' }) outcome!: EntityInspectionStatus;
  @Field(() => Actor, {
    nullable: true,
    description:
      'The moderator who brought the event about in Beadle, by a decision, a sanction or a re-inspection.',
  })
  actor?: Actor;
  @Field(() => Decision, {
    nullable: true,
    description: "If the event is a person's decision, which. With no `actor`, it was taken on the forum.",
  })
  decision?: Decision;
  @Field(() => ID, {
    nullable: true,
    description: "The forum's own id for the user that it is about, or for the author.",
  })
  userId!: string | null;
  @Field(() => [String], {
    description: 'The conditionals whose removals and bans a tripped breaker turned into a hold.',
  })
  heldByBreaker!: string[];
  @Field(() => [Action], {
    description:
      "The moderator's sanction if there is one, then the actions of the matching live conditionals, in order, each once.",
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

  @Field(() => [String], {
    description:
      'The conditionals that were unknown because an outside service gave no answer. They are run again once it does.',
  })
  incomplete!: string[];

  @Field(() => Date, {
    nullable: true,
    description:
      'When that service is next asked. Null once it has answered, a person has decided, a later event has run the criterion, or a week has passed.',
  })
  retryAt!: Date | null;

  @Field(() => ID, { nullable: true, description: 'The inspection that ran those conditionals in the end.' })
  completionId!: string | null;

  @Field(() => ID, {
    nullable: true,
    description: "If it is such a completion: the event's first inspection.",
  })
  completesId!: string | null;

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
  return extended(row, {
    row,
    outcome: outcomeOf(row),
    actor: row.submission.actor,
    decision: row.submission.decision,
    actions: row.actions.map((record) => ({
      undoings: [],
      ...record,
      undoable: isUndoable(record, row.submission),
    })),
    matchedConditionals: row.matched,
    screening: !!row.submission.screening,
    criteriaGained: named('GAIN'),
    criteriaLost: named('LOSS'),
    completesId: row.submission.completes?.id ?? null,
    causeId: row.submission.cause?.inspectionId ?? null,
    followUpIds: row.raised.map(({ id }) => id),
    reinspection: row.submission.repeats !== null,
    monitored: row.verdict === null ? null : row.outlineId !== null,
    data: row.submission.content,
    previousData: row.submission.previous,
    occurredAt: row.submission.occurredAt,
  });
}

function outcomeOf({ finishedAt, actions, status, outlineId }: InspectionRow): EntityInspectionStatus {
  if (finishedAt && actions.length > 0) return EntityInspectionStatus.ACTIONS_TAKEN;
  const ran = status === InspectionStatus.COMPLETED && outlineId !== null;
  return ran ? EntityInspectionStatus.INSPECTED : EntityInspectionStatus.NOT_INSPECTED;
}

export const InspectionConnection = connectionOf(Inspection);
