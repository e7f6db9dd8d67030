import 'reflect-metadata';
import { Args, Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import { type Page, PageArgs } from '../../../platform/graphql/connection';
import type { RequestContext } from '../../../platform/viewer';
import { type Post, PostConnection, Thread, User } from './post.types';
import type { Posts } from './posts';

@Resolver(() => User)
export class UserPostsResolver {
  constructor(private readonly store: Posts) {}

  @FieldResolver(() => PostConnection, {
    description: "The user's posts in your boards, the last received first.",
  })
  posts(
    @Root('id') id: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: RequestContext,
  ): Promise<Page<Post>> {
    return this.store.of(context, 'author', id, page);
  }
}

@Resolver(() => Thread)
export class ThreadPostsResolver {
  constructor(private readonly store: Posts) {}

  @FieldResolver(() => PostConnection, { description: 'Its posts in your boards, the last received first.' })
  posts(
    @Root('id') id: string,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: RequestContext,
  ): Promise<Page<Post>> {
    return this.store.of(context, 'thread', id, page);
  }
}
