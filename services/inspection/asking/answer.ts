import 'reflect-metadata';
import { Directive, Field, ID, ObjectType } from 'type-graphql';

/** An entity whose hidden key is the question that a content service has posed. */
@ObjectType({ simpleResolvers: true })
export class Answer {
  @Directive('@inaccessible')
  @Field(() => ID)
  id!: string;
}
