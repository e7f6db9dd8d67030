import type { Actor } from '../../../platform/actor';
import type { Decision } from '../../../platform/content/decision';
import { ApiError } from '../../../platform/errors';
import type { PostRow } from '../post.entity';
import { claimOn, type ReviewRow } from './review.entity';

export enum DecisionRefusalReason {
  NOT_FOUND = 'NOT_FOUND',
  ALREADY_DECIDED = 'ALREADY_DECIDED',
  TEXT_CHANGED = 'TEXT_CHANGED',
  APPEALED = 'APPEALED',
  CLAIMED = 'CLAIMED',
}

export const PAST_TENSE: Record<Decision, string> = {
  APPROVE: 'approved the post',
  HOLD: 'held the post',
  REMOVE: 'removed the post',
  SPAM: 'marked the post as spam',
};

/** Stands for what a moderator has seen: the text, the decisions before theirs, and the author's appeal. */
export const versionOf = ({ revision, decisionCount, appealedRevision }: PostRow) =>
  [revision, decisionCount, appealedRevision].join('.');
export const VERSION = /^\d+\.\d+\.\d+$/;

export function notFound(postId: string): ApiError {
  const message = `There is no post with the id ${JSON.stringify(postId)}.`;
  return new ApiError('BAD_USER_INPUT', message, { reason: DecisionRefusalReason.NOT_FOUND });
}

const conflict = (reason: DecisionRefusalReason, message: string) =>
  new ApiError('CONFLICT', message, { reason });

export function claimedByAnother(item: ReviewRow | undefined, actor: Actor): ApiError | undefined {
  const claim = item && claimOn(item);
  if (!claim || claim.moderator.id === actor.id) return undefined;
  return conflict(
    DecisionRefusalReason.CLAIMED,
    `${claim.moderator.name} is reviewing the post. The claim lapses by itself if they leave it.`,
  );
}

export function changedSince(version: string, post: PostRow, actor: Actor): ApiError | undefined {
  if (version === versionOf(post)) return undefined;
  const { lastDecision: last } = post;
  const [revision, decisionCount] = version.split('.').map(Number);
  if (!last || decisionCount === post.decisionCount) {
    return revision === post.revision
      ? conflict(
          DecisionRefusalReason.APPEALED,
          'Its author has appealed since you read the post. Read the appeal, then decide.',
        )
      : conflict(
          DecisionRefusalReason.TEXT_CHANGED,
          'The post has been edited since you read it. Read it again, then decide.',
        );
  }
  const who =
    last.actor.id === actor.id
      ? 'You have'
      : last.onForum
        ? 'A moderator on the forum has'
        : `${last.actor.name} has`;
  return conflict(DecisionRefusalReason.ALREADY_DECIDED, `${who} already ${PAST_TENSE[last.decision]}.`);
}
