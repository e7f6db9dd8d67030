import 'reflect-metadata';
import { Field, ID, InputType, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../platform/graphql/connection';
import { Role } from '../../../platform/viewer';
import { Forum } from '../forums/forum.entity';
import { Token } from './token.entity';

export const TokenConnection = connectionOf(Token);

export const OTHER_FORUM = 'The name of a forum other than your own. Only for the operator.';

@InputType({ description: 'A token to issue.' })
export class TokenInput {
  @Field(() => Role, { description: 'What it may do.' })
  role!: Role;

  @Field(() => String, { nullable: true, description: 'Who or what it is for. By default, its role.' })
  name?: string | null;

  @Field(() => [ID], { nullable: true, description: 'Limits a moderator to these boards.' })
  boardIds?: string[] | null;

  @Field(() => String, { nullable: true, description: OTHER_FORUM })
  forum?: string | null;
}

@ObjectType({
  simpleResolvers: true,
  description: 'A new token, with the secret that is shown only this once.',
})
export class IssuedToken {
  @Field(() => String, { description: 'Send it as `Authorization: Bearer <secret>`.' })
  secret!: string;

  @Field(() => Token, { description: 'What is stored of it.' })
  token!: Token;

  @Field(() => Forum, { description: 'The forum that it belongs to.' })
  forum!: Forum;
}
