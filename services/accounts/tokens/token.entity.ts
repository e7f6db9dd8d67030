import 'reflect-metadata';
import { Field, ID, ObjectType, registerEnumType } from 'type-graphql';
import { Column, Entity, Generated, Index, PrimaryColumn } from 'typeorm';
import { Role } from '../../../platform/viewer';

registerEnumType(Role, {
  name: 'Role',
  description: 'What a token or an account may do within its forum.',
  valuesConfig: {
    FORUM: { description: "The forum's software: submits events, and reads posts and inspections." },
    MODERATOR: { description: 'Reviews posts, sanctions members, and reads inspections and the ruleset.' },
    ADMIN: {
      description: 'Everything, including the ruleset, settings, accounts, tokens and introspection.',
    },
  },
});

@Entity('token')
@Index('token_hash', ['hash'], { unique: true })
@Index('token_by_forum', ['forumId', 'position'])
@ObjectType({ simpleResolvers: true, description: 'A credential. Only a hash of its secret is stored.' })
export class Token {
  @PrimaryColumn('uuid')
  @Field(() => ID, { description: 'Identifies it for revoking. It is not the secret.' })
  id!: string;

  @Generated('increment') @Column('bigint') position!: string;
  @Column('uuid') forumId!: string;
  @Column('text') hash!: string;

  @Column('text')
  @Field(() => String, { description: 'Who or what it is for.' })
  name!: string;

  @Column('text')
  @Field(() => Role, { description: 'What it may do.' })
  role!: Role;

  @Column('text', { array: true, nullable: true })
  @Field(() => [ID], {
    nullable: true,
    description: 'The boards that a moderator is limited to. Null for all.',
  })
  boardIds!: string[] | null;

  @Column('boolean')
  @Field(() => Boolean, { description: 'Whether it may create forums and issue their tokens.' })
  operator!: boolean;

  @Column('timestamptz')
  @Field(() => Date, { description: 'When it was issued.' })
  createdAt!: Date;

  @Column('timestamptz', { nullable: true })
  @Field(() => Date, { nullable: true, description: 'When it was revoked. Null while it works.' })
  revokedAt!: Date | null;
}
