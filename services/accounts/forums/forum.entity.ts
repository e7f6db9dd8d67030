import 'reflect-metadata';
import { Field, ID, ObjectType } from 'type-graphql';
import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('forum')
@Index('forum_name', ['name'], { unique: true })
@ObjectType({
  simpleResolvers: true,
  description: 'A tenant. Every token and all data belong to exactly one.',
})
export class Forum {
  @PrimaryColumn('uuid')
  @Field(() => ID, { description: "Beadle's id for it." })
  id!: string;

  @Column('text')
  @Field(() => String, { description: 'Its unique name. The first forum is `default`.' })
  name!: string;

  @Column('timestamptz')
  @Field(() => Date, { description: 'When it was created.' })
  createdAt!: Date;
}
