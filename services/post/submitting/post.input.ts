import 'reflect-metadata';
import { Field, Float, ID, InputType, Int, registerEnumType } from 'type-graphql';
import type { AttachmentFacts } from '../../../platform/content/submission';
import { checkUserInput, UserInput } from '../../../platform/content/user.input';
import { ApiError } from '../../../platform/errors';
import { checkId, checkLimit, checkShortText, LIMITS } from '../../../platform/limits';
import { checkAddress } from '../../../platform/network';
import { TextFormat } from '../reading/post.types';

/** The values are the names of the events, but spam is a `delete`. */
export enum PostEvent {
  APPROVE = 'approve',
  UNAPPROVE = 'unapprove',
  DELETE = 'delete',
  RESTORE = 'restore',
  SPAM = 'spam',
}

registerEnumType(PostEvent, {
  name: 'PostEvent',
  description: 'What was done to a post on the forum.',
  valuesConfig: {
    APPROVE: {
      description: 'Makes it visible, closes its report, and shields it from the rules until it is edited.',
    },
    UNAPPROVE: { description: 'Holds it.' },
    DELETE: { description: 'Deletes it and closes its report.' },
    SPAM: {
      description: 'A moderator deleted it as spam, which the spam model learns from. Its event is `delete`.',
    },
    RESTORE: { description: 'Undoes a deletion, with the same effect as approving.' },
  },
});

@InputType({ description: 'A file attached to a post. Beadle never receives the file itself.' })
export class AttachmentInput implements AttachmentFacts {
  @Field(() => ID, { nullable: true, description: "The forum's own id." })
  id?: string | null;

  @Field(() => String, { nullable: true, description: "The file's name." })
  name?: string | null;

  @Field(() => String, { nullable: true, description: 'Its media type, such as `image/png`.' })
  type?: string | null;

  @Field(() => Float, { nullable: true, description: 'Its size in bytes.' })
  bytes?: number | null;

  @Field(() => Int, { nullable: true, description: "An image's width in pixels." })
  width?: number | null;

  @Field(() => Int, { nullable: true, description: "An image's height in pixels." })
  height?: number | null;
}

@InputType({ description: 'What the forum knows of a thread. A fact that is left out stays as it was.' })
class ThreadInput {
  @Field(() => Int, {
    nullable: true,
    description:
      'How many replies it has, counting this post. Once it is sent Beadle stops counting, so send it with every post.',
  })
  replyCount?: number | null;

  @Field(() => ID, { nullable: true, description: 'Who started it.' })
  authorId?: string | null;
}

@InputType({ description: 'Who is about to post, and where.' })
export class PostingInput {
  @Field(() => ID, { nullable: true, description: 'The thread that it is in.' })
  threadId?: string | null;

  @Field(() => ID, { nullable: true, description: 'The board that it is in.' })
  boardId?: string | null;

  @Field(() => Boolean, { nullable: true, description: 'Whether it is the first post of its thread.' })
  startsThread?: boolean | null;

  @Field(() => UserInput, { description: 'Who wrote it, with whatever the forum knows of them.' })
  author!: UserInput;

  @Field(() => ThreadInput, {
    nullable: true,
    description: 'For a thread that began before Beadle was sent its posts.',
  })
  thread?: ThreadInput | null;

  @Field(() => String, {
    nullable: true,
    description: 'The IP address that it comes from. The API never gives it out.',
  })
  ip?: string | null;
}

@InputType({ description: 'A post as the forum has it. For a known id, what is left out stays as it was.' })
export class PostInput extends PostingInput {
  @Field(() => ID, {
    nullable: true,
    description: "The forum's own id. Required, except when screening or trying.",
  })
  id?: string | null;

  @Field(() => String, { nullable: true, description: 'Its subject line.' })
  title?: string | null;

  @Field(() => String, { description: 'Its text, with its markup.' })
  content!: string;

  @Field(() => TextFormat, { nullable: true, description: 'The markup of `content`. BBCODE by default.' })
  format?: TextFormat | null;

  @Field(() => Date, { nullable: true, description: 'When it was written. By default, now.' })
  createdAt?: Date | null;

  @Field(() => Date, {
    nullable: true,
    description:
      'When it was last edited. An edit older than the last is ignored. The same as `createdAt` means never.',
  })
  editedAt?: Date | null;

  @Field(() => Boolean, {
    nullable: true,
    description:
      "True if a moderator made this edit of someone else's post. It is then an `amend`, which is not held against the author, and keeps an approval.",
  })
  editedByModerator?: boolean | null;

  @Field(() => String, {
    nullable: true,
    description: "The User-Agent header of the author's browser, for Akismet.",
  })
  userAgent?: string | null;

  @Field(() => String, {
    nullable: true,
    description: "The Referer header of the author's browser, for Akismet.",
  })
  referrer?: string | null;

  @Field(() => [AttachmentInput], { nullable: true, description: 'All of its attachments.' })
  attachments?: AttachmentInput[] | null;
}

export function checkPostInput(path: string, input: PostInput): void {
  for (const name of ['id', 'threadId', 'boardId'] as const) checkId(`${path}.${name}`, input[name]);
  checkShortText(`${path}.title`, input.title);
  checkLimit(`${path}.content`, input.content.length, LIMITS.contentLength, 'characters');
  checkUserInput(`${path}.author`, input.author);
  for (const [index, file] of (input.attachments ?? []).entries()) {
    const negative = (['bytes', 'width', 'height'] as const).find((name) => (file[name] ?? 0) < 0);
    if (negative)
      throw new ApiError(
        'BAD_USER_INPUT',
        `${path}.attachments[${index}].${negative} is negative. Leave it out if it is not known.`,
      );
  }
  checkAddress(`${path}.ip`, input.ip);
}

export function requireId(path: string, { id }: PostInput): string {
  if (typeof id === 'string') return id;
  throw new ApiError('BAD_USER_INPUT', `${path}.id is required: the forum's own id for the post.`);
}
