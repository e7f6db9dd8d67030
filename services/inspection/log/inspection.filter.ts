import 'reflect-metadata';
import { Field, ID, InputType } from 'type-graphql';
import { Verdict } from '../judging/judgement.types';
import { InspectionStatus } from './inspection.entity';

@InputType({ description: 'Narrows inspections. All that is given must hold; in a list, any one.' })
export class InspectionFilter {
  @Field(() => String, { nullable: true, description: 'Such as `post`.' })
  contentType?: string | null;

  @Field(() => [ID], { nullable: true, description: "The forum's own ids of the subjects." })
  entityIds?: string[] | null;

  @Field(() => ID, {
    nullable: true,
    description: "The forum's own id for a user: their own events, and what they wrote.",
  })
  userId?: string | null;
  @Field(() => String, {
    nullable: true,
    description:
      "Words that all occur, or begin a word, in the title, the text, the author's name or the ids.",
  })
  search?: string | null;
  @Field(() => [ID], { nullable: true, description: 'The boards that the subjects are in.' })
  boardIds?: string[] | null;

  @Field(() => [InspectionStatus], { nullable: true, description: 'The statuses.' })
  statuses?: InspectionStatus[] | null;

  @Field(() => [Verdict], { nullable: true, description: 'The verdicts.' })
  verdicts?: Verdict[] | null;

  @Field(() => [String], { nullable: true, description: 'The events.' })
  events?: string[] | null;

  @Field(() => String, {
    nullable: true,
    description: 'The name of a conditional that matched, or of a criterion that was gained or lost.',
  })
  conditional?: string | null;

  @Field(() => String, { nullable: true, description: 'The name of an action that was decided on.' })
  action?: string | null;

  @Field(() => Boolean, { nullable: true, description: 'Whether any action was decided on.' }) acted?:
    boolean | null;
  @Field(() => Boolean, {
    nullable: true,
    description: 'Whether it is the refusal of something that the forum had not saved.',
  })
  screening?: boolean | null;
  @Field(() => Boolean, {
    nullable: true,
    description: 'Whether Beadle raised the event itself, and it has led to no action and no failure.',
  })
  routine?: boolean | null;
  @Field(() => Boolean, {
    nullable: true,
    description: 'Whether a tripped breaker turned a removal or a ban into a hold.',
  })
  heldByBreaker?: boolean | null;
  @Field(() => Boolean, { nullable: true, description: 'Whether a loop of conditionals was stopped in it.' })
  looped?: boolean | null;

  @Field(() => Date, { nullable: true, description: 'Received at or after this moment.' })
  since?: Date | null;

  @Field(() => Date, { nullable: true, description: 'Received before this moment.' })
  until?: Date | null;
}
