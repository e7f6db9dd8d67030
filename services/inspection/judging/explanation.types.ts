import 'reflect-metadata';
import { Field, Float, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Json } from '../../../platform/graphql/scalars';
import type { Reference } from '../../../rules/operators';
import type { Value } from '../../../rules/vocabulary';
import { RevisionRole } from '../assessments/readings';

enum TraceResult {
  TRUE = 'TRUE',
  FALSE = 'FALSE',
  UNKNOWN = 'UNKNOWN',
  NOT_NEEDED = 'NOT_NEEDED',
}

registerEnumType(TraceResult, {
  name: 'TraceResult',
  description: 'What a rule, group or conditional came to.',
  valuesConfig: {
    TRUE: { description: 'It holds.' },
    FALSE: { description: 'It does not hold.' },
    UNKNOWN: { description: 'It depends on a value that is not known. An unknown conditional does not act.' },
    NOT_NEEDED: { description: 'The conditional was decided without it, so its value was never measured.' },
  },
});

enum TraceNodeKind {
  ANY = 'any',
  ALL = 'all',
  NOT = 'not',
  RULE = 'rule',
}

registerEnumType(TraceNodeKind, {
  name: 'TraceNodeKind',
  description: 'What a node of the rule tree is.',
  valuesConfig: {
    ANY: { description: 'A group that holds if one of its items does.' },
    ALL: { description: 'A group that holds if all of its items do.' },
    NOT: { description: 'A group that holds if its item does not.' },
    RULE: { description: 'One comparison.' },
  },
});

export enum ConditionalMode {
  LIVE = 'live',
  SHADOW = 'shadow',
  OFF = 'off',
}

registerEnumType(ConditionalMode, {
  name: 'ConditionalMode',
  description: 'Whether a conditional acts.',
  valuesConfig: {
    LIVE: { description: 'It is evaluated, and acts.' },
    SHADOW: { description: 'It is evaluated and logged, but never acts.' },
    OFF: { description: 'It is not evaluated.' },
  },
});

registerEnumType(RevisionRole, {
  name: 'RevisionRole',
  description: 'Which revision an assessment measured.',
  valuesConfig: {
    CURRENT: { description: 'The one inspected.' },
    PREVIOUS: { description: 'The one before, for `Δ`.' },
  },
});

@ObjectType({
  simpleResolvers: true,
  description: 'A piece of text that an attribute counted, or that a model weighed.',
})
class TextMatch {
  @Field(() => String, { description: '`title` or `content`.' })
  field!: string;

  @Field(() => Int, { description: 'Where it starts in the original text, in UTF-16 code units from 0.' })
  start!: number;

  @Field(() => Int, { description: 'Where it ends, exclusive.' })
  end!: number;

  @Field(() => String, { description: 'The text, cut to 200 characters.' })
  text!: string;

  @Field(() => Float, {
    nullable: true,
    description: "For a model's score: how far this pushed it up or, below 0, down.",
  })
  weight?: number;
}

@ObjectType({ simpleResolvers: true, description: 'One measured value.' })
export class AttributeValue {
  @Field(() => String, { description: 'As a rule writes it: `assessment:attribute`.' })
  name!: string;

  @Field(() => Json, {
    nullable: true,
    description: 'Null when it is unknown. The log cuts a text to 200 characters.',
  })
  value!: Value | null;

  @Field(() => String, { nullable: true, description: 'Why there is no value.' })
  reason?: string;

  @Field(() => String, {
    nullable: true,
    description: 'The model or the outside service that it is really from.',
  })
  source?: string;

  @Field(() => [TextMatch], {
    description:
      "The first 100 pieces of text that were counted, or for a local model's score those that weighed most.",
  })
  matches!: TextMatch[];
}

@ObjectType({ simpleResolvers: true, description: 'What one assessment found for one revision.' })
export class AssessmentResult {
  @Field(() => String, { description: "The assessment's name." })
  name!: string;

  @Field(() => String, { description: "The assessment's version at the time." })
  version!: string;

  @Field(() => RevisionRole, { description: 'The revision measured.' })
  revision!: RevisionRole;

  @Field(() => Float, { description: "Its share of its batch's time, in milliseconds." })
  durationMs!: number;

  @Field(() => [AttributeValue], { description: 'The values that the ruleset could need.' })
  attributes!: AttributeValue[];
}

@ObjectType({ simpleResolvers: true, description: 'One group or rule, with its result.' })
export class TraceNode {
  @Field(() => TraceNodeKind, { description: 'What it is.' })
  kind!: string;

  @Field(() => Int, { description: "0 for the root group. A group's items follow it, one deeper." })
  depth!: number;

  @Field(() => TraceResult, { description: 'What it came to.' })
  result!: string;

  @Field(() => AttributeValue, {
    nullable: true,
    description: "A rule's attribute, with `Δ` if it has one, and the value compared.",
  })
  attribute?: AttributeValue;

  @Field(() => String, { nullable: true, description: "A rule's operator." })
  operator?: string;

  @Field(() => Json, { nullable: true, description: "A rule's reference value, as its attribute's type." })
  reference?: Reference;

  @Field(() => Boolean, { nullable: true, description: 'Whether a rule ignores letter case.' })
  ignoreCase?: boolean;
}

@ObjectType({ simpleResolvers: true, description: 'How one conditional was evaluated.' })
export class ConditionalTrace {
  @Field(() => String, { description: 'Its name, or its place in the ruleset, such as `post #2`.' })
  name!: string;

  @Field(() => ConditionalMode, { description: 'Whether it could act.' })
  mode!: string;

  @Field(() => Boolean, {
    description: "True for one of Beadle's own, which enforce holds, bans and the limit on reports.",
  })
  builtIn!: boolean;

  @Field(() => String, {
    nullable: true,
    description: 'Why it could not run, as when its plugin is missing.',
  })
  skipped?: string;

  @Field(() => TraceResult, { description: 'What its root group came to.' })
  result!: string;

  @Field(() => [String], { description: 'The actions that it asks for when it matches.' })
  actions!: string[];

  @Field(() => [TraceNode], { description: 'Its rule tree, flattened in source order.' })
  nodes!: TraceNode[];
}
