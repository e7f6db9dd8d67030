import 'reflect-metadata';
import { Field, Float, ObjectType } from 'type-graphql';
import { Actor } from '../../../platform/actor';
import { AttributeValue } from '../judging/explanation.types';

@ObjectType({ simpleResolvers: true, description: 'What a person says that a score should have been.' })
export class Correction {
  @Field(() => Float, { description: 'From 0 to 1. For a yes or no, 0 or 1.' }) value!: number;
  @Field(() => Boolean, {
    description: 'True if it follows from a decision on the post, and was not set outright.',
  })
  fromDecision!: boolean;
  @Field(() => Actor, { nullable: true, description: 'Who. Null for a decision taken on the forum.' })
  actor!: Actor | null;
  @Field(() => Date, { description: 'When.' }) correctedAt!: Date;
  @Field(() => Boolean, { description: 'Whether a provider has yet to be told of it.' }) unsent!: boolean;
}

@ObjectType({
  simpleResolvers: true,
  description: 'What a local model or a provider makes of the text that was inspected.',
})
export class Score {
  @Field(() => String, {
    description:
      'The real attribute, without arguments: `local:toxicity` where that served `perspective:TOXICITY`.',
  })
  attribute!: string;
  @Field(() => AttributeValue, {
    nullable: true,
    description: 'As it was when rules last read it for this text. Null if none needed it.',
  })
  logged!: AttributeValue | null;
  @Field(() => AttributeValue, {
    nullable: true,
    description: 'For a local model: as it is now, with all that has been learned since.',
  })
  current!: AttributeValue | null;
  @Field(() => Boolean, { description: 'Whether `correctScore` takes it.' }) correctable!: boolean;
  @Field(() => Correction, { nullable: true, description: 'What a person has said of it.' })
  correction!: Correction | null;
}
