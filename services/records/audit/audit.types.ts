import 'reflect-metadata';
import { Field, ID, InputType, ObjectType } from 'type-graphql';
import { Actor } from '../../../platform/actor';
import type { AuditConditions } from '../../../platform/audit/audit-trail.resolver';
import type { JsonObject } from '../../../platform/collections';
import { connectionOf } from '../../../platform/graphql/connection';
import { Json } from '../../../platform/graphql/scalars';

@ObjectType({
  simpleResolvers: true,
  description: 'One thing that a person or a rule did. It can be neither changed nor deleted.',
})
export class AuditEntry {
  @Field(() => ID, { description: "Beadle's id for it." }) id!: string;
  @Field(() => Date, { description: 'When.' }) createdAt!: Date;
  @Field(() => Actor, { nullable: true, description: 'Who did it. Null for a rule or a breaker.' })
  actor!: Actor | null;
  @Field(() => String, {
    description:
      "The mutation's name, such as `decidePosts`; or an action's, such as `user:ban`; or `undo` or `tripBreaker`.",
  })
  action!: string;
  @Field(() => String, { description: 'What was done, in a few words.' }) summary!: string;
  @Field(() => [String], {
    description: 'The names of the conditionals that did it, or that it was done to.',
  })
  conditionals!: string[];
  @Field(() => ID, { nullable: true, description: 'The board in which it was done.' }) boardId!:
    string | null;
  @Field(() => ID, {
    nullable: true,
    description:
      'The user whom it concerns. Erasing them clears this, the subject, the inspection and the details.',
  })
  userId!: string | null;
  @Field(() => String, { nullable: true, description: 'What kind of thing it is about, such as `post`.' })
  subjectType!: string | null;
  @Field(() => ID, { nullable: true, description: "That thing's id." }) subjectId!: string | null;
  @Field(() => ID, {
    nullable: true,
    description: 'The inspection that explains it. Retention may have deleted that since.',
  })
  inspectionId!: string | null;
  @Field(() => Json, {
    description: 'Whatever else there is to say, by name: a reason, a version, a decision.',
  })
  details!: JsonObject;
}

export const AuditEntryConnection = connectionOf(AuditEntry);

@InputType({ description: 'Narrows the audit log. All that is given must hold.' })
export class AuditFilter implements AuditConditions {
  @Field(() => Boolean, {
    nullable: true,
    description: 'True for what people did, and false for what rules did.',
  })
  byPeople?: boolean | null;
  @Field(() => ID, { nullable: true, description: 'The id of an account or a token.' }) actorId?:
    string | null;
  @Field(() => [String], { nullable: true, description: 'Any of these values of `action`.' }) actions?:
    string[] | null;
  @Field(() => String, { nullable: true, description: "A conditional's name." }) conditional?: string | null;
  @Field(() => ID, { nullable: true, description: "The forum's own id for the user concerned." }) userId?:
    string | null;
  @Field(() => Date, { nullable: true, description: 'At or after this moment.' }) since?: Date | null;
  @Field(() => Date, { nullable: true, description: 'Before this moment.' }) until?: Date | null;
}
