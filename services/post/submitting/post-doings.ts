import { randomUUID } from 'node:crypto';
import type { Deed } from '../../../platform/audit/audit';
import { forumKey } from '../../../platform/collections';
import { Decision } from '../../../platform/content/decision';
import { entryOn, NOTE } from '../../../platform/content/notes';
import { ApiError } from '../../../platform/errors';
import type { Echoes } from '../../../platform/outgoing/echoes';
import type { Outgoing } from '../../../platform/outgoing/outgoing';
import type { Viewer } from '../../../platform/viewer';
import { APPEAL, MEMBER_REPORT, REMOVALS, report, unapprove } from '../actions/post.actions';
import { ACTION_FOR, deliveriesOfDecision } from '../actions/post-deliveries';
import { withVisibility } from '../actions/visibility';
import { type PostEffect, type PostRow, Visibility } from '../post.entity';
import { changedSince, claimedByAnother, PAST_TENSE } from '../review/refusal';
import type { ReviewRow } from '../review/review.entity';
import type { Command, Review } from './command';
import { PostEvent } from './post.input';
import type { Occurrence, PostState, Stamp } from './post-state';

type Of<Kind> = Extract<Command, { kind: Kind }>;
type Outcome = (Occurrence & { repeated?: boolean }) | ApiError;

const OPEN_QUESTIONS = [report.name, MEMBER_REPORT, APPEAL];

/** What each decision does: the event that it is, the visibility that it gives, and the actions whose effects it ends. */
const DECISIONS: Record<Decision, { event: PostEvent; visibility: Visibility; ends: string[] }> = {
  APPROVE: {
    event: PostEvent.APPROVE,
    visibility: Visibility.VISIBLE,
    ends: [...OPEN_QUESTIONS, ...REMOVALS, unapprove.name],
  },
  HOLD: { event: PostEvent.UNAPPROVE, visibility: Visibility.UNAPPROVED, ends: REMOVALS },
  REMOVE: { event: PostEvent.DELETE, visibility: Visibility.DELETED, ends: OPEN_QUESTIONS },
  SPAM: { event: PostEvent.DELETE, visibility: Visibility.DELETED, ends: OPEN_QUESTIONS },
};

const ON_FORUM: Record<PostEvent, Decision> = {
  [PostEvent.APPROVE]: Decision.APPROVE,
  [PostEvent.RESTORE]: Decision.APPROVE,
  [PostEvent.UNAPPROVE]: Decision.HOLD,
  [PostEvent.DELETE]: Decision.REMOVE,
  [PostEvent.SPAM]: Decision.SPAM,
};

const subjectOf = ({ forumId, id, boardId }: PostRow) => ({
  forumId,
  subjectType: 'post',
  subjectId: id,
  boardId,
});

/** Works out, with no I/O, what people do to posts that are stored: decisions, reports, appeals and notes. */
export class PostDoings {
  readonly entries: Partial<PostEffect>[] = [];
  /** The stored effects that decisions end. */
  readonly endings: { post: PostRow; actions: string[] }[] = [];
  readonly deeds: Deed[] = [];
  readonly deliveries: Outgoing[] = [];
  private readonly sanctioned = new Map<Review, Set<string>>();

  /** `queue` is by `forumKey`, and holds the posts that moderators are deciding on. */
  constructor(
    private readonly queue: Map<string, ReviewRow>,
    private readonly echoes: Echoes,
  ) {}

  decideOnForum(state: PostState, { viewer, event, byPerson }: Of<'decide'>, stamp: Stamp): Outcome {
    const { post } = state;
    const decision = ON_FORUM[event];
    const isTold = ({ action }: Outgoing) => action === ACTION_FOR[DECISIONS[decision].visibility];
    // No delivery makes a forum call a post spam: only a person there does.
    if (!byPerson && decision !== Decision.SPAM && this.echoes.hear(post.forumId, post.id, isTold))
      return { ...state, stamp, event: 'echo', repeated: true };

    this.echoes.forget(post.forumId, post.id);
    const decided = this.decide(state, viewer, decision, stamp, true);
    return event === PostEvent.RESTORE ? { ...decided, event } : decided;
  }

