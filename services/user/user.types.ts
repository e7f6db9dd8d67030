import 'reflect-metadata';
import { Directive, Field, ID, Int, ObjectType } from 'type-graphql';
import { connectionOf } from '../../platform/graphql/connection';
import { KEY } from '../../platform/graphql/entity-reference';
import type { UserRow } from './user.entity';

const reported = (what: string) => ({ nullable: true, description: `${what}, as the forum last reported.` });

@ObjectType({ simpleResolvers: true })
class Profile {
  @Field(() => String, reported('The name shown on the forum'))
  name?: string;

  @Field(() => String, {
    nullable: true,
    description: 'The email address. Hidden from moderators limited to boards.',
  })
  email?: string;

  @Field(() => String, reported("The profile's text about the user"))
  bio?: string;

  @Field(() => String, reported("The profile's website field"))
  website?: string;
}

@Directive(KEY)
@ObjectType({ simpleResolvers: true, description: 'A member of the forum.' })
export class User extends Profile {
  @Field(() => ID, { description: "The forum's own id." })
  id!: string;

  @Field(() => Date, reported('When the user registered'))
  registeredAt?: string;

  @Field(() => Int, reported('Posts made'))
  postCount?: number;

  @Field(() => Int, reported('Threads started'))
  threadCount?: number;

  @Field(() => Int, reported('Likes given'))
  likesGiven?: number;

  @Field(() => Int, reported('Likes received'))
  likesReceived?: number;

  @Field(() => [String], reported("The user's permissions"))
  permissions?: string[];

  row!: UserRow;
}

@ObjectType({ simpleResolvers: true, description: 'A profile as it was between two changes.' })
export class UserRevision extends Profile {
  @Field(() => Int, { description: 'Counts from 1.' })
  number!: number;

  @Field(() => Boolean, reported('Whether the email address was confirmed'))
  emailConfirmed?: boolean;

  @Field(() => [String], reported('The groups'))
  groups?: string[];

  @Field(() => Date, { description: 'When Beadle learnt of it.' })
  receivedAt!: Date;
}

export const UserRevisionConnection = connectionOf(UserRevision);
