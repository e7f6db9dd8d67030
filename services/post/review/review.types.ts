import 'reflect-metadata';
import { Field, ID, InputType, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Actor } from '../../../platform/actor';
import { connectionOf } from '../../../platform/graphql/connection';
import { Post } from '../reading/post.types';
import type { Receipt } from '../submitting/command';
import { PostSubmission } from '../submitting/submit.resolver';
import { DecisionRefusalReason } from './refusal';
import { ReviewReason, ReviewUrgency } from './review.entity';

registerEnumType(ReviewReason, {
  name: 'ReviewReason',
  description: 'Why a post needs a person.',
  valuesConfig: {
    HELD: { description: 'It is hidden until it is approved.' },
    RULE_REPORT: { description: 'A rule has reported it.' },
    MEMBER_REPORT: { description: 'Members have reported it.' },
    APPEAL: { description: 'Its author has asked for it to be shown.' },
  },
});

registerEnumType(ReviewUrgency, {
  name: 'ReviewUrgency',
  description: 'How soon a post needs a person.',
  valuesConfig: {
    HIGH: { description: 'It is reported, and members can see it.' },
    NORMAL: { description: 'It is held or appealed, so its author is waiting.' },
    LOW: { description: 'It is reported, and already removed.' },
  },
});

registerEnumType(DecisionRefusalReason, {
  name: 'DecisionRefusalReason',
  description: 'Why a decision was not taken.',
  valuesConfig: {
    NOT_FOUND: { description: 'The post is not known, or not in your boards.' },
    ALREADY_DECIDED: { description: 'Someone has decided on it since the version that you gave.' },
    TEXT_CHANGED: { description: 'It has been edited since the version that you gave.' },
    APPEALED: { description: 'Its author has appealed since the version that you gave.' },
    CLAIMED: { description: 'Another moderator has claimed it.' },
  },
});

@ObjectType({
  simpleResolvers: true,
  description: "A moderator's hold on an item, which keeps the others off it.",
})
export class ReviewClaim {
  @Field(() => Actor, { description: 'Who has it.' }) moderator!: Actor;
  @Field(() => Date, { description: 'When it lapses, unless it is renewed.' }) until!: Date;
  @Field(() => Boolean, { description: 'Whether it is your own.' }) mine!: boolean;
}

@ObjectType({
  simpleResolvers: true,
  description: 'A post in the review queue. It is there once, whatever the reasons.',
})
export class ReviewItem {
  @Field(() => ID, { description: "The post's id." }) id!: string;
  @Field(() => [ReviewReason], { description: 'Why it is here.' }) reasons!: ReviewReason[];
  @Field(() => ReviewUrgency, { description: 'How soon it needs a person.' }) urgency!: ReviewUrgency;
  @Field(() => [String], {
    description: 'The names of the conditionals whose actions on the post are in force.',
  })
  conditionals!: string[];
  @Field(() => Date, { description: 'When it came into the queue.' }) openedAt!: Date;
  @Field(() => ReviewClaim, { nullable: true, description: 'Null if nobody is reviewing it.' })
  claim!: ReviewClaim | null;
  @Field(() => Post, {
    description: 'The post, which leads to its reports, its appeal, its thread and its author.',
  })
  post!: Post;
}

export const ReviewItemConnection = connectionOf(ReviewItem);

@InputType({ description: 'Narrows the review queue. All that is given must hold; in a list, any one.' })
export class ReviewFilter {
  @Field(() => [ReviewReason], { nullable: true, description: 'The reasons.' }) reasons?:
    ReviewReason[] | null;
  @Field(() => [ReviewUrgency], { nullable: true, description: 'The urgencies.' }) urgencies?:
    ReviewUrgency[] | null;
  @Field(() => [ID], { nullable: true, description: 'The boards.' }) boardIds?: string[] | null;
  @Field(() => ID, { nullable: true, description: "The forum's own id for the author." }) authorId?:
    string | null;
  @Field(() => ID, { nullable: true, description: "The forum's own id for the thread." }) threadId?:
    string | null;
  @Field(() => String, { nullable: true, description: 'The name of a conditional that acted on the post.' })
  conditional?: string | null;
  @Field(() => Boolean, { nullable: true, description: 'Whether another moderator has claimed it.' })
  claimedByOthers?: boolean | null;
}

@ObjectType({ simpleResolvers: true, description: 'How many posts of one board are in the review queue.' })
class BoardAttention {
  @Field(() => ID, { nullable: true, description: 'Null for posts whose board the forum has not named.' })
  boardId!: string | null;
  @Field(() => Int, { description: 'How many.' }) total!: number;
}

@ObjectType({
  simpleResolvers: true,
  description: 'What needs a person in your boards. A post can count for several reasons.',
})
export class Attention {
  @Field(() => Int, { description: 'The posts in the review queue.' }) total!: number;
  @Field(() => Int, { description: 'Those that are held.' }) held!: number;
  @Field(() => Int, { description: 'Those that a rule has reported.' }) ruleReported!: number;
  @Field(() => Int, { description: 'Those that members have reported.' }) memberReported!: number;
  @Field(() => Int, { description: 'Those that their authors have appealed.' }) appealed!: number;
  @Field(() => [BoardAttention], { description: 'The boards that have any.' }) boards!: BoardAttention[];
  @Field(() => String, {
    description:
      'Differs whenever an item comes, goes, changes, or is claimed or freed: read the queue again.',
  })
  changeKey!: string;
}

@InputType({ description: 'A post as a moderator has seen it.' })
export class SeenPost {
  @Field(() => ID, { description: "The forum's own id." }) id!: string;
  @Field(() => String, { description: 'As it was when the post was read.' }) reviewVersion!: string;
}

@ObjectType({ simpleResolvers: true, description: 'Why a decision on one post was not taken.' })
export class DecisionRefusal {
  @Field(() => DecisionRefusalReason, { description: 'In a word.' }) reason!: DecisionRefusalReason;
  @Field(() => String, { description: 'For the moderator.' }) message!: string;
}

@ObjectType({ simpleResolvers: true, description: 'What came of a decision on one post.' })
export class DecisionResult {
  @Field(() => ID, { description: "The forum's own id for the post." }) postId!: string;
  @Field(() => DecisionRefusal, { nullable: true, description: 'Null if the decision was taken.' })
  refusal!: DecisionRefusal | null;
  @Field(() => PostSubmission, {
    nullable: true,
    description: 'Null if it was refused. Selecting its `inspection` waits for the sanction.',
  })
  submission!: Receipt | null;
  @Field(() => Post, {
    nullable: true,
    description: 'The post as it is now. Null if it is not in your boards.',
  })
  post!: Post | null;
}
