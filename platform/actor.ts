import { Directive, Field, ID, ObjectType } from 'type-graphql';

@Directive('@shareable')
@ObjectType({ simpleResolvers: true, description: 'The account or token by which something was done.' })
export class Actor {
  @Field(() => ID, { description: "The account's or the token's id." }) id!: string;
  @Field(() => String, { description: 'Its name at the time.' }) name!: string;
}
