import 'reflect-metadata';
import { Field, ID, InputType, Int } from 'type-graphql';
import { type JsonObject, withoutNulls } from '../collections';
import { checkId, checkLimit, checkShortText, LIMITS } from '../limits';
import { checkAddress } from '../network';

/** Shared, because every content type that has an author takes one. */
@InputType({
  description: 'A user as the forum knows them. A fact that is left out or null stays as it was.',
})
export class UserInput {
  @Field(() => ID, { description: "The forum's own id." })
  id!: string;

  @Field(() => String, { nullable: true, description: 'The name shown on the forum.' })
  name?: string | null;

  @Field(() => String, { nullable: true, description: 'The email address.' })
  email?: string | null;

  @Field(() => Boolean, { nullable: true, description: 'Whether the email address has been confirmed.' })
  emailConfirmed?: boolean | null;

  @Field(() => String, {
    nullable: true,
    description: "The profile's website field. Empty if it is not filled in.",
  })
  website?: string | null;

  @Field(() => String, { nullable: true, description: 'The IP address that the user last came from.' })
  lastIp?: string | null;

  @Field(() => String, { nullable: true, description: 'The IP address that the user registered from.' })
  registrationIp?: string | null;

  @Field(() => Date, { nullable: true, description: 'When the user registered.' })
  registeredAt?: Date | null;

  @Field(() => Int, { nullable: true, description: 'How many posts the user has made.' })
  postCount?: number | null;

  @Field(() => Int, { nullable: true, description: 'How many threads the user has started.' })
  threadCount?: number | null;

  @Field(() => Int, { nullable: true, description: 'How many likes the user has given.' })
  likesGiven?: number | null;

  @Field(() => Int, { nullable: true, description: 'How many likes the user has received.' })
  likesReceived?: number | null;

  @Field(() => Int, {
    nullable: true,
    description:
      "The user's warning points on the forum, with those of Beadle's warnings that it has carried out.",
  })
  warningPoints?: number | null;

  @Field(() => Int, { nullable: true, description: 'How many threads the user has opened.' })
  threadsEntered?: number | null;

  @Field(() => Int, { nullable: true, description: 'How many threads the user has posted in.' })
  threadsParticipated?: number | null;

  @Field(() => Int, {
    nullable: true,
    description: "How many of the user's posts were chosen as the best answer.",
  })
  bestAnswers?: number | null;

  @Field(() => Int, { nullable: true, description: 'How many posts the user has read.' })
  postsRead?: number | null;

  @Field(() => Int, { nullable: true, description: 'How long the user has spent on the forum.' })
  secondsSpent?: number | null;

  @Field(() => Int, { nullable: true, description: 'On how many days the user has visited.' })
  daysVisited?: number | null;

  @Field(() => String, {
    nullable: true,
    description: "The profile's text about the user. Empty if there is none.",
  })
  bio?: string | null;

  @Field(() => Boolean, { nullable: true, description: 'Whether the user is suspended on the forum.' })
  suspended?: boolean | null;

  @Field(() => [String], { nullable: true, description: 'All groups that the user is in, by id or by name.' })
  groups?: string[] | null;

  @Field(() => [String], { nullable: true, description: 'All permissions that the user has.' })
  permissions?: string[] | null;
}

export function checkUserInput(path: string, user: UserInput): void {
  checkId(`${path}.id`, user.id);
  checkLimit(`${path}.bio`, user.bio?.length ?? 0, LIMITS.contentLength, 'characters');
  for (const name of ['name', 'email', 'website'] as const) checkShortText(`${path}.${name}`, user[name]);
  for (const name of ['lastIp', 'registrationIp'] as const) checkAddress(`${path}.${name}`, user[name]);
}

/** The facts that were given, as JSON. */
export function reportOf(user: UserInput): JsonObject {
  return withoutNulls({ ...user, id: null, registeredAt: user.registeredAt?.toISOString() });
}
