import 'reflect-metadata';
import { Field, Int, ObjectType, registerEnumType } from 'type-graphql';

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
export class Diagnostic {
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
