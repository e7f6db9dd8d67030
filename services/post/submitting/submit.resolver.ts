import 'reflect-metadata';
import {
  Arg,
  Ctx,
  Directive,
  Field,
  FieldResolver,
  ID,
  Mutation,
  ObjectType,
  Resolver,
  Root,
} from 'type-graphql';
import { extended } from '../../../platform/collections';
import { ApiError } from '../../../platform/errors';
import { Allow, EVERY_ROLE, FORUM_OR_ADMIN } from '../../../platform/graphql/access';
import { OUTGOING_KEY } from '../../../platform/graphql/entity-reference';
import { checkId, checkLimit, checkShortText, LIMITS } from '../../../platform/limits';
import { BY_PERSON } from '../../../platform/outgoing/echoes';
import type { RequestContext, Viewer } from '../../../platform/viewer';
import { Post } from '../reading/post.types';
import type { Posts } from '../reading/posts';
import type { Command, Receipt } from './command';
import { checkPostInput, PostEvent, PostInput, requireId } from './post.input';
import type { PostWriter } from './post-writer';

const IDEMPOTENCY_KEY = {
  nullable: true,
  description: 'Any unique text. A repeat with it returns the first result.',
};
export const POST_ID = { description: "The forum's own id for the post." };

@Directive(OUTGOING_KEY)
@ObjectType({
  simpleResolvers: true,
  description: 'The receipt for one event of a post. It is stored for good.',
})
export class PostSubmission {
  @Field(() => ID, {
    description: "The submission's id, which its inspection shares. It is not the post's id.",
  })
  id!: string;

  @Field(() => String, {
    description: 'What Beadle took it for: `insert`, `update`, `move`, `approve` and so on.',
  })
  event!: string;

  @Field(() => Boolean, {
    description:
      'True if the key or the text was known, or it was an echo, so that this is an earlier receipt.',
  })
  repeated!: boolean;
}

@Resolver(() => PostSubmission)
export class SubmitResolver {
  constructor(
    private readonly writer: PostWriter,
    private readonly posts: Posts,
  ) {}

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => PostSubmission, {
    description:
      'Stores a post that the forum has saved. A known id with changed text is an `update`. ' +
      'Selecting `inspection` waits for the verdict; otherwise it is inspected in the background.',
  })
  submitPost(
    @Arg('input', () => PostInput, { description: 'The post.' }) input: PostInput,
    @Arg('idempotencyKey', () => String, IDEMPOTENCY_KEY) idempotencyKey: string | undefined,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Receipt> {
    return this.writer.submitOne(extended(writeCommand(viewer, 'input', input), { idempotencyKey }));
  }

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => [PostSubmission], {
    description: 'Like `submitPost` for each input, in order. All are stored, or none.',
  })
  async submitPosts(
    @Arg('inputs', () => [PostInput], { description: `Up to ${LIMITS.postsPerBatch} posts.` })
    inputs: PostInput[],
    @Arg('idempotencyKeys', () => [String], {
      nullable: true,
      description: 'One for each input, as in `submitPost`.',
    })
    keys: string[] | undefined,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Receipt[]> {
    checkLimit('The batch', inputs.length, LIMITS.postsPerBatch, 'posts');
    if (keys && keys.length !== inputs.length) {
      throw new ApiError(
        'BAD_USER_INPUT',
        `There are ${inputs.length} inputs and ${keys.length} idempotencyKeys. Give one key for each.`,
      );
    }
    keys?.forEach((key, index) => checkId(`idempotencyKeys[${index}]`, key));
    if (inputs.length > 1) await this.writer.refuseIfBehind(viewer.forumId);
    return this.writer.submit(
      inputs.map((input, index) =>
        extended(writeCommand(viewer, `inputs[${index}]`, input), {
          idempotencyKey: keys?.[index],
        }),
      ),
    );
  }

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => PostSubmission, {
    description: "Tells Beadle of the forum's own decision about a post, which outranks the rules.",
  })
  submitPostEvent(
    @Arg('id', () => ID, POST_ID) postId: string,
    @Arg('event', () => PostEvent, { description: 'What was done.' }) event: PostEvent,
    @Arg('idempotencyKey', () => String, IDEMPOTENCY_KEY) idempotencyKey: string | undefined,
    @Arg('byPerson', () => Boolean, BY_PERSON) byPerson: boolean | undefined,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Receipt> {
    return this.writer.submitOne({
      kind: 'decide',
      viewer,
      postId,
      event,
      idempotencyKey,
      byPerson: !!byPerson,
    });
  }

  @Allow(EVERY_ROLE)
  @Mutation(() => PostSubmission, {
    description:
      "Inspects a post's current revision again under the published ruleset. No action is taken twice.",
  })
  reinspectPost(
    @Arg('id', () => ID, POST_ID) postId: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Receipt> {
    return this.writer.submitOne({ kind: 'reinspect', viewer, postId });
  }

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => PostSubmission, {
    nullable: true,
    description:
      "Passes on a member's report. Null if that member has reported the post already, or a moderator has approved or removed its text.",
  })
  async reportPost(
    @Arg('id', () => ID, POST_ID) postId: string,
    @Arg('reporterId', () => ID, { description: "The forum's own id for the member." }) reporterId: string,
    @Arg('reason', () => String, { nullable: true, description: 'What the member said.' })
    reason: string | undefined,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Receipt | null> {
    checkId('reporterId', reporterId);
    checkShortText('reason', reason);
    const receipt = await this.writer.submitOne({
      kind: 'report',
      viewer,
      postId,
      reporterId,
      reason: reason ?? null,
    });
    return receipt.repeated ? null : receipt;
  }

  @FieldResolver(() => Post, { nullable: true, description: 'The post as it was stored, before any action.' })
  post(@Root() { postId }: Receipt, @Ctx() context: RequestContext): Promise<Post | null> {
    return this.posts.load(context, postId);
  }
}

function writeCommand(viewer: Viewer, path: string, input: PostInput): Command & { kind: 'write' } {
  checkPostInput(path, input);
  return { kind: 'write', viewer, postId: requireId(path, input), input };
}
