import 'reflect-metadata';
import { Directive, Field, ObjectType } from 'type-graphql';
import { Answer, readQuestion } from '../../../platform/content/questions';
import { KEY } from '../../../platform/graphql/entity-reference';
import type { Viewer } from '../../../platform/viewer';
import { attributeValue, explainAssessments, explainTrace, NOT_AVAILABLE } from '../judging/explanation';
import { AssessmentResult, AttributeValue, ConditionalTrace } from '../judging/explanation.types';
import { judge } from '../judging/judge';
import { Verdict } from '../judging/judgement.types';
import type { Rulesets } from '../rulesets/rulesets';

@Directive(KEY)
@ObjectType({
  simpleResolvers: true,
  description: 'What a ruleset would make of an event. Holds and bans in force play no part.',
})
export class Trial extends Answer {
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

  @Field(() => [String], { description: 'What its author would be told if it is refused.' })
  messages!: string[];

  @Field(() => [AttributeValue], { description: 'The attributes that were asked for, in order.' })
  attributes!: AttributeValue[];

  @Field(() => [ConditionalTrace], { description: 'Each conditional that ran, with each value and result.' })
  trace!: ConditionalTrace[];

  @Field(() => [AssessmentResult], { description: 'What each assessment that ran found.' })
  assessments!: AssessmentResult[];
}

export async function runTrial(rulesets: Rulesets, { forumId }: Viewer, id: string): Promise<Trial> {
  const { submission, ruleset: source, attributes: names } = readQuestion(id, forumId);
  const ruleset = await rulesets.draftOrInForce(forumId, source);
  const asked = (names ?? []).map((name) => ({ name, slot: ruleset.slotNamed(name) }));
  const { verdict, evaluated, actions, messages, readings } = await judge(ruleset, submission, {
    extra: asked.flatMap(({ slot }) => slot ?? []),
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
    actions: [...new Set(actions.map(({ name }) => name))],
    messages,
    attributes,
    trace: evaluated
      ? explainTrace(evaluated.eventPlan.outline, evaluated.trace, readings.records, hasPrevious)
      : [],
    assessments: explainAssessments(readings.records),
  };
}
