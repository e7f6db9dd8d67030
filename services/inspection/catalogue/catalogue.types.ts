import 'reflect-metadata';
import { Field, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Json } from '../../../platform/graphql/scalars';
import type { SettingValue } from '../../../rules/vocabulary';
import { Verdict } from '../judging/judgement.types';

enum ValueType {
  NUMBER = 'NUMBER',
  BOOLEAN = 'BOOLEAN',
  TEXT = 'TEXT',
  LIST = 'LIST',
  DOMAINS = 'DOMAINS',
}

registerEnumType(ValueType, {
  name: 'ValueType',
  description: "The type of an attribute. A rule's reference value is read as this type.",
  valuesConfig: {
    NUMBER: { description: 'A number.' },
    BOOLEAN: { description: 'True or false.' },
    TEXT: { description: 'A text.' },
    LIST: { description: 'A list of texts.' },
    DOMAINS: { description: 'A list of host names. A domain in a rule takes in its subdomains.' },
  },
});

enum SettingType {
  INTEGER = 'INTEGER',
  DURATION = 'DURATION',
  TEXT = 'TEXT',
  MESSAGE = 'MESSAGE',
  ENDPOINT = 'ENDPOINT',
}

registerEnumType(SettingType, {
  name: 'SettingType',
  description: "The type of an action's setting.",
  valuesConfig: {
    INTEGER: { description: 'A whole number from 0.' },
    DURATION: { description: 'Such as `90s`, `12h`, `30d` or `never`.' },
    TEXT: { description: 'A name, such as that of a group.' },
    MESSAGE: { description: 'Text that can quote attributes, as `{{user:name}}`.' },
    ENDPOINT: { description: 'The name of an endpoint that an admin has added.' },
  },
});

@ObjectType({ simpleResolvers: true, description: 'A value that rules can compare.' })
class AttributeDefinition {
  @Field(() => String, { description: 'As a rule writes it: `assessment:attribute`.' })
  name!: string;

  @Field(() => String, { description: 'What it measures.' })
  description!: string;

  @Field(() => ValueType, { description: 'Its type.' })
  type!: string;

  @Field(() => [String], { description: 'The operators that apply to it.' })
  operators!: string[];

  @Field(() => [String], { description: 'Other names that it answers to.' })
  aliases!: readonly string[];

  @Field(() => [String], {
    description: 'The shortest way to write it, and the longest if it takes arguments in brackets.',
  })
  forms!: string[];

  @Field(() => Int, { description: 'Cheaper attributes are asked for first. 0 is computed on the spot.' })
  cost!: number;
}

@ObjectType({ simpleResolvers: true, description: 'A setting that an action takes under `with`.' })
class SettingDefinition {
  @Field(() => String, { description: 'Its name.' })
  name!: string;

  @Field(() => String, { description: 'What it sets.' })
  description!: string;

  @Field(() => SettingType, { description: 'Its type.' })
  type!: string;

  @Field(() => Json, { nullable: true, description: 'Its value when it is left out.' })
  default!: SettingValue;

  @Field(() => Boolean, { description: 'Whether it must be given.' })
  required!: boolean;
}

@ObjectType({ simpleResolvers: true, description: 'A change that a conditional can ask for.' })
class ActionDefinition {
  @Field(() => String, {
    description: "As this content type's conditionals write it: `softDelete`, `user:warn`.",
  })
  name!: string;

  @Field(() => String, { description: 'What it does.' })
  description!: string;

  @Field(() => Verdict, { nullable: true, description: 'The verdict that it leads to, if any.' })
  verdict?: string;

  @Field(() => [SettingDefinition], { description: 'Its settings.' })
  settings!: readonly SettingDefinition[];
}

@ObjectType({ simpleResolvers: true, description: 'Something that happens to an entity, and is inspected.' })
class EventDefinition {
  @Field(() => String, { description: 'As `events` writes it.' })
  name!: string;

  @Field(() => String, { description: 'When it happens.' })
  description!: string;

  @Field(() => Boolean, { description: 'Whether a conditional without `events` runs on it.' })
  byDefault!: boolean;
}

@ObjectType({
  simpleResolvers: true,
  description: 'A kind of entity, with all that its conditionals may name.',
})
export class ContentTypeDefinition {
  @Field(() => String, { description: 'Its key in a ruleset.' })
  name!: string;

  @Field(() => String, { description: 'What it is.' })
  description!: string;

  @Field(() => [EventDefinition], { description: 'Its events. With none, it serves only as context.' })
  events!: readonly EventDefinition[];

  @Field(() => [String], { description: 'The content types that can be reached from it.' })
  context!: readonly string[];

  @Field(() => Boolean, {
    description: 'Whether its conditionals can be criteria, with `onGain` and `onLoss`.',
  })
  hasCriteria!: boolean;

  @Field(() => [AttributeDefinition], { description: 'Its own attributes and those of its context.' })
  attributes!: AttributeDefinition[];

  @Field(() => [ActionDefinition], { description: 'Its own actions and those on its context.' })
  actions!: ActionDefinition[];
}

@ObjectType({ simpleResolvers: true, description: 'A module that measures entities.' })
class AssessmentDefinition {
  @Field(() => String, { description: "The part of its attributes' names before the colon." })
  name!: string;

  @Field(() => String, { description: 'What it measures.' })
  description!: string;

  @Field(() => [AttributeDefinition], { description: 'The values that it provides.' })
  attributes!: AttributeDefinition[];
}

@ObjectType('Catalogue', { simpleResolvers: true, description: 'Everything that a ruleset may name.' })
export class CatalogueView {
  @Field(() => [ContentTypeDefinition], { description: 'Every content type.' })
  contentTypes!: ContentTypeDefinition[];

  @Field(() => [AssessmentDefinition], { description: 'Every assessment.' })
  assessments!: AssessmentDefinition[];
}
