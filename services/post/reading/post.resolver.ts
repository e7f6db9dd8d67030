import 'reflect-metadata';
import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { isActive } from '../../../platform/content/effect.entity';
import type { EffectLedger } from '../../../platform/content/effect-ledger';
import { Note, notesAmong } from '../../../platform/content/notes';
import { Allow, EVERY_ROLE } from '../../../platform/graphql/access';
import { type Page, PageArgs } from '../../../platform/graphql/connection';
import { referTo } from '../../../platform/graphql/entity-reference';
import { checkLimit, LIMITS } from '../../../platform/limits';
import type { RequestContext } from '../../../platform/viewer';
import { APPEAL, MEMBER_REPORT, report } from '../actions/post.actions';
import { Appeal, Post, type PostRevision, PostRevisionConnection, Report } from './post.types';
import type { Posts } from './posts';

@Resolver(() => Post)
export class PostResolver {
  constructor(
    private readonly store: Posts,
    private readonly effects: EffectLedger,
  ) {}

  @Allow(EVERY_ROLE)
  @Query(() => Post, {
    nullable: true,
    description: 'One post. Null if it is not known, or not in your boards.',
  })
  post(
    @Arg('id', () => ID, { description: "The forum's own id." }) id: string,
    @Ctx() context: RequestContext,
  ): Promise<Post | null> {
    return this.store.load(context, id);
  }

  @Allow(EVERY_ROLE)
  @Query(() => [Post], {
    nullable: 'items',
    description: 'Like `post` for each id, in order: the statuses for a page of posts.',
  })
  posts(
    @Arg('ids', () => [ID], { description: `Up to ${LIMITS.pageSize} of the forum's own ids.` })
    ids: string[],
    @Ctx() context: RequestContext,
  ): Promise<(Post | null)[]> {
    checkLimit('The list', ids.length, LIMITS.pageSize, 'ids');
    return Promise.all(ids.map((id) => this.store.load(context, id)));
  }

  @FieldResolver(() => PostRevisionConnection, { description: 'Every text that it has had, newest first.' })
  revisions(
    @Root() post: Post,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: RequestContext,
  ): Promise<Page<PostRevision>> {
    return this.store.revisionsOf(context, post, page);
  }

  @FieldResolver(() => [Report], { description: 'Its reports, oldest first. At most one by a rule is open.' })
  async reports(@Root() post: Post, @Ctx() context: RequestContext): Promise<Report[]> {
    return (await this.effects.historyOf(context, post.id))
      .filter(({ action }) => action === report.name || action === MEMBER_REPORT)
      .map((effect) => ({
        id: effect.id,
        reason: effect.settings.reason as string | null,
        conditionals: effect.conditionals,
        byRule: effect.action === report.name,
        reporter: referTo(effect.settings.reporterId as string | undefined),
        createdAt: effect.createdAt,
        open: isActive(effect),
      }));
  }

  @FieldResolver(() => Appeal, { nullable: true, description: "Its author's latest appeal." })
  async appeal(@Root() post: Post, @Ctx() context: RequestContext): Promise<Appeal | null> {
    const latest = (await this.effects.historyOf(context, post.id)).findLast(
      ({ action }) => action === APPEAL,
    );
    return latest
      ? {
          reason: latest.settings.reason as string | null,
          createdAt: latest.createdAt,
          open: isActive(latest),
        }
      : null;
  }

  @FieldResolver(() => [Note], {
    description: "Moderators' notes on it, oldest first. The forum's token gets none.",
  })
  async notes(@Root() post: Post, @Ctx() context: RequestContext): Promise<Note[]> {
    return notesAmong(await this.effects.historyOf(context, post.id), context.viewer);
  }
}
