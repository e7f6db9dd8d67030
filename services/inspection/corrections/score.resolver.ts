import 'reflect-metadata';
import { Arg, Ctx, FieldResolver, Float, ID, Mutation, Resolver, Root } from 'type-graphql';
import type { DataSource } from 'typeorm';
import { MODEL_NAMES } from '../../../models/names';
import { indexBy } from '../../../platform/collections';
import { ApiError } from '../../../platform/errors';
import { Allow, MODERATOR_OR_ADMIN } from '../../../platform/graphql/access';
import type { RequestContext } from '../../../platform/viewer';
import { findAttribute, withoutArguments } from '../../../rules/attribute-names';
import { quoted, suggest } from '../../../rules/read/diagnostics';
import { Readings } from '../assessments/readings';
import { attributeValue } from '../judging/explanation';
import type { AttributeValue } from '../judging/explanation.types';
import { attributeOf, modelOf } from '../learning/local-attributes';
import { type InspectionRow, submissionOf } from '../log/inspection.entity';
import { Inspection } from '../log/inspection.types';
import type { InspectionLog } from '../log/inspection-log';
import type { Rulesets } from '../rulesets/rulesets';
import { CorrectionRow, revisionOf } from './correction.entity';
import type { Corrections } from './corrections';
import { inspectionsOf, type LoggedScore, scoresIn } from './logged-scores';
import { Score } from './score.types';

@Resolver(() => Inspection)
export class ScoreResolver {
  constructor(
    private readonly database: DataSource,
    private readonly log: InspectionLog,
    private readonly rulesets: Rulesets,
    private readonly corrections: Corrections,
  ) {}

  @FieldResolver(() => [Score], {
    description:
      "Every local model's score of its text, then what providers said. The local ones are worked out when selected, so ask for one inspection at a time.",
  })
  async scores(@Root() { row }: Inspection): Promise<Score[]> {
    const { manager } = this.database;
    const [rows, stored, current] = await Promise.all([
      inspectionsOf(manager, row),
      manager.findBy(CorrectionRow, revisionOf(row)),
      this.scoreNow(row),
    ]);
    const logged = scoresIn(rows);
    return Promise.all(
      [...new Set([...current.keys(), ...logged.keys()])].map(async (attribute) => {
        const then = logged.get(attribute);
        const correction = stored.find((each) => each.attribute === attribute && !onlyAgrees(each, then));
        return {
          attribute,
          logged: then ? attributeValue(then.name, then.measurement) : null,
          current: current.get(attribute) ?? null,
          correctable: !(await this.corrections.objectionTo(row.forumId, attribute, then)),
          correction: correction ? { ...correction, unsent: correction.sendAt !== null } : null,
        };
      }),
    );
  }

  @Allow(MODERATOR_OR_ADMIN)
  @Mutation(() => Inspection, {
    description:
      'Says what a score should have been. A local model learns from it within moments, and a provider is told. It changes nothing about the post.',
  })
  async correctScore(
    @Arg('inspectionId', () => ID, { description: 'Any inspection of the text.' }) id: string,
    @Arg('attribute', () => String, {
      description: 'As in `Score`, or as a rule of that inspection wrote it.',
    })
    written: string,
    @Arg('value', () => Float, {
      nullable: true,
      description: 'From 0 to 1. For a yes or no, 0 or 1. Null takes a correction back.',
    })
    value: number | null | undefined,
    @Ctx() context: RequestContext,
  ): Promise<Inspection> {
    const inspection = await this.log.load(context, id);
    if (!inspection?.data)
      throw new ApiError('BAD_USER_INPUT', 'There is no inspection of a text with that id in your boards.');
    const { row } = inspection;
    const ruleset = await this.rulesets.version(row.forumId, row.rulesetVersion ?? 0);
    // A score that Perspective gave keeps its name, whatever served that name in another inspection of the text.
    const isLogged = scoresIn(await inspectionsOf(this.database.manager, row)).has(written);
    const spec = isLogged ? findAttribute(ruleset.catalogue, written) : ruleset.slotNamed(written)?.attribute;
    if (!spec)
      throw new ApiError(
        'BAD_USER_INPUT',
        `There is no attribute ${quoted(written)}. ${suggest(written, MODEL_NAMES.map(attributeOf))}`,
      );
    if (
      typeof value === 'number' &&
      (spec.type === 'BOOLEAN' ? value !== 0 && value !== 1 : value < 0 || value > 1)
    )
      throw new ApiError(
        'BAD_USER_INPUT',
        `value must be ${spec.type === 'BOOLEAN' ? '0 or 1' : 'from 0 to 1'}.`,
      );
    await this.corrections.set(context.viewer, row, withoutArguments(spec.name), value ?? null);
    return inspection;
  }

  private async scoreNow(row: InspectionRow): Promise<Map<string, AttributeValue>> {
    if (!row.submission.content) return new Map();
    const { compiled: ruleset } = await this.rulesets.inForce(row.forumId);
    const slots = MODEL_NAMES.flatMap((model) => ruleset.slotNamed(attributeOf(model)) ?? []);
    const readings = new Readings(ruleset, submissionOf(row), slots);
    const values = await Promise.all(
      slots.map(async (slot) => attributeValue(slot.attribute.name, await readings.load(slot))),
    );
    return indexBy(values, ({ name }) => name);
  }
}

/** A provider's own answer is stored when a correction is taken back, so that it can be told. */
function onlyAgrees({ attribute, fromDecision, value }: CorrectionRow, logged?: LoggedScore): boolean {
  return fromDecision && !modelOf(attribute) && value === Number(logged?.measurement.value);
}
