import 'reflect-metadata';
import {
  Arg,
  Args,
  ArgsType,
  Ctx,
  Field,
  FieldResolver,
  Int,
  Mutation,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { Actor } from '../../../platform/actor';
import { ApiError } from '../../../platform/errors';
import { ADMIN_ONLY, Allow, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import { connectionOf, type Page, PageArgs } from '../../../platform/graphql/connection';
import type { RequestContext } from '../../../platform/viewer';
import { Diagnostic } from './diagnostic.types';
import { Ruleset } from './ruleset.entity';
import type { Rulesets } from './rulesets';

const RulesetConnection = connectionOf(Ruleset);
const SOURCE = { description: 'The ruleset: JSON, which may have comments and trailing commas.' };

@ArgsType()
class PublishingArgs {
  @Field(() => Int, {
    nullable: true,
    description:
      'The version that you last saw in force. If another has been published since, this fails as CONFLICT.',
  })
  basedOn?: number | null;
  @Field(() => String, { nullable: true, description: 'Why, for the history.' }) comment?: string | null;
}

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
    @Args(() => PublishingArgs) args: PublishingArgs,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Ruleset> {
    return this.store.publish(viewer, source, args);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => Ruleset, {
    description: "Publishes an earlier version's source as a new version. It undoes no action.",
  })
  async rollBackRuleset(
    @Arg('version', () => Int, { description: 'The version to go back to.' }) version: number,
    @Args(() => PublishingArgs) args: PublishingArgs,
    @Ctx() { viewer }: RequestContext,
  ): Promise<Ruleset> {
    const earlier = await this.store.find(viewer.forumId, version);
    if (!earlier) throw new ApiError('BAD_USER_INPUT', `There is no version ${version}.`);
    return this.store.publish(viewer, earlier.source, { ...args, restores: version });
  }

  @FieldResolver(() => Actor, { nullable: true, description: 'Who published it. Null for the default.' })
  publisher(@Root() { publishedBy: id, publisherName }: Ruleset): Actor | null {
    return id ? { id, name: publisherName ?? 'an admin' } : null;
  }

  @FieldResolver(() => [Diagnostic], { description: 'Its warnings, against the catalogue as it is now.' })
  diagnostics(@Root() { forumId, source }: Ruleset): Promise<Diagnostic[]> {
    return this.store.diagnose(forumId, source);
  }
}
