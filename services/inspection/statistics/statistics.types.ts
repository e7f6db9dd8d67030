import 'reflect-metadata';
import { ArgsType, Field, Float, Int, ObjectType } from 'type-graphql';
import { ConditionalMode } from '../judging/explanation.types';

@ObjectType({ simpleResolvers: true })
class Hits {
  @Field(() => Int, {
    description: 'How often it matched, or for a criterion was gained. Re-inspections are left out.',
  })
  hits!: number;
  @Field(() => Int, { description: 'Of those, how many a person has since decided on or undone.' })
  reviewed!: number;
  @Field(() => Int, {
    description:
      'Of those, how many were approved although the conditional goes against them, or undone and not then removed or held by a person.',
  })
  overturned!: number;
}

@ObjectType({ simpleResolvers: true, description: "One conditional's hits in one interval." })
export class HitInterval extends Hits {
  @Field(() => Date, { description: 'When the interval begins.' }) start!: Date;
}

@ObjectType({ simpleResolvers: true, description: 'How one conditional has done in a period.' })
export class ConditionalStatistics extends Hits {
  @Field(() => String, { description: 'Its name. Hits under an earlier name are not counted.' })
  name!: string;
  @Field(() => String, { description: 'The content type that it stands under.' }) contentType!: string;
  @Field(() => ConditionalMode, { description: 'Whether it acts now.' }) mode!: string;
  @Field(() => Boolean, { description: "True for one of Beadle's own." }) builtIn!: boolean;
  @Field(() => Float, { nullable: true, description: '`overturned` over `hits`. Null with no hits.' })
  overturnedShare!: number | null;
  @Field(() => [HitInterval], { description: 'Every interval of the period, oldest first.' })
  intervals!: HitInterval[];
}

@ArgsType()
export class StatisticsArgs {
  @Field(() => Date, {
    nullable: true,
    description: 'The start of the period and of its first interval. By default, 30 days before its end.',
  })
  since?: Date | null;
  @Field(() => Date, { nullable: true, description: 'Its end. By default, now.' }) until?: Date | null;
  @Field(() => String, {
    nullable: true,
    description: 'The length of an interval, such as `1h`. By default, `1d`.',
  })
  interval?: string | null;
  @Field(() => [String], { nullable: true, description: 'Only the conditionals with these names.' }) names?:
    string[] | null;
}