  review(state: PostState, { viewer, version, review }: Of<'review'>, stamp: Stamp): Outcome {
    const { post } = state;
    const { actor } = viewer;
    const refusal =
      changedSince(version, post, actor) ??
      claimedByAnother(this.queue.get(forumKey(post.forumId, post.id)), actor);
    if (refusal) return refusal;

    const authors = this.sanctioned.get(review) ?? new Set();
    const orders = review.sanction && !authors.has(post.authorId) ? [review.sanction] : [];
    this.sanctioned.set(review, authors.add(post.authorId));
    if (review.note) this.note(post, viewer, review.note, randomUUID());
    return { ...this.decide(state, viewer, review.decision, stamp, false), actor, orders };
  }

  /** A member counts once, and a text that a moderator has approved or removed is past reporting. */
  report({ post, revision }: PostState, { reporterId, reason }: Of<'report'>, stamp: Stamp): Outcome {
    const occurrence = { post, revision, stamp, event: 'report' };
    const isRemoved =
      post.decidedVisibility === Visibility.DELETED && post.lastDecision?.revision === post.revision;
    if (isRemoved || post.approvedRevision >= post.revision || post.reporterIds.includes(reporterId))
      return { ...occurrence, repeated: true };
    this.entries.push(
      entryOn(subjectOf(post), { id: stamp.id, action: MEMBER_REPORT, settings: { reporterId, reason } }),
    );
    return { ...occurrence, post: { ...post, reporterIds: [...post.reporterIds, reporterId] } };
  }

  /** Once for each text, or an author could keep a post in the queue for ever. */
  appeal({ post, revision }: PostState, { reason }: Of<'appeal'>, stamp: Stamp): Outcome {
    const occurrence = { post, revision, stamp, event: 'appeal' };
    if (post.appealedRevision >= post.revision) return { ...occurrence, repeated: true };
    if (post.visibility === Visibility.VISIBLE)
      return new ApiError(
        'BAD_USER_INPUT',
        'The post is neither held nor removed, so there is nothing to appeal.',
      );
    this.entries.push(entryOn(subjectOf(post), { id: stamp.id, action: APPEAL, settings: { reason } }));
    return { ...occurrence, post: { ...post, appealedRevision: post.revision } };
  }

  note(post: PostRow, viewer: Viewer, text: string, id: string): void {
    this.entries.push(
      entryOn(subjectOf(post), { id, action: NOTE, settings: { text }, actor: viewer.actor }),
    );
    this.record(post, viewer, {
      action: 'addPostNote',
      summary: 'Added a note to the post',
    });
  }

  private decide(
    { post, revision }: PostState,
    viewer: Viewer,
    decision: Decision,
    stamp: Stamp,
    onForum: boolean,
  ): Occurrence {
    const { event, visibility, ends } = DECISIONS[decision];
    const decided = {
      ...withVisibility(post, visibility),
      decidedVisibility: visibility,
      approvedRevision: decision === Decision.APPROVE ? post.revision : 0,
      reporterIds: decision === Decision.HOLD ? post.reporterIds : [],
      decisionCount: post.decisionCount + 1,
      lastDecision: {
        decision,
        revision: post.revision,
        actor: viewer.actor,
        onForum,
        decidedAt: stamp.receivedAt.toISOString(),
      },
    };
    const by = { actor: viewer.actor, inspectionId: stamp.id, doneOnForum: onForum };
    const item = this.queue.get(forumKey(post.forumId, post.id));
    this.deliveries.push(...deliveriesOfDecision(decided, decision, item, by));
    this.endings.push({ post, actions: ends });
    for (const entry of this.entries) {
      if (entry.forumId === post.forumId && entry.targetId === post.id && ends.includes(entry.action ?? ''))
        entry.liftedAt ??= stamp.receivedAt;
    }
    const did = PAST_TENSE[decision].replace(/^./, (letter) => letter.toUpperCase());
    this.record(post, viewer, {
      action: onForum ? 'submitPostEvent' : 'decidePosts',
      summary: onForum ? `${did} on the forum` : did,
      inspectionId: stamp.id,
      details: { decision, revision: post.revision },
    });
    return { post: decided, revision, event, stamp, decision };
  }

  private record(post: PostRow, { actor }: Viewer, deed: Omit<Deed, 'forumId' | 'actor'>): void {
    this.deeds.push({ ...subjectOf(post), userId: post.authorId, actor, ...deed });
  }
}
