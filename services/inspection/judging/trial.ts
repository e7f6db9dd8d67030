import 'reflect-metadata';
import { Directive, Field, ID, ObjectType } from 'type-graphql';
import type { TrialRequest } from '../../../platform/content/submission';
import { KEY } from '../../../platform/graphql/entity-reference';
import type { Viewer } from '../../../platform/viewer';
import type { Slot } from '../../../rules/plan';
import { findAttribute, parseAttribute } from '../../../rules/vocabulary';
import type { Catalogue } from '../catalogue/catalogue';
import type { Rulesets } from '../rulesets/rulesets';
import { attributeValue, explainAssessments, explainTrace, NOT_AVAILABLE } from './explanation';
import { AssessmentResult, AttributeValue, ConditionalTrace } from './explanation.types';
import { judge } from './judge';
import { Verdict } from './judgement.types';

@Directive(KEY)
@ObjectType({
  simpleResolvers: true,
  description: 'What a ruleset would make of an event. Holds and bans in force play no part.',
})
export class Trial {
  @Directive('@inaccessible')
  @Field(() => ID)
  id!: string;

  @Field(() => Verdict, { description: 'The verdict that it would reach.' })
  verdict!: string;

  @Field(() => Boolean, {
    description: "False if the board or the author's groups are not monitored, so that no rule ran.",
  })
  monitored!: boolean;

  @Field(() => [String], {
    description: 'The actions of the matching live conditionals, in order, each once.',
  })
  actions!: string[];

  @Field(() => [AttributeValue], { description: 'The attributes that were asked for, in order.' })
  attributes!: AttributeValue[];

  @Field(() => [ConditionalTrace], { description: 'Each conditional that ran, with each value and result.' })
  trace!: ConditionalTrace[];

  @Field(() => [AssessmentResult], { description: 'What each assessment that ran found.' })
  assessments!: AssessmentResult[];
}

export async function runTrial(
  catalogue: Catalogue,
  rulesets: Rulesets,
  viewer: Viewer,
  id: string,
): Promise<Trial> {
  const request = JSON.parse(id) as TrialRequest;
  const submission = { ...request.submission, forumId: viewer.forumId };
  const ruleset =
    request.ruleset === null
      ? (await rulesets.inForce(viewer.forumId)).compiled
      : rulesets.compile(request.ruleset);

  const asked = request.attributes.map((name) => ({ name, slot: slotNamed(name, catalogue) }));
  const extra = asked.flatMap(({ slot }) => slot ?? []);
  const { verdict, evaluated, actions, readings } = await judge(catalogue, ruleset, submission, {
    withBuiltIns: false,
    extra,
  });
  const attributes = await Promise.all(
    asked.map(async ({ name, slot }) =>
      attributeValue(name, slot ? await readings.load(slot) : NOT_AVAILABLE),
    ),
  );
  const hasPrevious = submission.previous !== null;
  return {
    id,
    verdict,
    monitored: evaluated !== null,
    actions: actions.map(({ name }) => name),
    attributes,
    trace: evaluated
      ? explainTrace(evaluated.eventPlan.outline, evaluated.trace, readings.records, hasPrevious)
      : [],
    assessments: explainAssessments(readings.records),
  };
}

function slotNamed(written: string, catalogue: Catalogue): Slot | undefined {
  const { name = '', change = false } = parseAttribute(written) ?? {};
  const attribute = findAttribute(catalogue, name);
  return attribute && (!change || attribute.type === 'NUMBER') ? { attribute, change } : undefined;
}
