import { isDeepStrictEqual } from 'node:util';
import { type JsonObject, withoutNulls } from '../../../platform/collections';
import type { Content, Sender, Submission } from '../../../platform/content/submission';
import { reportOf } from '../../../platform/content/user.input';
import { LIMITS } from '../../../platform/limits';
import { networkOf } from '../../../platform/network';
import { excerpt } from '../../../text/storable';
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
  network: string | null;
  reportCount: number;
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
      reporterIds: [],
      appealedRevision: 0,
      decisionCount: 0,
      lastDecision: null,
      pastVisibility: [],
      ...before?.post,
      createdAt: input.createdAt ?? before?.post.createdAt ?? input.editedAt ?? stamp.receivedAt,
      network: before?.post.network ?? networkOf(input.ip ?? '') ?? null,
      lastEditedAt: input.editedAt ?? before?.post.lastEditedAt ?? null,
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
      attachments: input.attachments?.map(withoutNulls) ?? before?.revision.attachments ?? [],
      // Many forums give a post that was never edited the time of its writing.
      editedAt: isSameTime(input.editedAt, input.createdAt) ? null : (input.editedAt ?? null),
      receivedAt: stamp.receivedAt,
      submissionId: stamp.id,
    },
  };
}

const isSameTime = (one?: Date | null, other?: Date | null) => one?.getTime() === other?.getTime();

export function isOlderNews({ editedAt }: PostInput, { post }: PostState): boolean {
  return !!editedAt && !!post.lastEditedAt && editedAt < post.lastEditedAt;
}

/** The event that leads from one state to the other, if any does. */
export function eventBetween(
  before: PostState | undefined,
  after: PostState,
): 'insert' | 'update' | 'move' | null {
  if (!before) return 'insert';
  if (!isDeepStrictEqual(contentOf(before.revision), contentOf(after.revision))) return 'update';
  const place = ({ post }: PostState) => [post.threadId, post.boardId, post.authorId, post.startsThread];
  return isDeepStrictEqual(place(before), place(after)) ? null : 'move';
}

/** Null for a first revision that was never edited. */
export function editTime({ number, editedAt, receivedAt }: RevisionRow): Date | null {
  return editedAt ?? (number > 1 ? receivedAt : null);
}

export interface Occurrence extends PostState, Pick<Submission, 'actor' | 'decision' | 'orders'> {
  event: string;
  stamp: Stamp;
  previous?: RevisionRow;
  /** Given when the forum has just described the post. */
  input?: PostInput;
  repeats?: string;
}

export function submissionOf({
  post,
  revision,
  event,
  stamp,
  previous,
  input,
  repeats,
  actor,
  decision,
  orders,
}: Occurrence): Submission {
  const writes = event === 'insert' || event === 'update';
  const facts: PostFacts = {
    createdAt: post.createdAt.toISOString(),
    startsThread: post.startsThread,
    visibility: post.visibility,
    network: post.network,
    reportCount: post.reporterIds.length,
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
    actor,
    decision,
    orders,
    approved: post.approvedRevision >= revision.number,
    hidden: post.visibility !== Visibility.VISIBLE,
    content: contentOf(revision),
    previous: previous ? contentOf(previous) : null,
    facts,
    sender: writes ? senderOf(post, input) : undefined,
    context: {
      user: { id: post.authorId, report: input && reportOf(input.author) },
      ...(post.threadId !== null && {
        thread: { id: post.threadId, report: input && threadReport({ post, revision }, input) },
      }),
    },
  };
}

/** Headers are whatever a visitor sent, so a long one is cut where other input would be refused. */
function senderOf({ network }: PostRow, input: PostInput | undefined): Sender | undefined {
  const { userAgent, referrer } = input ?? {};
  const ip = input?.ip || network?.replace(/\/.*/, '');
  const given = Object.entries({ ip, userAgent, referrer }).flatMap(([name, text]) =>
    text?.trim() ? [[name, excerpt(text.trim(), LIMITS.shortTextLength)] as const] : [],
  );
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

function contentOf({ title, content, format, attachments }: RevisionRow): Content {
  return { title, content, format, attachments };
}

/** The board only if the forum has just named it: the thread may have moved since this post was stored. */
function threadReport({ post, revision }: PostState, { boardId, thread }: PostInput): JsonObject {
  return {
    ...withoutNulls(thread ?? {}),
    ...(boardId && { boardId }),
    ...(post.startsThread && {
      title: revision.title,
      authorId: post.authorId,
      createdAt: post.createdAt.toISOString(),
    }),
  };
}
