import 'reflect-metadata';
import { GRAPHQL_MAX_INT } from 'graphql';
import { Arg, Args, Ctx, FieldResolver, ID, Int, Query, Resolver, Root } from 'type-graphql';
import type { DataSource } from 'typeorm';
import { requestLoader } from '../../platform/async/batching';
import type { EffectLedger } from '../../platform/content/effect-ledger';
import type { FactStore } from '../../platform/content/fact-store';
import { blankEntity } from '../../platform/content/reported.entity';
import { Allow, EVERY_ROLE } from '../../platform/graphql/access';
import { mapPage, type Page, PageArgs } from '../../platform/graphql/connection';
import type { RequestContext, Viewer } from '../../platform/viewer';
import { WARNINGS } from './assessment/metrics';
import { countEvents } from './events/count-events';
import { Standing } from './standing';
import type { UserFacts, UserRow } from './user.entity';
import { User, type UserRevision, UserRevisionConnection } from './user.types';

@Resolver(() => User)
export class UserResolver {
  private readonly warningEventPoints = requestLoader((userIds: readonly string[], { forumId }) =>
    countEvents(
      this.database,
      userIds.map((userId) => ({ ...WARNINGS, forumId, userId })),
    ),
  );

  constructor(
    private readonly users: FactStore<UserFacts>,
    private readonly effects: EffectLedger,
    private readonly database: DataSource,
  ) {}

  @Allow(EVERY_ROLE)
  @Query(() => User, { nullable: true, description: 'One user. Null if Beadle has not heard of them.' })
  async user(
    @Arg('id', () => ID, { description: "The forum's own id." }) id: string,
    @Ctx() context: RequestContext,
  ): Promise<User | null> {
    const row = await this.users.load(context, id);
    return row && userOf(row, context.viewer);
  }

  /** A post names its author a moment before their facts arrive here. */
  async reference(context: RequestContext, id: string): Promise<User> {
    return (await this.user(id, context)) ?? userOf(blankEntity(context.viewer.forumId, id), context.viewer);
  }

  @FieldResolver(() => Int, { description: 'The value of `user:warningPoints`.' })
  async warningPoints(@Root() user: User, @Ctx() context: RequestContext): Promise<number> {
    const [standing, counted] = await Promise.all([
      this.standing(user, context),
      this.warningEventPoints(context, user.id),
    ]);
    return Math.min(standing.warningPoints(counted), GRAPHQL_MAX_INT);
  }

  @FieldResolver(() => [String], {
    description: "The groups that the forum reports, with Beadle's own additions and removals.",
  })
  async groups(@Root() user: User, @Ctx() context: RequestContext): Promise<string[]> {
    return (await this.standing(user, context)).groups ?? [];
  }

  @FieldResolver(() => [String], { description: 'The badges that rules have awarded.' })
  async badges(@Root() user: User, @Ctx() context: RequestContext): Promise<string[]> {
    return (await this.standing(user, context)).badges;
  }

  @FieldResolver(() => Boolean, {
    nullable: true,
    description:
      'Whether the email address is confirmed, on the forum or by a rule. Null if neither has said.',
  })
  async emailConfirmed(@Root() user: User, @Ctx() context: RequestContext): Promise<boolean | undefined> {
    return (await this.standing(user, context)).emailConfirmed;
  }

  @FieldResolver(() => Boolean, {
    description: 'Whether the user is suspended or banned, by Beadle or on the forum.',
  })
  async suspended(@Root() user: User, @Ctx() context: RequestContext): Promise<boolean> {
    return (await this.standing(user, context)).suspended;
  }

  @FieldResolver(() => Boolean, { description: 'Whether a ban is in force.' })
  async banned(@Root() user: User, @Ctx() context: RequestContext): Promise<boolean> {
    return (await this.standing(user, context)).banned;
  }

  @FieldResolver(() => Boolean, { description: "Whether the user's new posts are being held." })
  async postsModerated(@Root() user: User, @Ctx() context: RequestContext): Promise<boolean> {
    return (await this.standing(user, context)).postsModerated;
  }

  @FieldResolver(() => UserRevisionConnection, { description: 'The profile over time, newest first.' })
  async revisions(
    @Root() user: User,
    @Args(() => PageArgs) page: PageArgs,
    @Ctx() context: RequestContext,
  ): Promise<Page<UserRevision>> {
    return mapPage(await this.users.revisionsOf(context, user.id, page), (facts) =>
      shown(facts, context.viewer),
    );
  }

  private async standing({ row }: User, context: RequestContext): Promise<Standing> {
    return new Standing(row, await this.effects.historyOf(context, row.id));
  }
}

function shown<Facts extends Partial<UserFacts>>(facts: Facts, viewer: Viewer) {
  return { ...facts, email: viewer.boardIds ? undefined : facts.email };
}

function userOf(row: UserRow, viewer: Viewer): User {
  return { ...shown(row.facts, viewer), id: row.id, row };
}
