import { forumKey, groupBy } from '../../../platform/collections';
import { Decision } from '../../../platform/content/decision';
import { targetKey } from '../../../platform/content/effect.entity';
import {
  DeliveryCause,
  newOutgoing,
  type Outgoing,
  OVERRULE,
  VISIBILITY,
} from '../../../platform/outgoing/outgoing';
import type { Telling } from '../../../platform/outgoing/tellings';
import { type PostRow, Visibility } from '../post.entity';
import { ReviewReason, type ReviewRow } from '../review/review.entity';
import { CLOSE_REPORT, MEMBER_REPORT, report, softDelete, unapprove } from './post.actions';
import type { Settled } from './settle-posts';
import { askedBy } from './visibility';

/** What a forum is told, to give a post each visibility. */
export const ACTION_FOR: Record<Visibility, string> = {
  [Visibility.VISIBLE]: 'approve',
  [Visibility.UNAPPROVED]: unapprove.name,
  [Visibility.DELETED]: softDelete.name,
};

/** However many effects bear on a post's visibility, the forum is told only where it ends up, and only if that is new. */
export function deliveriesOfEffects(settled: readonly Settled[], tellings: readonly Telling[]): Outgoing[] {
  const byPost = groupBy(tellings, ({ effect }) => targetKey(effect));
  return settled.flatMap(({ before, post, effects }) => {
    const own = byPost.get(forumKey(post.forumId, post.id)) ?? [];
    const hiding = own.filter(({ effect }) => askedBy(effect) !== Visibility.VISIBLE);
    const strongest = hiding.find(({ effect }) => askedBy(effect) === Visibility.DELETED) ?? hiding[0];
    const visibility =
      strongest && post.visibility !== before.visibility
        ? [{ ...strongest.delivery, action: ACTION_FOR[post.visibility], matter: VISIBILITY }]
        : [];
    const isReported = effects.some(({ action }) => action === MEMBER_REPORT);
    const others = own
      .filter((each) => !hiding.includes(each))
      .map(({ delivery }) => delivery)
      .filter(({ action }) => action !== CLOSE_REPORT || !isReported);
    return [...visibility, ...others].map((delivery) => ({ ...delivery, ...whereIs(post) }));
  });
}

/** `item` is the post's place in the queue before the decision. */
export function deliveriesOfDecision(
  post: PostRow,
  decision: Decision,
  item: ReviewRow | undefined,
  by: Pick<Outgoing, 'actor' | 'inspectionId'>,
): Outgoing[] {
  const settings: Outgoing['settings'] = decision === Decision.SPAM ? { spam: true } : {};
  const wasReported = item?.reasons.some((reason) =>
    [ReviewReason.RULE_REPORT, ReviewReason.MEMBER_REPORT].includes(reason),
  );
  return [
    byModerator(post, { ...by, action: ACTION_FOR[post.visibility], matter: VISIBILITY, settings }),
    ...(wasReported && decision !== Decision.HOLD
      ? [byModerator(post, { ...by, action: CLOSE_REPORT, matter: report.name })]
      : []),
  ];
}

/** A decision on the forum outranks whatever is still on its way there. */
export function overrulings(post: PostRow, decision: Decision): Outgoing[] {
  const matters = decision === Decision.HOLD ? [VISIBILITY] : [VISIBILITY, report.name];
  return matters.map((matter) => byModerator(post, { action: OVERRULE, matter }));
}

function byModerator(post: PostRow, what: Pick<Outgoing, 'action' | 'matter'> & Partial<Outgoing>): Outgoing {
  const target = { forumId: post.forumId, targetType: 'post', targetId: post.id };
  return newOutgoing({ ...target, ...whereIs(post), cause: DeliveryCause.MODERATOR, ...what });
}

const whereIs = ({ boardId, authorId }: PostRow) => ({ boardId, userId: authorId });
