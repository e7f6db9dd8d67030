import { forumKey, groupBy } from '../../../platform/collections';
import { Decision } from '../../../platform/content/decision';
import { targetKey } from '../../../platform/content/effect.entity';
import { DeliveryCause, newOutgoing, type Outgoing, VISIBILITY } from '../../../platform/outgoing/outgoing';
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

/** However many effects bear on a post's visibility, the forum is told only where it ends up. */
export function deliveriesOfEffects(settled: readonly Settled[], tellings: readonly Telling[]): Outgoing[] {
  const byPost = groupBy(tellings, ({ effect }) => targetKey(effect));
  return settled.flatMap(({ before, post, effects }) => {
    const own = byPost.get(forumKey(post.forumId, post.id)) ?? [];
    const hiding = own.filter(({ effect }) => askedBy(effect) !== Visibility.VISIBLE);
    const strongest = hiding.find(({ effect }) => askedBy(effect) === Visibility.DELETED) ?? hiding[0];
    // An edit can bring a hidden post back on the forum, so a rule that hides it anew is told too.
    const isAskedAnew = hiding.some(
      ({ delivery, effect }) => !delivery.reversal && askedBy(effect) === post.visibility,
    );
    const visibility =
      strongest && (post.visibility !== before.visibility || isAskedAnew)
        ? [
            {
              ...strongest.delivery,
              action: ACTION_FOR[post.visibility],
              matter: VISIBILITY,
              reversal: post.visibility === Visibility.VISIBLE,
            },
          ]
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
  { doneOnForum, ...by }: Pick<Outgoing, 'actor' | 'inspectionId' | 'doneOnForum'>,
): Outgoing[] {
  const settings: Outgoing['settings'] = decision === Decision.SPAM ? { spam: true } : {};
  const wasReported = item?.reasons.some((reason) =>
    [ReviewReason.RULE_REPORT, ReviewReason.MEMBER_REPORT].includes(reason),
  );
  return [
    byModerator(post, {
      ...by,
      action: ACTION_FOR[post.visibility],
      matter: VISIBILITY,
      settings,
      doneOnForum,
    }),
    ...(wasReported && decision !== Decision.HOLD
      ? [byModerator(post, { ...by, action: CLOSE_REPORT, matter: report.name })]
      : []),
  ];
}

function byModerator(post: PostRow, what: Pick<Outgoing, 'action' | 'matter'> & Partial<Outgoing>): Outgoing {
  const target = { forumId: post.forumId, targetType: 'post', targetId: post.id };
  return newOutgoing({ ...target, ...whereIs(post), cause: DeliveryCause.MODERATOR, ...what });
}

const whereIs = ({ boardId, authorId }: PostRow) => ({ boardId, userId: authorId });
