import 'reflect-metadata';
import { ArgsType, Field, ID, InputType, ObjectType } from 'type-graphql';
import { connectionOf } from '../../../platform/graphql/connection';
import { Role } from '../../../platform/viewer';
import { OTHER_FORUM } from '../tokens/token.types';
import { Account } from './account.entity';

export const AccountConnection = connectionOf(Account);

@InputType({ description: 'What an account may do.' })
export class AccountRights {
  @Field(() => Role, { description: 'ADMIN or MODERATOR.' })
  role!: Role;

  @Field(() => [ID], { nullable: true, description: 'Limits a moderator to these boards. Null for all.' })
  boardIds?: string[] | null;
}

@InputType({ description: 'A person to invite.' })
export class InvitationInput extends AccountRights {
  @Field(() => String, { description: 'The address that they will sign in with.' })
  email!: string;

  @Field(() => String, { nullable: true, description: 'Their name, until they choose one.' })
  name?: string | null;

  @Field(() => String, { nullable: true, description: OTHER_FORUM })
  forum?: string | null;
}

@ArgsType()
export class AccountArgs {
  @Field(() => ID, { description: "The account's id." })
  id!: string;
}

@ArgsType()
export class LosingAccountArgs extends AccountArgs {
  @Field(() => Boolean, {
    defaultValue: false,
    description: 'Goes ahead even if no admin is left who can sign in. Otherwise that is a CONFLICT.',
  })
  evenIfLastAdmin!: boolean;
}

@ObjectType({ description: 'A one-time link at which a person sets a password. It is shown only this once.' })
export class AccountLink {
  @Field(() => String, { description: "`/invitation#secret`. Put the dashboard's address before it." })
  path!: string;

  @Field(() => Date, { description: 'When it stops working.' })
  expiresAt!: Date;

  @Field(() => Account, { description: 'The account that it opens.' })
  account!: Account;
}
