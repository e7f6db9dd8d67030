import 'reflect-metadata';
import { Arg, Ctx, FieldResolver, ID, Mutation, Resolver, Root } from 'type-graphql';
import type { DataSource } from 'typeorm';
import { audit } from '../../platform/audit/audit';
import { orderOf, SanctionInput } from '../../platform/content/decision';
import type { EffectLedger } from '../../platform/content/effect-ledger';
import type { EventDraft } from '../../platform/content/event-log';
import type { FactStore } from '../../platform/content/fact-store';
import { checkNote, entryOn, Note, NOTE, notesAmong } from '../../platform/content/notes';
import { insertRows } from '../../platform/database/insert-rows';
import { ApiError } from '../../platform/errors';
import { Allow, MODERATOR_OR_ADMIN } from '../../platform/graphql/access';
import { checkId } from '../../platform/limits';
import type { RequestContext, Viewer } from '../../platform/viewer';
import { RECALCULATE } from '../../rules/events';
import { UserSubmission } from './events/submit-user.resolver';
import type { UserEvents } from './events/user-events';
import { UserEffect, type UserFacts } from './user.entity';
import { User } from './user.types';

const USER_ID = { description: "The forum's own id for the user." };
const BY_A_PERSON = { inspectionId: null, chain: [] };

export function aboutUser({ forumId, actor }: Viewer, userId: string) {
  return { forumId, actor, userId, subjectType: 'user', subjectId: userId };
}

/** What moderators do to a user apart from any post. */
@Resolver(() => User)
export class ModerateUserResolver {
  constructor(
    private readonly users: FactStore<UserFacts>,
    private readonly effects: EffectLedger,
    private readonly events: UserEvents,
    private readonly database: DataSource,
  ) {}

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => UserSubmission, {
    description:
      'Warns, holds, suspends or bans a user. Selecting `inspection` waits for it. A moderator of only some boards does this through `decidePosts`.',
  })
  async sanctionUser(
    @Arg('id', () => ID, USER_ID) id: string,
    @Arg('sanction', () => SanctionInput, { description: 'What they are given.' }) sanction: SanctionInput,
    @Arg('idempotencyKey', () => String, {
      nullable: true,
      description: 'Any unique text. A repeat with it returns the first result.',
    })
    idempotencyKey: string | undefined,
    @Ctx() context: RequestContext,
  ): Promise<UserSubmission> {
    checkId('idempotencyKey', idempotencyKey);
    return this.raise(context, id, {
      event: 'sanction',
      idempotencyKey,
      orders: [orderOf('sanction', sanction)],
    });
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => UserSubmission, {
    description: "Runs every criterion for one user. It needs all of the forum's boards.",
  })
  reinspectUser(
    @Arg('id', () => ID, USER_ID) id: string,
    @Ctx() context: RequestContext,
  ): Promise<UserSubmission> {
    return this.raise(context, id, { event: RECALCULATE });
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => Note, {
    description: 'Adds a note to a user, which every moderator of the forum can read.',
  })
  async addUserNote(
    @Arg('id', () => ID, USER_ID) id: string,
    @Arg('text', () => String, { description: 'Plain text.' }) text: string,
    @Ctx() context: RequestContext,
  ): Promise<Note> {
    checkNote('text', text);
    await this.checkKnown(context, id);
    const { actor, ...about } = aboutUser(context.viewer, id);
    const note = entryOn({ ...about, boardId: null }, { action: NOTE, settings: { text }, actor });
    await this.database.transaction(async (manager) => {
      await insertRows(manager, UserEffect, [note]);
      await audit(manager, {
        ...about,
        actor,
        action: 'addUserNote',
        summary: 'Added a note to the user',
      });
    });
    return { ...note, text, author: actor };
  }

  @FieldResolver(() => [Note], {
    description: "Moderators' notes on the user, oldest first. The forum's token gets none.",
  })
  async notes(@Root() user: User, @Ctx() context: RequestContext): Promise<Note[]> {
    return notesAmong(await this.effects.historyOf(context, user.id), context.viewer);
  }

  private async raise(
    context: RequestContext,
    id: string,
    draft: Pick<EventDraft, 'event' | 'orders' | 'idempotencyKey'>,
  ): Promise<UserSubmission> {
    const { forumId, actor, boardIds } = context.viewer;
    if (boardIds)
      throw new ApiError(
        'FORBIDDEN',
        'A user belongs to the whole forum. With only some boards, decide on one of their posts.',
      );
    await this.checkKnown(context, id);
    return this.events.submit({ ...draft, forumId, entityId: id, actor, cause: BY_A_PERSON });
  }

  private async checkKnown(context: RequestContext, id: string): Promise<void> {
    if (!(await this.users.load(context, id)))
      throw new ApiError('BAD_USER_INPUT', `There is no user with the id ${JSON.stringify(id)}.`);
  }
}
