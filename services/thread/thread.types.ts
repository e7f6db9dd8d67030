import 'reflect-metadata';
import { Directive, Field, ID, Int, ObjectType } from 'type-graphql';
import { connectionOf } from '../../platform/graphql/connection';
import { entityReference, KEY } from '../../platform/graphql/entity-reference';

const User = entityReference('User');

@Directive(KEY)
@ObjectType({ simpleResolvers: true, description: 'A discussion. Beadle learns of it from its posts.' })
export class Thread {
  @Field(() => ID, { description: "The forum's own id." })
  id!: string;

  @Field(() => String, {
    nullable: true,
    description: "Its first post's title, if Beadle has seen that post.",
  })
  title?: string;

  @Field(() => ID, { nullable: true, description: 'The board that its latest submission named.' })
  boardId?: string;

  @Field(() => User, { nullable: true, description: 'Who started it, if Beadle has seen its first post.' })
  author!: { id: string } | null;

  @Field(() => Date, {
    nullable: true,
    description: 'When it was started, if Beadle has seen its first post.',
  })
  createdAt?: string;
}

@ObjectType({
  simpleResolvers: true,
  description: 'A thread as it was between two changes of title or board.',
})
export class ThreadRevision {
  @Field(() => Int, { description: 'Counts from 1.' })
  number!: number;

  @Field(() => String, { nullable: true, description: 'Its title then.' })
  title?: string;

  @Field(() => ID, { nullable: true, description: 'Its board then.' })
  boardId?: string;

  @Field(() => Date, { description: 'When Beadle learnt of it.' })
  receivedAt!: Date;
}

export const ThreadRevisionConnection = connectionOf(ThreadRevision);
