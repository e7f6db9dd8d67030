import type { Effect } from '../../../platform/content/effect.entity';
import { APPEAL, MEMBER_REPORT, report } from '../actions/post.actions';
import { type PostRow, Visibility } from '../post.entity';
import { newStamp, ReviewReason, type ReviewRow, ReviewUrgency } from './review.entity';

const URGENCIES = Object.values(ReviewUrgency);
/** Within an urgency, each report and an appeal move a post up, to this many. */
const MOST_VOICES = 999;

const REASONS: Partial<Record<string, ReviewReason>> = {
  [report.name]: ReviewReason.RULE_REPORT,
  [MEMBER_REPORT]: ReviewReason.MEMBER_REPORT,
  [APPEAL]: ReviewReason.APPEAL,
};

/** The properties that follow from the post. The rest stay for as long as it is in the queue. */
export const DERIVED = [
  'boardId',
  'authorId',
  'threadId',
  'reasons',
  'conditionals',
  'urgency',
  'priority',
  'stamp',
] as const;

/** A post's place in the queue, given its active effects. Undefined if it needs nobody. */
export function reviewItemFor(post: PostRow, effects: readonly Effect[]): Partial<ReviewRow> | undefined {
  const { forumId, id, boardId, authorId, threadId, visibility } = post;
  const voices = effects.flatMap(({ action }) => REASONS[action] ?? []);
  const reasons = Object.values(ReviewReason).filter((reason) =>
    reason === ReviewReason.HELD ? visibility === Visibility.UNAPPROVED : voices.includes(reason),
  );
  if (reasons.length === 0) return undefined;

  const isWaitedFor = reasons.includes(ReviewReason.HELD) || reasons.includes(ReviewReason.APPEAL);
  const urgency =
    visibility === Visibility.VISIBLE
      ? ReviewUrgency.HIGH
      : isWaitedFor
        ? ReviewUrgency.NORMAL
        : ReviewUrgency.LOW;
  return {
    ...{ forumId, id, boardId, authorId, threadId, reasons, urgency },
    conditionals: [...new Set(effects.flatMap(({ conditionals }) => conditionals))],
    priority: (URGENCIES.indexOf(urgency) + 1) * (MOST_VOICES + 1) - Math.min(voices.length, MOST_VOICES),
    openedAt: new Date(),
    stamp: newStamp(),
  };
}
