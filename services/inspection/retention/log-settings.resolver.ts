import 'reflect-metadata';
import { Arg, Ctx, Field, InputType, Int, Mutation, Query, Resolver } from 'type-graphql';
import { ApiError } from '../../../platform/errors';
import { ADMIN_ONLY, Allow } from '../../../platform/graphql/access';
import type { RequestContext } from '../../../platform/viewer';
import { quoted, suggest } from '../../../rules/read/diagnostics';
import type { Catalogue } from '../catalogue/catalogue';
import { LogSettings, type LogSettingsStore } from './log-settings';

const MAX_RETENTION_DAYS = 36_500;

@InputType({ description: 'Changes to the log settings. What is left out stays as it was.' })
class LogSettingsInput {
  @Field(() => Int, { nullable: true, description: 'From 1 day. Null keeps inspections for good.' })
  retentionDays?: number | null;

  @Field(() => [String], {
    nullable: true,
    description: 'Names of assessments, such as `user`. It applies to later inspections.',
  })
  unloggedAssessments?: string[] | null;
}

@Resolver()
export class LogSettingsResolver {
  constructor(
    private readonly store: LogSettingsStore,
    private readonly catalogue: Catalogue,
    private readonly prune: () => void,
  ) {}

  @Allow(ADMIN_ONLY)
  @Query(() => LogSettings, { description: 'What the inspection log keeps, and for how long.' })
  logSettings(@Ctx() { viewer }: RequestContext): Promise<LogSettings> {
    return this.store.of(viewer.forumId);
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => LogSettings, {
    description: 'Changes the log settings. A shorter retention starts deleting at once.',
  })
  async updateLogSettings(
    @Arg('input', () => LogSettingsInput, { description: 'The changes.' }) input: LogSettingsInput,
    @Ctx() { viewer }: RequestContext,
  ): Promise<LogSettings> {
    const { retentionDays, unloggedAssessments } = input;
    if (typeof retentionDays === 'number' && (retentionDays < 1 || retentionDays > MAX_RETENTION_DAYS)) {
      throw new ApiError(
        'BAD_USER_INPUT',
        `retentionDays must be from 1 to ${MAX_RETENTION_DAYS}, or null for ever.`,
      );
    }
    const known = [...new Set(this.catalogue.assessors.map(({ spec }) => spec.name))];
    const stray = unloggedAssessments?.find((name) => !known.includes(name));
    if (stray !== undefined) {
      throw new ApiError(
        'BAD_USER_INPUT',
        `There is no assessment ${quoted(stray)}. ${suggest(stray, known)}`,
      );
    }
    const settings = await this.store.change(viewer, {
      ...(retentionDays !== undefined && { retentionDays }),
      ...(unloggedAssessments !== undefined && { unloggedAssessments: [...new Set(unloggedAssessments)] }),
    });
    this.prune();
    return settings;
  }
}
