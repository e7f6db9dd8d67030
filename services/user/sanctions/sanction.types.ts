import 'reflect-metadata';
import { Field, ID, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Actor } from '../../../platform/actor';
import { entityReference } from '../../../platform/graphql/entity-reference';

const Post = entityReference('Post');

/** The values are the names of the actions. */
export enum SanctionKind {
  MODERATE_POSTS = 'moderatePosts',
  SUSPEND = 'suspend',
  BAN = 'ban',
}

registerEnumType(SanctionKind, {
  name: 'SanctionKind',
  description: 'What a sanction does.',
  valuesConfig: {
    MODERATE_POSTS: { description: "The user's new posts are held." },
    SUSPEND: { description: 'The user is suspended.' },
    BAN: { description: 'The user is banned.' },
  },
});

@ObjectType({ simpleResolvers: true })
class Measure {
  @Field(() => ID, { description: "Beadle's id for it." })
  id!: string;

  @Field(() => String, { nullable: true, description: 'What the user is told.' })
  reason!: string | null;

  @Field(() => Boolean, { description: 'False once it has expired or been lifted.' })
  active!: boolean;

  @Field(() => Date, { description: 'When it was given.' })
  createdAt!: Date;

  @Field(() => Date, { nullable: true, description: 'When it ends by itself. Null for never.' })
  expiresAt!: Date | null;

  @Field(() => Date, { nullable: true, description: 'When a person or a rule lifted it.' })
  liftedAt!: Date | null;

  @Field(() => [String], { description: 'The names of the conditionals that asked for it.' })
  conditionals!: string[];

  @Field(() => Actor, { nullable: true, description: 'The moderator who gave it. Null for a rule.' })
  actor!: Actor | null;
  @Field(() => Post, {
    nullable: true,
    description: 'The post that it was given for. Null if that was refused, and so never saved.',
  })
  post!: { id: string } | null;

  @Field(() => ID, { description: 'The inspection that gave it. Retention may have deleted that since.' })
  inspectionId!: string;
}

@ObjectType({ simpleResolvers: true, description: 'A warning that Beadle gave a user.' })
export class Warning extends Measure {
  @Field(() => Int, { description: 'What it adds to the warning points while it is active.' })
  points!: number;
}

@ObjectType({ simpleResolvers: true, description: 'A restriction that Beadle put on a user.' })
export class Sanction extends Measure {
  @Field(() => SanctionKind, { description: 'What it does.' })
  kind!: string;
}
