import 'reflect-metadata';
import { Field, Int, ObjectType } from 'type-graphql';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('ruleset')
@ObjectType({ simpleResolvers: true, description: "One version of a forum's ruleset. It never changes." })
export class Ruleset {
  @PrimaryColumn('uuid') forumId!: string;

  @PrimaryColumn('int')
  @Field(() => Int, {
    description: 'Counts from 1. Version 0 is the default, in force until one is published.',
  })
  version!: number;

  @Column('text')
  @Field(() => String, { description: 'The document as it was written, comments included.' })
  source!: string;

  @Column('timestamptz')
  @Field(() => Date, { nullable: true, description: 'When it was published. Null for the default.' })
  publishedAt?: Date;

  /** All that plugins have provided at this publish or an earlier one, so that it is missed if it goes. */
  @Column('text', { array: true, default: '{}' }) pluginNames?: string[];

  /** The id of the account or token. */
  @Column('uuid') publishedBy?: string;
  @Column('text', { nullable: true }) publisherName?: string | null;
  @Column('text', { nullable: true })
  @Field(() => String, { nullable: true, description: 'What its publisher said of it.' })
  comment?: string | null;
  @Column('int', { nullable: true })
  @Field(() => Int, { nullable: true, description: 'The version that it rolls back to, if it does.' })
  restores?: number | null;
}
