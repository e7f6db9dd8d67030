import 'reflect-metadata';
import { Field, InputType, Int, ObjectType, registerEnumType } from 'type-graphql';
import { ConditionalMode } from '../judging/explanation.types';

export enum BacktestBaseline {
  RECORDED = 'RECORDED',
  IN_FORCE = 'IN_FORCE',
}
registerEnumType(BacktestBaseline, {
  name: 'BacktestBaseline',
  description: 'What a draft is compared with.',
  valuesConfig: {
    RECORDED: { description: 'What the rules called for at the time, whichever version was in force.' },
    IN_FORCE: {
      description:
        'The ruleset in force now, run on the same history. This shows what only the draft changes.',
    },
  },
});

/** From the mildest to the strongest. */
export enum BacktestTreatment {
  ALLOW = 'ALLOW',
  FLAG = 'FLAG',
  HOLD = 'HOLD',
  REMOVE = 'REMOVE',
  BLOCK = 'BLOCK',
}
registerEnumType(BacktestTreatment, {
  name: 'BacktestTreatment',
  description: 'The strongest thing that rules call for. Anything but ALLOW counts as caught.',
  valuesConfig: {
    ALLOW: { description: 'Nothing against it.' },
    FLAG: { description: 'It stays visible, but is reported, or its author is warned or sanctioned.' },
    HOLD: { description: 'It is held.' },
    REMOVE: { description: 'It is removed.' },
    BLOCK: { description: 'It is refused.' },
  },
});

export enum BacktestChange {
  NEWLY_CAUGHT = 'NEWLY_CAUGHT',
  NEWLY_ALLOWED = 'NEWLY_ALLOWED',
  STRICTER = 'STRICTER',
  MILDER = 'MILDER',
  UNCERTAIN = 'UNCERTAIN',
}
registerEnumType(BacktestChange, {
  name: 'BacktestChange',
  description: 'How a draft differs from the baseline on one event.',
  valuesConfig: {
    NEWLY_CAUGHT: { description: 'It was let through, and the draft catches it.' },
    NEWLY_ALLOWED: { description: 'It was caught, and the draft lets it through.' },
    STRICTER: { description: 'Both catch it, and the draft does more.' },
    MILDER: { description: 'Both catch it, and the draft does less.' },
    UNCERTAIN: { description: 'It depends on a value that is not on record.' },
  },
});

@ObjectType({
  simpleResolvers: true,
  description: 'How many posts a draft treats differently. One that was edited counts once for each way.',
})
export class BacktestCounts {
  @Field(() => Int, { description: 'The events on which a conditional of the draft runs, or a rule acted.' })
  judged = 0;
  @Field(() => Int, { description: 'Let through before, and caught by the draft.' }) newlyCaught = 0;
  @Field(() => Int, { description: 'Caught before, and let through by the draft.' }) newlyAllowed = 0;
  @Field(() => Int, { description: 'Caught by both, and more strictly by the draft.' }) stricter = 0;
  @Field(() => Int, { description: 'Caught by both, and more mildly by the draft.' }) milder = 0;
  @Field(() => Int, { description: 'Those that depend on a value that is not on record.' }) uncertain = 0;
}

@ObjectType({
  simpleResolvers: true,
  description:
    'How rules compare with moderators, on the texts that they decided on. Uncertain ones are left out.',
})
export class BacktestAgreement {
  @Field(() => Int, { description: 'A moderator held or removed it, and the rules catch it.' })
  rejectedAndCaught = 0;
  @Field(() => Int, { description: 'A moderator held or removed it, and the rules let it through.' })
  rejectedButAllowed = 0;
  @Field(() => Int, { description: 'A moderator approved it, and the rules let it through.' })
  approvedAndAllowed = 0;
  @Field(() => Int, { description: 'A moderator approved it or undid its catch, and the rules catch it.' })
  approvedButCaught = 0;
}

@ObjectType({ simpleResolvers: true, description: 'How one conditional of a draft did.' })
export class BacktestConditional {
  @Field(() => String, { description: 'Its name.' }) name!: string;
  @Field(() => ConditionalMode, { description: 'A shadow one is counted here, and changes nothing else.' })
  mode!: string;
  @Field(() => Int, { description: 'How often it matches.' }) hits = 0;
  @Field(() => Int, { description: 'Of those, how many a moderator approved.' }) approved = 0;
  @Field(() => Int, { description: 'Of those, how many a moderator held or removed.' }) rejected = 0;
  @Field(() => Int, { description: 'How often it is unknown, and so does not act.' }) unknown = 0;
}

@ObjectType({
  simpleResolvers: true,
  description: 'An attribute whose value left a conditional of the draft unknown.',
})
export class BacktestGap {
  @Field(() => String, { description: 'As a rule writes it.' }) attribute!: string;
  @Field(() => String, { description: 'Why it is unknown.' }) reason!: string;
  @Field(() => Boolean, {
    description: 'True if a real inspection may have known it. False if that would not have either.',
  })
  notOnRecord!: boolean;
  @Field(() => Int, { description: 'On how many events.' }) count!: number;
}

@InputType({ description: 'A draft, and the history to run it on.' })
export class BacktestInput {
  @Field(() => String, { description: "The draft's source." }) ruleset!: string;
  @Field(() => BacktestBaseline, { nullable: true, description: 'By default, RECORDED.' })
  baseline?: BacktestBaseline | null;
  @Field(() => Date, {
    nullable: true,
    description: 'Events received at or after this moment. By default, all that the log holds.',
  })
  since?: Date | null;
  @Field(() => Date, { nullable: true, description: 'Events received before this moment.' })
  until?: Date | null;
  @Field(() => String, {
    nullable: true,
    description: 'A content type that has text. By default, `post`. For criteria, see `recalculate`.',
  })
  contentType?: string | null;
}
