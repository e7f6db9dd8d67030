import { isDeepStrictEqual } from 'node:util';
import type { JsonObject } from '../../../platform/collections';
import type { Content, Submission } from '../../../platform/content/submission';
import { reportOf, type UserInput } from '../../../platform/content/user.input';
import { type PostRow, type RevisionRow, Visibility } from '../post.entity';
import type { PostInput } from './post.input';

export interface PostState {
  post: PostRow;
  /** The current one. */
  revision: RevisionRow;
}

/** What one submission is known by. */
export interface Stamp {
  id: string;
  position: string | null;
  receivedAt: Date;
}

/** What the post service's own assessments need to know of a submission. */
export interface PostFacts extends JsonObject {
  createdAt: string;
  startsThread: boolean;
  visibility: Visibility;
  /** Null unless the previous revision was itself an edit. */
  previousEditAt: string | null;
}

/** The post with `input` as its next revision. */
export function revised(
  before: PostState | undefined,
  forumId: string,
  postId: string,
  input: PostInput,
  stamp: Stamp,
): PostState {
  const number = (before?.revision.number ?? 0) + 1;
  return {
    post: {
      forumId,
      id: postId,
      position: stamp.position ?? '0',
      decidedVisibility: Visibility.VISIBLE,
      visibility: Visibility.VISIBLE,
      approvedRevision: 0,
      ...before?.post,
      createdAt: input.createdAt ?? before?.post.createdAt ?? input.editedAt ?? stamp.receivedAt,
      authorId: input.author.id,
      threadId: input.threadId ?? before?.post.threadId ?? null,
      boardId: input.boardId ?? before?.post.boardId ?? null,
      startsThread: input.startsThread ?? before?.post.startsThread ?? false,
      revision: number,
    },
    revision: {
      forumId,
      postId,
      number,
      title: input.title ?? before?.revision.title ?? '',
      content: input.content,
      format: input.format ?? before?.revision.format ?? 'BBCODE',
      attachments:
        input.attachments?.map((attachment) => ({ ...attachment })) ?? before?.revision.attachments ?? [],
      editedAt: input.editedAt ?? null,
      receivedAt: stamp.receivedAt,
      submissionId: stamp.id,
    },
  };
}

/** The event that leads from one state to the other. Null if there is none, or if the second is older news. */
export function eventBetween(
  before: PostState | undefined,
  after: PostState,
): 'insert' | 'update' | 'move' | null {
  if (!before) return 'insert';
  if (
    before.revision.editedAt &&
    after.revision.editedAt &&
    after.revision.editedAt < before.revision.editedAt
  )
    return null;
  if (!isDeepStrictEqual(contentOf(before.revision), contentOf(after.revision))) return 'update';
  const place = ({ post }: PostState) => [post.threadId, post.boardId, post.authorId, post.startsThread];
  return isDeepStrictEqual(place(before), place(after)) ? null : 'move';
}

/** Null for a first revision that was never edited. */
export function editTime({ number, editedAt, receivedAt }: RevisionRow): Date | null {
  return editedAt ?? (number > 1 ? receivedAt : null);
}

export interface Occurrence extends PostState {
  event: string;
  stamp: Stamp;
  previous?: RevisionRow;
  /** Given when the forum has just described the post. */
  author?: UserInput;
  repeats?: string;
}

export function submissionOf({
  post,
  revision,
  event,
  stamp,
  previous,
  author,
  repeats,
}: Occurrence): Submission {
  const writes = event === 'insert' || event === 'update';
  const facts: PostFacts = {
    createdAt: post.createdAt.toISOString(),
    startsThread: post.startsThread,
    visibility: post.visibility,
    previousEditAt: (previous && editTime(previous)?.toISOString()) ?? null,
  };
  return {
    id: stamp.id,
    forumId: post.forumId,
    contentType: 'post',
    entityId: post.id,
    boardId: post.boardId,
    event,
    revision: revision.number,
    position: stamp.position,
    occurredAt: (writes ? (editTime(revision) ?? post.createdAt) : stamp.receivedAt).toISOString(),
    receivedAt: stamp.receivedAt.toISOString(),
    repeats: repeats ?? null,
    approved: post.approvedRevision >= revision.number,
    content: contentOf(revision),
    previous: previous ? contentOf(previous) : null,
    facts,
    context: {
      user: { id: post.authorId, report: author && reportOf(author) },
      ...(post.threadId !== null && {
        thread: { id: post.threadId, report: author && threadReport({ post, revision }) },
      }),
    },
  };
}

function contentOf({ title, content, format, attachments }: RevisionRow): Content {
  return { title, content, format, attachments };
}

function threadReport({ post, revision }: PostState): JsonObject {
  return {
    ...(post.boardId !== null && { boardId: post.boardId }),
    ...(post.startsThread && {
      title: revision.title,
      authorId: post.authorId,
      createdAt: post.createdAt.toISOString(),
    }),
  };
}
