import 'reflect-metadata';
import { Arg, Ctx, Field, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { Repository } from 'typeorm';
import type { LocalModels } from '../../../models/local-models';
import { MODEL_NAMES } from '../../../models/names';
import { indexBy } from '../../../platform/collections';
import { ApiError } from '../../../platform/errors';
import { ADMIN_ONLY, Allow } from '../../../platform/graphql/access';
import type { RequestContext } from '../../../platform/viewer';
import { quoted, suggest } from '../../../rules/read/diagnostics';
import type { AdaptationRow } from './adaptation.entity';
import type { Learner } from './learner';
import { attributeOf, MEANINGS } from './local-attributes';

@ObjectType({
  simpleResolvers: true,
  description: "One of Beadle's own models, and what it has learned from this forum.",
})
class LocalModel {
  @Field(() => String, { description: 'As `local:spam`.' }) attribute!: string;
  @Field(() => String, { description: 'What a high score means.' }) meaning!: string;
  @Field(() => String, { description: 'The version of the weights that came with Beadle.' })
  baseVersion!: string;
  @Field(() => Int, {
    description: "The version of this forum's adaptation. It rises each time it learns or is reset.",
  })
  version!: number;
  @Field(() => Int, { description: 'How many decisions and corrections that version has learned from.' })
  lessons!: number;
  @Field(() => Date, { nullable: true, description: 'When it did.' }) learnedAt!: Date | null;
  @Field(() => Boolean, { description: 'Whether there are changes that it has yet to learn.' })
  learning!: boolean;
}

@Resolver()
export class LearningResolver {
  constructor(
    private readonly adaptations: Repository<AdaptationRow>,
    private readonly models: LocalModels,
    private readonly learner: Learner,
  ) {}

  @Allow(ADMIN_ONLY)
  @Query(() => [LocalModel], { description: 'The local models, and what each has learned.' })
  async localModels(@Ctx() { viewer }: RequestContext): Promise<LocalModel[]> {
    const rows = indexBy(
      await this.adaptations.findBy({ forumId: viewer.forumId }),
      ({ attribute }) => attribute,
    );
    return MODEL_NAMES.map((model) => {
      const attribute = attributeOf(model);
      const {
        version = 0,
        lessons = 0,
        learnedAt = null,
        baseVersion = null,
        changes = 0,
        changesLearned = 0,
      } = rows.get(attribute) ?? {};
      return {
        attribute,
        meaning: MEANINGS[model],
        baseVersion: this.models.version,
        version,
        lessons,
        learnedAt,
        learning: changes > changesLearned || (baseVersion !== null && baseVersion !== this.models.version),
      };
    });
  }

  @Allow(ADMIN_ONLY)
  @Mutation(() => [LocalModel], {
    description:
      'Makes the local models forget what they have learned from this forum, for good. Decisions on posts stand.',
  })
  async resetLearning(
    @Arg('attributes', () => [String], {
      nullable: true,
      description: 'Which models, as `local:spam`. By default, all.',
    })
    attributes: string[] | null | undefined,
    @Arg('since', () => Date, {
      nullable: true,
      description: 'Forgets only what was decided or corrected from then on.',
    })
    since: Date | null | undefined,
    @Ctx() context: RequestContext,
  ): Promise<LocalModel[]> {
    const known = MODEL_NAMES.map(attributeOf);
    const stray = attributes?.find((name) => !known.includes(name));
    if (stray !== undefined)
      throw new ApiError(
        'BAD_USER_INPUT',
        `There is no local model ${quoted(stray)}. ${suggest(stray, known)}`,
      );
    await this.learner.reset(context.viewer, attributes ?? known, since ?? null);
    return this.localModels(context);
  }
}
