import 'reflect-metadata';
import { Arg, Args, ArgsType, Ctx, Field, ID, Mutation, Resolver } from 'type-graphql';
import { zip } from '../../../platform/collections';
import { Decision, orderOf, SanctionInput } from '../../../platform/content/decision';
import { checkNote, Note } from '../../../platform/content/notes';
import { ApiError } from '../../../platform/errors';
import { Allow, FORUM_OR_ADMIN, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import { checkLimit, checkShortText, LIMITS } from '../../../platform/limits';
import type { RequestContext } from '../../../platform/viewer';
import type { Posts } from '../reading/posts';
import type { Receipt } from '../submitting/command';
import type { PostWriter } from '../submitting/post-writer';
import { POST_ID, PostSubmission } from '../submitting/submit.resolver';
import { type DecisionRefusalReason, VERSION } from './refusal';
import { DecisionResult, SeenPost } from './review.types';

@ArgsType()
class DecideArgs {
  @Field(() => [SeenPost], { description: `Up to ${LIMITS.pageSize} posts, in the queue or not.` })
  posts!: SeenPost[];
  @Field(() => Decision, { description: 'What becomes of them.' }) decision!: Decision;
  @Field(() => SanctionInput, { nullable: true, description: 'Given to each of their authors, once.' })
  sanction?: SanctionInput | null;
  @Field(() => String, { nullable: true, description: 'Added to each, for other moderators.' }) note?:
    string | null;
}

@Resolver()
export class DecideResolver {
  constructor(
    private readonly writer: PostWriter,
    private readonly posts: Posts,
  ) {}

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => [DecisionResult], {
    description:
      'Decides on posts, and closes their reports and appeals. One that is claimed by another, or has been decided or edited since it was read, is refused, and the rest go ahead.',
  })
  async decidePosts(
    @Args(() => DecideArgs) { posts, decision, sanction, note }: DecideArgs,
    @Ctx() { viewer }: RequestContext,
  ): Promise<DecisionResult[]> {
    checkLimit('The list', posts.length, LIMITS.pageSize, 'posts');
    checkShortText('note', note);
    const malformed = posts.findIndex(({ reviewVersion }) => !VERSION.test(reviewVersion));
    if (malformed !== -1)
      throw new ApiError(
        'BAD_USER_INPUT',
        `posts[${malformed}].reviewVersion is not one that a post can have. Pass it exactly as it was read.`,
      );

    const review = {
      decision,
      note: note?.trim() ? note : undefined,
      sanction: sanction ? orderOf('sanction', sanction) : undefined,
    };
    const outcomes = await this.writer.attempt(
      posts.map(({ id, reviewVersion: version }) => ({
        kind: 'review',
        viewer,
        postId: id,
        version,
        review,
      })),
    );
    // A context of its own, so that an earlier mutation of the same request leaves no stale post.
    const afterwards = { viewer };
    return Promise.all(
      zip(posts, outcomes).map(async ([{ id }, outcome]) => ({
        postId: id,
        post: await this.posts.load(afterwards, id),
        ...(outcome instanceof ApiError
          ? {
              submission: null,
              refusal: {
                reason: outcome.extensions.reason as DecisionRefusalReason,
                message: outcome.message,
              },
            }
          : { submission: outcome, refusal: null }),
      })),
    );
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => Note, { description: 'Adds a note to a post, for other moderators. It decides nothing.' })
  async addPostNote(
    @Arg('id', () => ID, POST_ID) postId: string,
    @Arg('text', () => String, { description: 'Plain text.' }) text: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Note> {
    checkNote('text', text);
    const { id } = await this.writer.submitOne({ kind: 'note', viewer, postId, text });
    return { id, text, author: viewer.actor, createdAt: new Date() };
  }

  @Allow(FORUM_OR_ADMIN)
  @Mutation(() => PostSubmission, {
    nullable: true,
    description:
      "Passes on an author's appeal for a held or removed post, which puts it in the review queue. Null if this text has been appealed already.",
  })
  async appealPost(
    @Arg('id', () => ID, POST_ID) postId: string,
    @Arg('reason', () => String, { nullable: true, description: 'What the author said.' })
    reason: string | undefined,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Receipt | null> {
    checkShortText('reason', reason);
    const receipt = await this.writer.submitOne({ kind: 'appeal', viewer, postId, reason: reason ?? null });
    return receipt.repeated ? null : receipt;
  }
}
