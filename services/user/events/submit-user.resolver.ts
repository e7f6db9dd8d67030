import 'reflect-metadata';
import { Args, ArgsType, Ctx, Directive, Field, ID, Int, Mutation, ObjectType, Resolver } from 'type-graphql';
import { checkUserInput, reportOf, UserInput } from '../../../platform/content/user.input';
import { ApiError } from '../../../platform/errors';
import { Allow, FORUM_OR_ADMIN } from '../../../platform/graphql/access';
import { OUTGOING_KEY } from '../../../platform/graphql/entity-reference';
import { checkId } from '../../../platform/limits';
import { BY_PERSON } from '../../../platform/outgoing/echoes';
import type { RequestContext } from '../../../platform/viewer';
import { EVENT_NAME } from '../../../rules/attribute-names';
import { RAISED_EVENTS } from '../user.declaration';
import type { UserEvents } from './user-events';

/** A clock may be off by a time zone. A time up to this far ahead counts as now. */
const CLOCK_TOLERANCE_MS = 86_400_000;

@Directive(OUTGOING_KEY)
@ObjectType({ simpleResolvers: true, description: 'The receipt for one event of a user.' })
export class UserSubmission {
  @Field(() => ID, {
    description: "The submission's id, which its inspection shares. It is not the user's id.",
  })
  id!: string;

  @Field(() => String, { description: 'The event, or `echo` if it only reported a delivery back.' })
  event!: string;

  @Field(() => Boolean, { description: 'True if the key was known, so that this is an earlier receipt.' })
  repeated!: boolean;
}

@ArgsType()
class SubmitUserArgs {
  @Field(() => UserInput, { description: 'The user, with whatever the forum knows of them after the event.' })
  input!: UserInput;

  @Field(() => String, {
    nullable: true,
    description: "`register`, `login`, `like` and so on, or a name of the forum's own. By default, `update`.",
  })
  event?: string | null;

  @Field(() => Int, {
    nullable: true,
    description: 'What it adds to the count of such events: points, posts, seconds. By default, 1.',
  })
  amount?: number | null;

  @Field(() => Date, {
    nullable: true,
    description: 'When it happened, for metrics over a window. By default, now.',
  })
  occurredAt?: Date | null;

  @Field(() => String, {
    nullable: true,
    description: 'Any unique text. A repeat with it returns the first result.',
  })
  idempotencyKey?: string | null;

  @Field(() => Boolean, BY_PERSON)
  byPerson?: boolean | null;
}

@Resolver()
export class SubmitUserResolver {
  constructor(private readonly events: UserEvents) {}

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => UserSubmission, {
    description:
      "Stores a user's facts and one event. Selecting `inspection` waits for what follows from it.",
  })
  submitUser(
    @Args(() => SubmitUserArgs) args: SubmitUserArgs,
    @Ctx() { viewer }: RequestContext,
  ): Promise<UserSubmission> {
    const { input, idempotencyKey, occurredAt } = args;
    const event = args.event ?? 'update';
    checkUserInput('input', input);
    checkId('idempotencyKey', idempotencyKey);
    if (!EVENT_NAME.test(event)) {
      throw new ApiError(
        'BAD_USER_INPUT',
        "An event's name starts with a letter, and has up to 64 letters, digits, dots, hyphens and underscores.",
      );
    }
    if (RAISED_EVENTS.includes(event))
      throw new ApiError(
        'BAD_USER_INPUT',
        `Beadle raises "${event}" itself. Give the forum's event another name.`,
      );
    const now = Date.now();
    if (occurredAt && occurredAt.getTime() > now + CLOCK_TOLERANCE_MS)
      throw new ApiError(
        'BAD_USER_INPUT',
        'occurredAt is more than a day in the future. Check its unit and the clock.',
      );
    return this.events.submit({
      forumId: viewer.forumId,
      entityId: input.id,
      event,
      idempotencyKey,
      amount: args.amount ?? undefined,
      mayEcho: !args.byPerson,
      context: { user: { id: input.id, report: reportOf(input) } },
      ...(occurredAt && { occurredAt: new Date(Math.min(occurredAt.getTime(), now)).toISOString() }),
    });
  }
}
