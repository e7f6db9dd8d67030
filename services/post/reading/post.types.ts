import 'reflect-metadata';
import { Directive, Field, Float, ID, Int, ObjectType, registerEnumType } from 'type-graphql';
import { Actor } from '../../../platform/actor';
import { Decision } from '../../../platform/content/decision';
import type { AttachmentFacts } from '../../../platform/content/submission';
import { connectionOf } from '../../../platform/graphql/connection';
import { entityReference, KEY } from '../../../platform/graphql/entity-reference';
import { Visibility } from '../post.entity';

export const User = entityReference('User', { extended: true });
export const Thread = entityReference('Thread', { extended: true });

export enum TextFormat {
  BBCODE = 'BBCODE',
  MARKDOWN = 'MARKDOWN',
  HTML = 'HTML',
  PLAIN = 'PLAIN',
}

registerEnumType(TextFormat, {
  name: 'TextFormat',
  description: 'The markup that a text is written in.',
  valuesConfig: {
    BBCODE: { description: 'As MyBB renders it.' },
    MARKDOWN: { description: 'CommonMark, which may hold HTML.' },
    HTML: { description: 'A fragment of HTML.' },
    PLAIN: { description: 'No markup.' },
  },
});

registerEnumType(Visibility, {
  name: 'Visibility',
  description: 'Whether members see a post.',
  valuesConfig: {
    VISIBLE: { description: 'It is shown.' },
    UNAPPROVED: { description: 'It is held until a moderator approves it.' },
    DELETED: { description: 'It is removed, and can be restored.' },
  },
});

@ObjectType({ simpleResolvers: true, description: 'A file attached to a post, as the forum described it.' })
class Attachment implements AttachmentFacts {
  @Field(() => ID, { nullable: true, description: "The forum's own id." })
  id?: string | null;

  @Field(() => String, { nullable: true, description: "The file's name." })
  name?: string | null;

  @Field(() => String, { nullable: true, description: 'Its media type.' })
  type?: string | null;

  @Field(() => Float, { nullable: true, description: 'Its size in bytes.' })
  bytes?: number | null;

  @Field(() => Int, { nullable: true, description: "An image's width in pixels." })
  width?: number | null;

  @Field(() => Int, { nullable: true, description: "An image's height in pixels." })
  height?: number | null;

  @Field(() => Visibility, { description: "Its post's: a file is held, removed and approved with it." })
  visibility!: Visibility;
}

@ObjectType({ simpleResolvers: true })
class Text {
  @Field(() => String, { description: 'The subject line. Empty if there is none.' })
  title!: string;

  @Field(() => String, {
    description: 'The text, with its markup. NUL and lone surrogates have become U+FFFD.',
  })
  content!: string;

  @Field(() => TextFormat, { description: 'The markup of `content`.' })
  format!: string;

  @Field(() => [Attachment], { description: 'The attached files.' })
  attachments!: Attachment[];

  @Field(() => Date, {
    nullable: true,
    description: 'When the edit that gave this text was made. Null if none did.',
  })
  editedAt!: Date | null;
}

@ObjectType({ simpleResolvers: true, description: 'A post as it was between two edits.' })
export class PostRevision extends Text {
  @Field(() => Int, { description: 'Counts from 1.' })
  number!: number;

  @Field(() => Date, { description: 'When Beadle stored it.' })
  receivedAt!: Date;
}

@ObjectType({ simpleResolvers: true, description: "A person's decision on a post." })
class PostDecision {
  @Field(() => Decision, { description: 'Which.' }) decision!: Decision;
  @Field(() => Actor, { description: "Who took it. For one on the forum, the forum's token." }) actor!: Actor;
  @Field(() => Boolean, { description: 'Whether it was taken on the forum, and not in Beadle.' })
  onForum!: boolean;
  @Field(() => Date, { description: 'When.' }) decidedAt!: string;
}

@Directive(KEY)
@ObjectType({ simpleResolvers: true, description: 'One message in a thread, with its current text.' })
export class Post extends Text {
  @Field(() => ID, { description: "The forum's own id." })
  id!: string;

  @Field(() => ID, { nullable: true, description: 'The board that it is in.' })
  boardId!: string | null;

  @Field(() => Boolean, { description: 'Whether it is the first post of its thread.' })
  startsThread!: boolean;

  @Field(() => Date, { description: 'When it was written.' })
  createdAt!: Date;

  @Field(() => Int, { description: 'The number of its current revision.' })
  revision!: number;

  @Field(() => String, {
    description: 'Changes with each edit, decision and appeal. Pass it to `decidePosts`.',
  })
  reviewVersion!: string;
  @Field(() => PostDecision, {
    nullable: true,
    description: 'The latest decision on it, which may be on an earlier text.',
  })
  lastDecision!: PostDecision | null;
  @Field(() => Visibility, {
    description: "The outcome of the rules' actions and the moderators' decisions.",
  })
  visibility!: Visibility;

  @Field(() => User, { description: 'Who wrote it.' })
  author!: { id: string };

  @Field(() => Thread, { nullable: true, description: 'The thread that it is in, if the forum named one.' })
  thread!: { id: string } | null;
}

@ObjectType({ simpleResolvers: true, description: 'A report of a post, by a rule or by a member.' })
export class Report {
  @Field(() => ID, { description: "Beadle's id for it." })
  id!: string;

  @Field(() => String, { nullable: true, description: 'What the moderators are told.' })
  reason!: string | null;

  @Field(() => [String], { description: 'The names of the conditionals that asked for it.' })
  conditionals!: string[];

  @Field(() => Boolean, { description: 'Whether a rule made it, and not a member.' }) byRule!: boolean;
  @Field(() => User, {
    nullable: true,
    description: 'The member who made it. Null for a rule, and for one who has been erased.',
  })
  reporter!: { id: string } | null;

  @Field(() => Date, { description: 'When it was made.' })
  createdAt!: Date;

  @Field(() => Boolean, { description: 'True until a moderator approves, restores or deletes the post.' })
  open!: boolean;
}

@ObjectType({
  simpleResolvers: true,
  description: "An author's request for a held or removed post to be shown.",
})
export class Appeal {
  @Field(() => String, { nullable: true, description: 'What the author said.' }) reason!: string | null;
  @Field(() => Date, { description: 'When it was made.' }) createdAt!: Date;
  @Field(() => Boolean, { description: 'True until a moderator approves or removes the post.' })
  open!: boolean;
}

export const PostConnection = connectionOf(Post);
export const PostRevisionConnection = connectionOf(PostRevision);
