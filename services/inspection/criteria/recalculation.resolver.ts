import 'reflect-metadata';
import { Arg, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { ApiError } from '../../../platform/errors';
import { ADMIN_ONLY, Allow } from '../../../platform/graphql/access';
import type { RequestContext } from '../../../platform/viewer';
import { choices } from '../../../rules/read/diagnostics';
import type { Catalogue } from '../catalogue/catalogue';
import { Recalculation } from './recalculation.entity';
import type { Recalculator } from './recalculator';

const ITS_ID = { description: "The recalculation's id." };

@Resolver()
export class RecalculationResolver {
  constructor(
    private readonly recalculator: Recalculator,
    private readonly catalogue: Catalogue,
  ) {}

  @Allow(ADMIN_ONLY)
  @Mutation(() => Recalculation, {
    description:
      'Starts running every criterion for every user, in the background. If that is under way already, it returns that one.',
  })
  async recalculate(
    @Arg('dryRun', () => Boolean, { nullable: true, description: 'Only count who would gain and lose what.' })
    dryRun: boolean | undefined,
    @Arg('ruleset', () => String, {
      nullable: true,
      description: "For a dry run: a draft's source, in place of the ruleset in force.",
    })
    source: string | undefined,
    @Arg('contentType', () => String, { nullable: true, description: 'Whose criteria. By default, `user`.' })
    contentType: string | undefined,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Recalculation> {
    const name = contentType ?? 'user';
    const possible = this.catalogue.contentTypes
      .filter(({ hasCriteria }) => hasCriteria)
      .map((each) => each.name);
    if (!possible.includes(name))
      throw new ApiError('BAD_USER_INPUT', `Only ${choices(possible)} has criteria.`);
    return this.recalculator.start(viewer, name, !!dryRun, source ?? null);
  }

  @Allow(ADMIN_ONLY)
  @Query(() => Recalculation, { nullable: true, description: 'A recalculation, with its progress.' })
  recalculation(
    @Arg('id', () => ID, ITS_ID) id: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Recalculation | null> {
    return this.recalculator.jobs.find(viewer.forumId, id);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Recalculation, {
    nullable: true,
    description: 'Stops a recalculation after the page under way. Null if there is no such one.',
  })
  cancelRecalculation(
    @Arg('id', () => ID, ITS_ID) id: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Recalculation | null> {
    return this.recalculator.jobs.cancel(viewer.forumId, id);
  }
}
