import 'reflect-metadata';
import {
  Arg,
  Args,
  Ctx,
  Field,
  FieldResolver,
  Int,
  Mutation,
  ObjectType,
  Query,
  registerEnumType,
  Resolver,
  Root,
} from 'type-graphql';
import { ADMIN_ONLY, Allow, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import { connectionOf, type Page, PageArgs } from '../../../platform/graphql/connection';
import type { RequestContext } from '../../../platform/viewer';
import { Ruleset } from './ruleset.entity';
import type { Rulesets } from './rulesets';

enum Severity {
  ERROR = 'ERROR',
  WARNING = 'WARNING',
}

registerEnumType(Severity, {
  name: 'Severity',
  description: 'How much a diagnostic matters.',
  valuesConfig: {
    ERROR: { description: 'The ruleset cannot be published.' },
    WARNING: { description: 'It can, but this part will not do what it seems to.' },
  },
});

@ObjectType({ simpleResolvers: true, description: 'One problem in a ruleset.' })
class Diagnostic {
  @Field(() => Severity, { description: 'Whether it stops the ruleset from being published.' })
  severity!: string;

  @Field(() => String, { description: 'The kind of problem, such as `UNKNOWN_OPERATOR`.' })
  code!: string;

  @Field(() => String, { description: 'What is wrong, and how to fix it.' })
  message!: string;

  @Field(() => Int, { description: 'Counts from 1.' })
  line!: number;

  @Field(() => Int, { description: 'Counts from 1, in UTF-16 code units.' })
  column!: number;
}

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
    description: 'Every problem in a ruleset, in source order. It stores nothing.',
  })
  validateRuleset(@Arg('source', () => String, SOURCE) source: string): Diagnostic[] {
    return this.store.diagnose(source);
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
  diagnostics(@Root() { source }: Ruleset): Diagnostic[] {
    return this.store.diagnose(source);
  }
}
