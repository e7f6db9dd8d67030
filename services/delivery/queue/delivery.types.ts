import 'reflect-metadata';
import { Field, ID, InputType, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Actor } from '../../../platform/actor';
import { connectionOf } from '../../../platform/graphql/connection';
import { Json } from '../../../platform/graphql/scalars';
import { DeliveryCause } from '../../../platform/outgoing/outgoing';
import { type DeliveryRow, DeliveryState, typeOf } from './delivery.entity';

registerEnumType(DeliveryState, {
  name: 'DeliveryState',
  description: 'How far a delivery has come.',
  valuesConfig: {
    PENDING: { description: 'It waits, or is being tried.' },
    DELIVERED: { description: 'Its endpoint has taken it.' },
    FAILED: { description: 'It was rejected, or tried too often. It can be resent.' },
    DISMISSED: { description: 'A moderator dropped it, or later events left it with no purpose.' },
  },
});

registerEnumType(DeliveryCause, {
  name: 'DeliveryCause',
  description: 'What brought a delivery about.',
  valuesConfig: {
    RULE: { description: 'A conditional.' },
    MODERATOR: { description: 'A decision or a sanction, or the lifting of one.' },
    UNDO: { description: 'An action was undone.' },
    EXPIRY: { description: 'A warning or a sanction ran out.' },
  },
});

@ObjectType({ simpleResolvers: true, description: 'One thing for a forum, or another endpoint, to do.' })
export class Delivery {
  @Field(() => ID, { description: 'The same at every attempt. Carry out each id once.' }) id!: string;
  @Field(() => String, { description: '`targetType` and `action`, such as `post.softDelete`.' })
  type!: string;
  @Field(() => String, { description: 'The content type that it acts on.' }) targetType!: string;
  @Field(() => ID, { description: "The forum's own id for what it acts on." }) targetId!: string;
  @Field(() => String, { description: 'What to do.' }) action!: string;
  @Field(() => Json, { description: "The action's settings. Their texts may quote users." })
  settings!: DeliveryRow['settings'];
  @Field(() => Date, {
    nullable: true,
    description: 'When a warning or a sanction is now to end, all its causes considered. Null for never.',
  })
  expiresAt!: Date | null;
  @Field(() => String, {
    description:
      'Shared by the deliveries about the same thing on one target: its visibility, its ban, one group or one warning.',
  })
  matter!: string;
  @Field(() => Boolean, { description: 'Whether it takes back an earlier delivery of the same matter.' })
  reversal!: boolean;
  @Field(() => DeliveryCause, { description: 'What brought it about.' }) cause!: DeliveryCause;
  @Field(() => [String], { description: 'The conditionals that asked for the action.' })
  conditionals!: string[];
  @Field(() => Actor, { nullable: true, description: 'The moderator who asked for it.' })
  actor!: Actor | null;
  @Field(() => ID, { nullable: true, description: 'The inspection that explains the action.' })
  inspectionId!: string | null;
  @Field(() => String, { nullable: true, description: 'The content type of `subjectId`.' })
  subjectType!: string | null;
  @Field(() => ID, {
    nullable: true,
    description:
      'What was inspected, such as the post that a warning is for. Null if it was refused unsaved.',
  })
  subjectId!: string | null;
  @Field(() => Date, { description: 'When Beadle decided it.' }) createdAt!: Date;

  @Field(() => String, { description: "Its endpoint's name." }) endpoint!: string;
  @Field(() => DeliveryState, { description: 'How far it has come.' }) state!: DeliveryState;
  @Field(() => Int, { description: 'How often it has been tried since it was queued or resent.' })
  attempts!: number;
  @Field(() => Date, {
    nullable: true,
    description: 'While it is pending: the earliest time of its next attempt.',
  })
  nextAttemptAt!: Date | null;
  @Field(() => String, {
    nullable: true,
    description: "Why it failed, is being retried or was dismissed. It may quote the endpoint's answer.",
  })
  note!: string | null;
  @Field(() => Date, { nullable: true, description: 'When it stopped being pending.' })
  finishedAt!: Date | null;
}

export const DeliveryConnection = connectionOf(Delivery);

export function describeDelivery(row: DeliveryRow): Delivery {
  return { ...row, type: typeOf(row), nextAttemptAt: row.state === DeliveryState.PENDING ? row.dueAt : null };
}

@InputType({ description: 'Which deliveries. All that is given must hold.' })
export class DeliveryFilter {
  @Field(() => [DeliveryState], { nullable: true, description: 'Any of these.' }) states?:
    DeliveryState[] | null;
  @Field(() => String, { nullable: true, description: "The endpoint's name." }) endpoint?: string | null;
  @Field(() => String, { nullable: true, description: 'The content type that they act on.' })
  targetType?: string | null;
  @Field(() => ID, { nullable: true, description: "The forum's own id for what they act on." })
  targetId?: string | null;
  @Field(() => ID, { nullable: true, description: 'The inspection that they follow from.' })
  inspectionId?: string | null;
}

@ObjectType({ simpleResolvers: true, description: 'The deliveries in your boards that have not arrived.' })
export class DeliveryCounts {
  @Field(() => Int, { description: 'How many wait, or are being tried.' }) pending!: number;
  @Field(() => Int, { description: 'How many need a person.' }) failed!: number;
  @Field(() => Date, { nullable: true, description: 'When the oldest pending one was decided.' })
  oldestPendingAt!: Date | null;
  @Field(() => Boolean, { description: 'Whether the forum has an endpoint. Without one it is sent nothing.' })
  connected!: boolean;
}

@ObjectType({ simpleResolvers: true, description: 'What came of resending or dismissing one delivery.' })
export class DeliveryChange {
  @Field(() => ID, { description: 'The id that was given.' }) id!: string;
  @Field(() => Delivery, { nullable: true, description: 'As it is now. Null if it is not in your boards.' })
  delivery!: Delivery | null;
  @Field(() => String, { nullable: true, description: 'Why it was left as it was, if it was.' })
  refusal!: string | null;
}
