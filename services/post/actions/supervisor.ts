import { forumKey, indexBy } from '../../../platform/collections';
import { Decision } from '../../../platform/content/decision';
import { targetKey, targetKeys } from '../../../platform/content/effect.entity';
import type { Supervisor } from '../../../platform/content/supervisor';
import { rowsWith } from '../../../platform/database/rows';
import type { Signals } from '../../../platform/database/signals';
import { PostRow } from '../post.entity';
import { announceQueue } from '../review/review.entity';
import { REMOVALS } from './post.actions';
import { deliveriesOfEffects } from './post-deliveries';
import { type Settled, settlePosts } from './settle-posts';
import { stillHidden } from './visibility';

/** Keeps rules from overriding a moderator, and keeps each post's visibility and the review queue current. */
export function supervisePosts(signals: Signals): Supervisor {
  return async (manager, targets) => {
    const posts = indexBy(await rowsWith(manager, PostRow, 'id', targetKeys(targets)), ({ forumId, id }) =>
      forumKey(forumId, id),
    );
    let settled: Settled[] = [];
    return {
      objection(request) {
        const post = posts.get(targetKey(request));
        if (!post) return 'The post is not known.';
        if (post.approvedRevision >= request.subjectRevision) return 'A moderator has approved the post.';
        const isHeld =
          post.lastDecision?.decision === Decision.HOLD &&
          post.lastDecision.revision >= request.subjectRevision;
        return isHeld && REMOVALS.includes(request.action)
          ? 'A moderator is holding the post for review.'
          : undefined;
      },
      otherCause(effect, others) {
        const post = posts.get(targetKey(effect));
        return post && stillHidden(post, effect, others);
      },
      async settle(effects) {
        const touched = new Set(effects.flatMap((effect) => posts.get(targetKey(effect)) ?? []));
        settled = await settlePosts(manager, [...touched]);
      },
      deliveries: (tellings) => deliveriesOfEffects(settled, tellings),
      committed: () =>
        announceQueue(
          signals,
          settled.map(({ post }) => post),
        ),
    };
  };
}
