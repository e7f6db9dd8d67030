import 'reflect-metadata';
import { Arg, Ctx, Field, ID, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { ADMIN_ONLY, Allow, EVERY_ROLE } from '../../../platform/graphql/access';
import { type RequestContext, Role } from '../../../platform/viewer';
import { Account } from '../accounts/account.entity';
import type { OwnAccount } from '../accounts/own-account';
import { IssuedToken } from '../tokens/token.types';
import type { Tokens } from '../tokens/tokens';
import { Forum } from './forum.entity';
import { type Forums, requireOperator } from './forums';

@ObjectType({ simpleResolvers: true, description: 'Who is asking.' })
class Viewer {
  @Field(() => Forum, { description: 'The forum whose data the token or account reaches.' })
  forum!: Forum;

  @Field(() => Role, { description: 'What it may do.' })
  role!: string;

  @Field(() => [ID], {
    nullable: true,
    description: 'The boards that a moderator is limited to. Null for all.',
  })
  boardIds!: readonly string[] | null;

  @Field(() => Boolean, { description: 'Whether it may create forums and issue their tokens.' })
  operator!: boolean;

  @Field(() => Account, { nullable: true, description: 'The account that is signed in. Null for a token.' })
  account!: Account | null;
}

@Resolver()
export class ForumResolver {
  constructor(
    private readonly allForums: Forums,
    private readonly tokens: Tokens,
    private readonly own: OwnAccount,
  ) {}

  @Allow(EVERY_ROLE)
  @Query(() => Viewer, { description: 'The forum and the rights of the token or account in use.' })
  async viewer(@Ctx() { viewer }: RequestContext): Promise<Viewer> {
    return {
      ...viewer,
      forum: await this.allForums.administeredBy(viewer),
      account: await this.own.find(viewer),
    };
  }

  @Allow(ADMIN_ONLY)
  @Query(() => [Forum], { description: 'Every forum. Only for the operator.' })
  forums(@Ctx() { viewer }: RequestContext): Promise<Forum[]> {
    requireOperator(viewer, 'list forums');
    return this.allForums.all();
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => IssuedToken, {
    description: 'Creates a forum with its first admin token. Only for the operator.',
  })
  createForum(
    @Arg('name', () => String, { description: 'Lower-case letters, digits, dots, hyphens and underscores.' })
    name: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<IssuedToken> {
    requireOperator(viewer, 'create a forum');
    return this.tokens.issueForNewForum(viewer, name);
  }
}
