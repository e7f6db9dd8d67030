import 'reflect-metadata';
import { Field, ID, ObjectType, registerEnumType } from 'type-graphql';
import { Column, Entity, Generated, Index, IsNull, Not, PrimaryColumn } from 'typeorm';
import { Role } from '../../../platform/viewer';

export enum AccountStatus {
  INVITED = 'INVITED',
  ACTIVE = 'ACTIVE',
  DISABLED = 'DISABLED',
}

registerEnumType(AccountStatus, {
  name: 'AccountStatus',
  description: 'Whether an account can sign in.',
  valuesConfig: {
    INVITED: { description: 'It has no password yet.' },
    ACTIVE: { description: 'It can sign in.' },
    DISABLED: { description: 'An admin has shut it out.' },
  },
});

/** Finds the accounts that can sign in. */
export const ACTIVE = { disabledAt: IsNull(), passwordHash: Not<string>(IsNull()) };

@Entity('account')
@Index('account_email', ['email', 'forumId'], { unique: true })
@Index('account_by_forum', ['forumId', 'position'])
@ObjectType({ description: "A person who signs in to one forum's dashboard." })
export class Account {
  @PrimaryColumn('uuid')
  @Field(() => ID, { description: "Beadle's id for it. The audit log names it as the actor." })
  id!: string;

  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') forumId!: string;

  @Column('text')
  @Field(() => String, { description: 'The name to sign in with, in lower case. Beadle sends no mail.' })
  email!: string;

  @Column('text')
  @Field(() => String, { description: 'What colleagues see.' })
  name!: string;

  @Column('text')
  @Field(() => Role, { description: 'ADMIN or MODERATOR.' })
  role!: Role;

  @Column('text', { array: true, nullable: true })
  @Field(() => [ID], { nullable: true, description: "A moderator's only boards. Null for all." })
  boardIds!: string[] | null;

  @Column('boolean')
  @Field(() => Boolean, { description: 'Whether it may create forums and manage their accounts and tokens.' })
  operator!: boolean;

  @Column('text', { nullable: true }) passwordHash!: string | null;
  /** Whether this password has been used to sign in. */
  @Column('boolean') passwordTried!: boolean;

  @Column('timestamptz')
  @Field(() => Date, { description: 'When it was invited.' })
  createdAt!: Date;

  @Column('timestamptz', { nullable: true })
  @Field(() => Date, { nullable: true, description: 'When it last signed in.' })
  signedInAt!: Date | null;

  @Column('timestamptz', { nullable: true }) disabledAt!: Date | null;

  @Field(() => AccountStatus, { description: 'Whether it can sign in.' })
  get status(): AccountStatus {
    if (this.disabledAt) return AccountStatus.DISABLED;
    return this.passwordHash ? AccountStatus.ACTIVE : AccountStatus.INVITED;
  }
}
