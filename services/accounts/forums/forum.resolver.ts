import 'reflect-metadata';
import { Arg, Ctx, Field, ID, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { ADMIN_ONLY, Allow, EVERY_ROLE } from '../../../platform/graphql/access';
import { type RequestContext, Role } from '../../../platform/viewer';
import { IssuedToken } from '../tokens/token.types';
import type { Tokens } from '../tokens/tokens';
import { Forum } from './forum.entity';
import { type Forums, requireOperator } from './forums';

@ObjectType({ simpleResolvers: true, description: 'Who is asking.' })
class Viewer {
  @Field(() => Forum, { description: 'The forum whose data the token reaches.' })
  forum!: Forum;

  @Field(() => Role, { description: 'What the token may do.' })
  role!: string;

  @Field(() => [ID], {
    nullable: true,
    description: 'The boards that a moderator is limited to. Null for all.',
  })
  boardIds!: readonly string[] | null;

  @Field(() => Boolean, { description: 'Whether it may create forums and issue their tokens.' })
  operator!: boolean;
}

@Resolver()
export class ForumResolver {
  constructor(
    private readonly allForums: Forums,
    private readonly tokens: Tokens,
  ) {}

  @Allow(EVERY_ROLE)
  @Query(() => Viewer, { description: 'The forum and the rights of the token in use.' })
  async viewer(@Ctx() { viewer }: RequestContext): Promise<Viewer> {
    return { ...viewer, forum: await this.allForums.administeredBy(viewer) };
  }

  @Allow(ADMIN_ONLY)
  @Query(() => [Forum], { description: "Every forum. Needs the operator's token." })
  forums(@Ctx() { viewer }: RequestContext): Promise<Forum[]> {
    requireOperator(viewer, 'list forums');
    return this.allForums.all();
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => IssuedToken, {
    description: "Creates a forum with its first admin token. Needs the operator's token.",
  })
  createForum(
    @Arg('name', () => String, { description: 'Lower-case letters, digits, dots, hyphens and underscores.' })
    name: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<IssuedToken> {
    requireOperator(viewer, 'create a forum');
    return this.tokens.issueForNewForum(name);
  }
}
