import { extended, forumKey } from '../../../platform/collections';
import { ApiError } from '../../../platform/errors';
import type { Echoes } from '../../../platform/outgoing/echoes';
import { Role, seesBoard } from '../../../platform/viewer';
import type { PostRow, RevisionRow } from '../post.entity';
import { notFound } from '../review/refusal';
import type { ReviewRow } from '../review/review.entity';
import type { Command, Receipt } from './command';
import type { PostInput } from './post.input';
import { PostDoings } from './post-doings';
import {
  eventBetween,
  isOlderNews,
  type Occurrence,
  type PostState,
  revised,
  type Stamp,
  submissionOf,
} from './post-state';
import type { SubmissionRow } from './submission.entity';

/** What a batch needs from the database, by `forumKey`. */
export interface Stored {
  states: Map<string, PostState>;
  /** The revision before the current one, for posts to be inspected again. */
  previous: Map<string, RevisionRow>;
  receipts: Map<string, Receipt>;
  /** For posts that moderators are deciding on. */
  queue: Map<string, ReviewRow>;
  /** For posts that the forum says it has decided on. */
  echoes: Echoes;
}

const eventThatStored = ({ number }: RevisionRow) => (number === 1 ? 'insert' : 'update');

/** Works out, with no I/O, the rows that a run of commands writes. Each command sees those before it. */
export class PostBatch {
  readonly posts = new Map<string, PostRow>();
  readonly revisions: RevisionRow[] = [];
  readonly submissions: SubmissionRow[] = [];
  /** The keys of posts that were stored before, and may have to enter, leave or move in the review queue. */
  readonly unsettled = new Set<string>();
  readonly doings: PostDoings;

  constructor(private readonly stored: Stored) {
    this.doings = new PostDoings(stored.queue, stored.echoes);
  }

  run(command: Command, stamp: Stamp & { position: string }): Receipt | ApiError {
    const { viewer, postId, idempotencyKey = null } = command;
    const key = idempotencyKey === null ? undefined : forumKey(viewer.forumId, idempotencyKey);
    const first = key && this.stored.receipts.get(key);
    if (first) return { ...first, repeated: true };

    const before = this.stored.states.get(forumKey(viewer.forumId, postId));
    const occurrence = this.occurrenceOf(command, before, stamp);
    if (occurrence instanceof ApiError) return occurrence;
    if (!occurrence) return { id: stamp.id, postId, event: command.kind, repeated: false };

    const { event, repeated = false } = occurrence;
    if (before && !repeated) this.unsettled.add(forumKey(viewer.forumId, postId));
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

  /** Undefined for a note, which is no event. */
  private occurrenceOf(
    command: Command,
    before: PostState | undefined,
    stamp: Stamp,
  ): (Occurrence & { repeated?: boolean }) | ApiError | undefined {
    const { viewer, postId } = command;
    if (command.kind === 'write')
      return this.write(
        before,
        revised(before, viewer.forumId, postId, command.input, stamp),
        command.input,
        stamp,
      );
    if (!before || !seesBoard(viewer, before.post.boardId)) return notFound(postId);

    const kept = (outcome: Occurrence | ApiError) => {
      if (!(outcome instanceof ApiError)) this.keep({ post: outcome.post, revision: outcome.revision });
      return outcome;
    };
    switch (command.kind) {
      case 'decide':
        return kept(this.doings.decideOnForum(before, command, stamp));
      case 'review':
        return kept(this.doings.review(before, command, stamp));
      case 'report':
        return kept(this.doings.report(before, command, stamp));
      case 'appeal':
        return kept(this.doings.appeal(before, command, stamp));
      case 'note':
        return void this.doings.note(before.post, viewer, command.text, stamp.id);
      case 'reinspect':
        return {
          ...this.reinspect(before, stamp),
          actor: viewer.role === Role.FORUM ? undefined : viewer.actor,
        };
    }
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
    const isAmended = !!before && !!input.editedByModerator;
    if (isAmended && before.post.approvedRevision >= before.post.revision)
      after.post.approvedRevision = after.post.revision;
    return extended(this.keep(after), {
      event: isAmended ? 'amend' : eventThatStored(after.revision),
      stamp,
      input,
      previous: before?.revision,
      repeated: false,
    });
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
