import 'reflect-metadata';
import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { ADMIN_ONLY, Allow, SERVICES_ONLY } from '../../../platform/graphql/access';
import { type Page, PageArgs } from '../../../platform/graphql/connection';
import { Json } from '../../../platform/graphql/scalars';
import type { RequestContext, Viewer } from '../../../platform/viewer';
import { Token } from './token.entity';
import { IssuedToken, OTHER_FORUM, TokenConnection, TokenInput } from './token.types';
import type { Tokens } from './tokens';

@Resolver()
export class TokenResolver {
  constructor(private readonly store: Tokens) {}

  @Allow(ADMIN_ONLY)
  @Query(() => TokenConnection, { description: "The forum's tokens, newest first, revoked ones included." })
  tokens(
    @Arg('forum', () => String, { nullable: true, description: OTHER_FORUM }) forum: string | undefined,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Page<Token>> {
    return this.store.list(viewer, forum, page);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => IssuedToken, { description: 'Issues a token.' })
  createToken(
    @Arg('input', () => TokenInput, { description: 'Its rights.' }) input: TokenInput,
    @Ctx() { viewer }: RequestContext,
  ): Promise<IssuedToken> {
    return this.store.issue(viewer, input);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Token, { description: 'Revokes a token. By the time this answers, no replica accepts it.' })
  revokeToken(
    @Arg('id', () => ID, { description: "The token's id, not its secret." }) id: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Token> {
    return this.store.revoke(viewer, id);
  }

  @Allow(SERVICES_ONLY)
  @Query(() => [Json], { nullable: 'items', description: 'The viewer for each secret, or null.' })
  authenticate(@Arg('secrets', () => [String]) secrets: string[]): Promise<(Viewer | null)[]> {
    return this.store.authenticate(secrets);
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => String, {
    nullable: true,
    description: "Sets up the operator's token. Returns it if it is new.",
  })
  ensureOperator(@Arg('secret', () => String, { nullable: true }) secret?: string): Promise<string | null> {
    return this.store.ensureOperator(secret);
  }
}
