import {
  Allow,
  byIdLoader,
  checkId,
  checkUserInput,
  type EffectLedger,
  entityReference,
  type EventLog,
  FORUM_OR_ADMIN,
  inForum,
  insertRows,
  isActive,
  KEY,
  OUTGOING_KEY,
  reportOf,
  type RequestContext,
  UserInput,
} from 'beadle/plugin';
import {
  Arg,
  Ctx,
  Directive,
  Field,
  FieldResolver,
  ID,
  InputType,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import type { Repository } from 'typeorm';
import { MessageRow } from './message.entity';

const User = entityReference('User');

@InputType({ description: 'A private message as it was sent.' })
class MessageInput {
  @Field(() => ID, { description: "The forum's own id." }) id!: string;
  @Field(() => String, { description: 'Its text, in BBCode.' }) content!: string;
  @Field(() => UserInput, { description: 'Who sent it.' }) author!: UserInput;
  @Field(() => [ID], { description: 'To whom.' }) recipientIds!: string[];
}

@Directive(KEY)
@ObjectType({ description: 'A private message.' })
class Message {
  @Field(() => ID, { description: "The forum's own id." }) id!: string;
  @Field(() => String, { description: 'Its text.' }) content!: string;
  @Field(() => User, { description: 'Who sent it.' }) author!: { id: string };
}

/** The inspection service adds `inspection` to it. */
@Directive(OUTGOING_KEY)
@ObjectType({ description: 'The receipt for a message.' })
class MessageSubmission {
  @Field(() => ID, { description: "The submission's id." }) id!: string;
}

@Resolver(() => Message)
export class MessageResolver {
  private readonly load = byIdLoader((viewer) => inForum(this.messages, viewer));

  constructor(
    private readonly messages: Repository<MessageRow>,
    private readonly outbox: EventLog,
    private readonly effects: EffectLedger,
  ) {}

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => MessageSubmission, {
    description: 'Stores a private message. Sending its id again changes nothing.',
  })
  async submitMessage(
    @Arg('input', () => MessageInput, { description: 'The message.' })
    { id, content, author, recipientIds }: MessageInput,
    @Ctx() { viewer: { forumId } }: RequestContext,
  ): Promise<MessageSubmission | undefined> {
    checkId('input.id', id);
    checkUserInput('input.author', author);
    const sent = {
      forumId,
      entityId: id,
      event: 'insert',
      idempotencyKey: id,
      content: { title: '', content, format: 'BBCODE' as const },
      facts: { recipientCount: recipientIds.length },
      context: { user: { id: author.id, report: reportOf(author) } },
    };
    const [receipt] = await this.outbox.append([sent], (manager) =>
      insertRows(manager, MessageRow, [{ forumId, id, content, authorId: author.id }]),
    );
    return receipt;
  }

  @Allow(FORUM_OR_ADMIN)
  @Query(() => Message, { nullable: true, description: 'One message.' })
  async message(
    @Arg('id', () => ID, { description: "The forum's own id." }) id: string,
    @Ctx() context: RequestContext,
  ): Promise<Message | null> {
    const row = await this.load(context, id);
    return row && { ...row, author: { id: row.authorId } };
  }

  @FieldResolver(() => Boolean, { description: 'Whether a rule has kept it from its recipients.' })
  async withheld(@Root() { id }: Message, @Ctx() context: RequestContext): Promise<boolean> {
    return (await this.effects.historyOf(context, id)).some(
      (effect) => effect.action === 'withhold' && isActive(effect),
    );
  }
}
