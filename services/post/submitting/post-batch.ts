import { forumKey } from '../../../platform/collections';
import { ApiError } from '../../../platform/errors';
import { seesBoard, type Viewer } from '../../../platform/viewer';
import { MEMBER_REPORT } from '../actions/post.actions';
import { type PostEffect, type PostRow, type RevisionRow, Visibility } from '../post.entity';
import {
  eventBetween,
  isOlderNews,
  type Occurrence,
  type PostState,
  revised,
  type Stamp,
  submissionOf,
} from './post-state';
import { PostEvent, type PostInput } from './post.input';
import type { SubmissionRow } from './submission.entity';

export type Command = { viewer: Viewer; postId: string; idempotencyKey?: string | null } & (
  | { kind: 'write'; input: PostInput }
  | { kind: 'decide'; event: PostEvent }
  | { kind: 'report'; reporterId: string; reason: string | null }
  | { kind: 'reinspect' }
);

export interface Receipt {
  id: string;
  postId: string;
  event: string;
  repeated: boolean;
}

/** What a batch needs from the database, by `forumKey`. */
export interface Stored {
  states: Map<string, PostState>;
  /** The revision before the current one, for posts to be inspected again. */
  previous: Map<string, RevisionRow>;
  receipts: Map<string, Receipt>;
}

const DECIDED: Record<PostEvent, Visibility> = {
  [PostEvent.APPROVE]: Visibility.VISIBLE,
  [PostEvent.RESTORE]: Visibility.VISIBLE,
  [PostEvent.UNAPPROVE]: Visibility.UNAPPROVED,
  [PostEvent.DELETE]: Visibility.DELETED,
};

const eventThatStored = ({ number }: RevisionRow) => (number === 1 ? 'insert' : 'update');

/** Works out, with no I/O, the rows that a run of commands writes. Each command sees those before it. */
export class PostBatch {
  readonly posts = new Map<string, PostRow>();
  readonly revisions: RevisionRow[] = [];
  readonly submissions: SubmissionRow[] = [];
  readonly decisions: { post: PostRow; event: PostEvent }[] = [];

  readonly reports: Partial<PostEffect>[] = [];

  constructor(private readonly stored: Stored) {}

  run(command: Command, stamp: Stamp & { position: string }): Receipt | ApiError {
    const { viewer, postId, idempotencyKey = null } = command;
    const key = idempotencyKey === null ? undefined : forumKey(viewer.forumId, idempotencyKey);
    const first = key && this.stored.receipts.get(key);
    if (first) return { ...first, repeated: true };

    const before = this.stored.states.get(forumKey(viewer.forumId, postId));
    const occurrence = this.occurrenceOf(command, before, stamp);
    if (occurrence instanceof ApiError) return occurrence;
    const { event, repeated } = occurrence;
    const receipt = { id: repeated ? occurrence.revision.submissionId : stamp.id, postId, event, repeated };

    if (key) this.stored.receipts.set(key, receipt);
    if (key || !repeated) {
      const { id, position } = stamp;
      const outcome = repeated
        ? { sameAs: receipt.id, awaiting: null }
        : { sameAs: null, awaiting: submissionOf(occurrence) };
      this.submissions.push({
        id,
        position,
        forumId: viewer.forumId,
        postId,
        event,
        idempotencyKey,
        ...outcome,
      });
    }
    return receipt;
  }

  private occurrenceOf(command: Command, before: PostState | undefined, stamp: Stamp) {
    const { viewer, postId } = command;
    if (command.kind === 'write')
      return this.write(
        before,
        revised(before, viewer.forumId, postId, command.input, stamp),
        command.input,
        stamp,
      );
    if (!before || !seesBoard(viewer, before.post.boardId)) {
      return new ApiError('BAD_USER_INPUT', `There is no post with the id ${JSON.stringify(postId)}.`);
    }
    if (command.kind === 'report') return this.report(before, command, stamp);
    const occurrence =
      command.kind === 'decide' ? this.decide(before, command.event, stamp) : this.reinspect(before, stamp);
    return { ...occurrence, repeated: false };
  }

  /** A member counts once, and an approved text is past reporting. */
  private report(
    { post, revision }: PostState,
    { reporterId, reason }: Extract<Command, { kind: 'report' }>,
    stamp: Stamp,
  ) {
    const ignored = post.approvedRevision >= post.revision || post.reporterIds.includes(reporterId);
    if (ignored) return { post, revision, stamp, event: 'report', repeated: true };
    const { id, receivedAt: createdAt } = stamp;
    const cause = {
      inspectionId: id,
      conditionals: [],
      subjectType: 'post',
      subjectId: post.id,
      boardId: post.boardId,
    };
    this.reports.push({
      id,
      key: id,
      forumId: post.forumId,
      targetId: post.id,
      action: MEMBER_REPORT,
      settings: { reporterId, reason },
      createdAt,
      ...cause,
    });
    const reported = this.keep({
      post: { ...post, reporterIds: [...post.reporterIds, reporterId] },
      revision,
    });
    return { ...reported, stamp, event: 'report', repeated: false };
  }

  private write(before: PostState | undefined, after: PostState, input: PostInput, stamp: Stamp) {
    const repeatOf = (state: PostState) => ({
      ...state,
      event: eventThatStored(state.revision),
      stamp,
      repeated: true,
    });
    if (before && isOlderNews(input, before)) return repeatOf(before);

    const event = eventBetween(before, after);
    if (before && event !== 'update') {
      const sameText = this.keep({
        post: { ...after.post, revision: before.post.revision },
        revision: before.revision,
      });
      return event ? { ...sameText, event, stamp, input, repeated: false } : repeatOf(sameText);
    }
    this.revisions.push(after.revision);
    if (before) this.stored.previous.set(forumKey(after.post.forumId, after.post.id), before.revision);
    return {
      ...this.keep(after),
      event: eventThatStored(after.revision),
      stamp,
      input,
      previous: before?.revision,
      repeated: false,
    };
  }

  private decide({ post, revision }: PostState, event: PostEvent, stamp: Stamp): Occurrence {
    const visibility = DECIDED[event];
    const approvedRevision = visibility === Visibility.VISIBLE ? post.revision : 0;
    const reporterIds = event === PostEvent.UNAPPROVE ? post.reporterIds : [];
    const decided = { ...post, visibility, decidedVisibility: visibility, approvedRevision, reporterIds };
    this.decisions.push({ post: decided, event });
    return { ...this.keep({ post: decided, revision }), event, stamp };
  }

  private reinspect({ post, revision }: PostState, stamp: Stamp): Occurrence {
    const previous = this.stored.previous.get(forumKey(post.forumId, post.id));
    return {
      post,
      revision,
      previous,
      stamp,
      event: eventThatStored(revision),
      repeats: revision.submissionId,
    };
  }

  private keep(state: PostState): PostState {
    const key = forumKey(state.post.forumId, state.post.id);
    this.stored.states.set(key, state);
    this.posts.set(key, state.post);
    return state;
  }
}
