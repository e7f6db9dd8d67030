import 'reflect-metadata';
import { Field, InputType, Int, registerEnumType } from 'type-graphql';
import { DURATION_FORM, durationSeconds } from '../../rules/duration';
import type { ActionSettings } from '../../rules/vocabulary';
import { withoutNulls } from '../collections';
import { ApiError } from '../errors';
import { checkShortText } from '../limits';

// What people decide. It travels with a submission, so it is logged and carried out as a rule's action is.

export enum Decision {
  APPROVE = 'APPROVE',
  HOLD = 'HOLD',
  REMOVE = 'REMOVE',
  SPAM = 'SPAM',
}
registerEnumType(Decision, {
  name: 'Decision',
  description: 'What a person has made of a post. It outranks the rules.',
  valuesConfig: {
    APPROVE: { description: 'Shows it, and shields it from rules and reports until it is edited.' },
    HOLD: { description: 'Hides it, and keeps it in the queue.' },
    REMOVE: { description: 'Removes it. Approving it brings it back.' },
    SPAM: { description: 'Removes it, and records that it is spam.' },
  },
});

/** An action that a person has asked for. Settings that are left out take their defaults. */
export interface Order {
  target: string;
  action: string;
  settings: ActionSettings;
}

/** The values are the names of a user's actions. */
enum SanctionAction {
  WARN = 'warn',
  MODERATE_POSTS = 'moderatePosts',
  SUSPEND = 'suspend',
  BAN = 'ban',
}
registerEnumType(SanctionAction, {
  name: 'SanctionAction',
  description: 'What a moderator can do to a user.',
  valuesConfig: {
    WARN: { description: 'Gives a warning.' },
    MODERATE_POSTS: { description: 'Holds their new posts.' },
    SUSPEND: { description: 'Suspends them.' },
    BAN: { description: 'Bans them.' },
  },
});

const MAX_POINTS = 1_000_000;

@InputType({ description: 'A warning or a sanction that a moderator gives.' })
export class SanctionInput {
  @Field(() => SanctionAction, { description: 'Which.' }) action!: SanctionAction;
  @Field(() => Int, { nullable: true, description: 'For a warning: its points. By default, 1.' })
  points?: number | null;
  @Field(() => String, {
    nullable: true,
    description:
      'How long it lasts, such as `30d`, or `never`. Only a warning may leave it out, and then never expires.',
  })
  expires?: string | null;
  @Field(() => String, { nullable: true, description: 'What the user is told.' }) reason?: string | null;
}

export function orderOf(path: string, { action, points, expires, reason }: SanctionInput): Order {
  const refuse = (problem: string) => new ApiError('BAD_USER_INPUT', `${path}.${problem}.`);
  checkShortText(`${path}.reason`, reason);
  if (durationSeconds(expires ?? (action === SanctionAction.WARN ? 'never' : '')) === undefined)
    throw refuse(`expires must be ${DURATION_FORM}`);
  if (typeof points === 'number' && action !== SanctionAction.WARN)
    throw refuse('points is only for a warning');
  if (typeof points === 'number' && (points < 0 || points > MAX_POINTS))
    throw refuse(`points must be from 0 to ${MAX_POINTS}`);
  const settings = withoutNulls({ points, expires, reason: reason?.trim() || null });
  return { target: 'user', action, settings };
}
