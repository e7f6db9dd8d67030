import 'reflect-metadata';
import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { zip } from '../../../platform/collections';
import { ApiError } from '../../../platform/errors';
import { Allow, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import { type Page, PageArgs } from '../../../platform/graphql/connection';
import { type RequestContext, Role } from '../../../platform/viewer';
import { Post } from '../reading/post.types';
import type { Posts } from '../reading/posts';
import { POST_ID } from '../submitting/submit.resolver';
import { claimOn, type ReviewRow } from './review.entity';
import { ReviewFilter, ReviewItem, ReviewItemConnection } from './review.types';
import type { ReviewQueue } from './review-queue';

@Resolver(() => Post)
export class ReviewResolver {
  constructor(
    private readonly queue: ReviewQueue,
    private readonly posts: Posts,
  ) {}

  @Allow(MODERATOR_OR_ADMIN)
  @Query(() => ReviewItemConnection, {
    description:
      'The posts that need a person in your boards: by urgency, then the most reported, then the longest waiting.',
  })
  async reviewQueue(
    @Arg('filter', () => ReviewFilter, { nullable: true, description: 'Which to list.' })
    filter: ReviewFilter | undefined,
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() context: RequestContext,
  ): Promise<Page<ReviewItem>> {
    const page = await this.queue.page(context.viewer, filter ?? {}, args);
    const items = await Promise.all(page.nodes.map((row) => this.shown(context, row)));
    const edges = zip(page.edges, items).flatMap(([{ cursor }, node]) => (node ? { cursor, node } : []));
    return { ...page, edges, nodes: edges.map(({ node }) => node) };
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => ReviewItem, {
    nullable: true,
    description:
      "Keeps other moderators from deciding on a post for three minutes. Claim it again to renew. It fails as CONFLICT if it is another's, and is null if the post is not in the queue.",
  })
  async claimPost(
    @Arg('id', () => ID, POST_ID) id: string,
    @Ctx() context: RequestContext,
  ): Promise<ReviewItem | null> {
    return this.shown(context, await this.queue.claim(context.viewer, id));
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => ReviewItem, {
    nullable: true,
    description: 'Gives up your claim on a post. Null if the post is not in the queue.',
  })
  async releasePost(
    @Arg('id', () => ID, POST_ID) id: string,
    @Arg('force', () => Boolean, { nullable: true, description: "For an admin: end another's claim too." })
    force: boolean | undefined,
    @Ctx() context: RequestContext,
  ): Promise<ReviewItem | null> {
    if (force && context.viewer.role !== Role.ADMIN)
      throw new ApiError('FORBIDDEN', "Only an admin may end another moderator's claim.");
    return this.shown(context, await this.queue.release(context.viewer, id, !!force));
  }

  @FieldResolver(() => ReviewItem, {
    nullable: true,
    description: "Its place in the review queue. Null if it needs nobody, and for the forum's token.",
  })
  async review(@Root() { id }: Post, @Ctx() context: RequestContext): Promise<ReviewItem | null> {
    return context.viewer.role === Role.FORUM
      ? null
      : this.shown(context, await this.queue.load(context, id));
  }

  /** Null also if the post has been moved or erased since the queue was read. */
  private async shown(context: RequestContext, row: ReviewRow | null): Promise<ReviewItem | null> {
    const post = row && (await this.posts.load(context, row.id));
    if (!row || !post) return null;
    const claim = claimOn(row);
    return {
      ...row,
      post,
      claim: claim && { ...claim, mine: claim.moderator.id === context.viewer.actor.id },
    };
  }
}
