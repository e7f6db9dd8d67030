import 'reflect-metadata';
import { Field, ID, ObjectType, registerEnumType } from 'type-graphql';
import { Actor } from '../../../platform/actor';
import { Json } from '../../../platform/graphql/scalars';
import type { ActionSettings } from '../../../rules/vocabulary';

export enum Verdict {
  ALLOW = 'ALLOW',
  HOLD = 'HOLD',
  REMOVE = 'REMOVE',
  BLOCK = 'BLOCK',
}

registerEnumType(Verdict, {
  name: 'Verdict',
  description: 'What should become of the entity: the strongest outcome of the actions.',
  valuesConfig: {
    ALLOW: { description: 'Leave it as it is. Other actions, such as a report, may still have been taken.' },
    HOLD: { description: 'Hide it until a moderator approves it.' },
    REMOVE: { description: 'Delete it in a way that can be undone.' },
    BLOCK: { description: 'Refuse it.' },
  },
});

export enum ActionState {
  PENDING = 'PENDING',
  APPLIED = 'APPLIED',
  SKIPPED = 'SKIPPED',
  FAILED = 'FAILED',
  UNDONE = 'UNDONE',
}

registerEnumType(ActionState, {
  name: 'ActionState',
  description: 'How far an action has got.',
  valuesConfig: {
    PENDING: { description: 'It is decided, and will be applied.' },
    APPLIED: { description: 'It has taken effect in Beadle. The forum should now carry it out.' },
    SKIPPED: { description: 'It is not to be carried out. The note says why.' },
    FAILED: { description: 'It could not be applied. The note says why.' },
    UNDONE: {
      description: 'It was applied, and a person has taken back every cause of it in this inspection.',
    },
  },
});

@ObjectType({
  simpleResolvers: true,
  description: 'One time that a person took back an action, or some of its causes.',
})
export class ActionUndoing {
  @Field(() => Actor, { description: 'Who.' }) actor!: Actor;
  @Field(() => Date, { description: 'When.' }) undoneAt!: string;
  @Field(() => [String], { description: 'The names of the conditionals whose part was taken back.' })
  conditionals!: string[];
  @Field(() => String, { nullable: true, description: 'What stayed, and why.' }) note!: string | null;
}

@ObjectType({ simpleResolvers: true, description: 'One action that an inspection decided on.' })
export class Action {
  @Field(() => String, { description: 'As the ruleset names it: `softDelete`, `user:warn`.' })
  name!: string;

  @Field(() => ActionState, { description: 'How far it has got.' })
  state!: ActionState;

  @Field(() => String, { nullable: true, description: 'Why it was skipped or failed.' })
  note!: string | null;

  @Field(() => String, { description: 'The content type of the entity acted on.' })
  targetType!: string;

  @Field(() => ID, { nullable: true, description: "The forum's own id for that entity, if it gave one." })
  targetId!: string | null;

  @Field(() => Json, { description: 'Its settings by name, defaults included.' })
  settings!: ActionSettings;

  @Field(() => [String], { description: 'The names of the conditionals that asked for it.' })
  conditionals!: string[];
  @Field(() => Actor, { nullable: true, description: 'The moderator who asked for it. Null for a rule.' })
  actor?: Actor;
  @Field(() => Boolean, { description: 'Whether `startUndo` can take it back.' }) undoable!: boolean;
  @Field(() => [ActionUndoing], { description: 'Oldest first. Usually empty.' }) undoings!: ActionUndoing[];
}
