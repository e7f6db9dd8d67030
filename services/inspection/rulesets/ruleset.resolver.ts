import 'reflect-metadata';
import { Arg, Args, Ctx, FieldResolver, Int, Mutation, Query, Resolver, Root } from 'type-graphql';
import { ADMIN_ONLY, Allow, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import { connectionOf, type Page, PageArgs } from '../../../platform/graphql/connection';
import type { RequestContext } from '../../../platform/viewer';
import { Diagnostic } from './diagnostic.types';
import { Ruleset } from './ruleset.entity';
import type { Rulesets } from './rulesets';

const RulesetConnection = connectionOf(Ruleset);
const SOURCE = { description: 'The ruleset: JSON, which may have comments and trailing commas.' };

@Resolver(() => Ruleset)
export class RulesetResolver {
  constructor(private readonly store: Rulesets) {}

  @Allow(MODERATOR_OR_ADMIN)
  @Query(() => Ruleset, {
    nullable: true,
    description: 'The ruleset in force, or an earlier version. Null if there is no such version.',
  })
  ruleset(
    @Arg('version', () => Int, { nullable: true, description: 'By default, the one in force.' })
    version: number | undefined,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Ruleset | null> {
    return this.store.find(viewer.forumId, version);
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Query(() => RulesetConnection, { description: 'Every published version, newest first.' })
  rulesets(@Args(() => PageArgs) page: PageArgs, @Ctx() { viewer }: RequestContext): Promise<Page<Ruleset>> {
    return this.store.history(viewer, page);
  }

  @Allow(ADMIN_ONLY)
  @Query(() => [Diagnostic], {
    description: 'Every problem in a ruleset, failing examples included, in source order. It stores nothing.',
  })
  validateRuleset(
    @Arg('source', () => String, SOURCE) source: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Diagnostic[]> {
    return this.store.diagnose(viewer.forumId, source);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Ruleset, {
    description:
      'Puts a ruleset in force for the next submission. With errors it fails as INVALID_RULESET, and the old one stays.',
  })
  publishRuleset(
    @Arg('source', () => String, SOURCE) source: string,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Ruleset> {
    return this.store.publish(viewer, source);
  }

  @FieldResolver(() => [Diagnostic], { description: 'Its warnings, against the catalogue as it is now.' })
  diagnostics(@Root() { forumId, source }: Ruleset): Promise<Diagnostic[]> {
    return this.store.diagnose(forumId, source);
  }
}
