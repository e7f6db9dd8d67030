import type { Effect } from '../../../platform/content/effect.entity';
import type { UndoResult } from '../../../platform/content/protocol.types';
import { causeOf } from '../../../platform/content/withdrawal';
import { type PostRow, Visibility } from '../post.entity';
import { prevent, softDelete, unapprove } from './post.actions';

const MILDEST_FIRST = [Visibility.VISIBLE, Visibility.UNAPPROVED, Visibility.DELETED];

const AFTER_ACTION: Partial<Record<string, Visibility>> = {
  [unapprove.name]: Visibility.UNAPPROVED,
  [softDelete.name]: Visibility.DELETED,
  [prevent.name]: Visibility.DELETED,
};

export const askedBy = ({ action }: Effect) => AFTER_ACTION[action] ?? Visibility.VISIBLE;

/** The strictest of what people have decided and what the active effects ask for. */
export function visibilityOf({ decidedVisibility }: PostRow, effects: readonly Effect[]): Visibility {
  const asked = [decidedVisibility, ...effects.map(askedBy)];
  return MILDEST_FIRST.findLast((each) => asked.includes(each)) ?? Visibility.VISIBLE;
}

/** The same object if nothing changes. */
export function withVisibility(post: PostRow, visibility: Visibility): PostRow {
  if (visibility === post.visibility) return post;
  const pastVisibility = [...post.pastVisibility, { was: post.visibility, until: Date.now() }];
  return { ...post, visibility, pastVisibility };
}

/** Says who keeps a post hidden when the effect that hid it is undone. */
export function stillHidden(
  post: PostRow,
  undone: Effect,
  others: readonly Effect[],
): UndoResult | undefined {
  const visibility = visibilityOf(post, others);
  if (askedBy(undone) === Visibility.VISIBLE || visibility === Visibility.VISIBLE) return undefined;
  const rule = others.find((effect) => askedBy(effect) === visibility);
  const cause =
    post.decidedVisibility !== visibility && rule
      ? causeOf(rule)
      : (post.lastDecision?.actor.name ?? 'a moderator');
  const isMilder = MILDEST_FIRST.indexOf(visibility) < MILDEST_FIRST.indexOf(askedBy(undone));
  return {
    outcome: isMilder ? 'LIFTED' : 'STANDS',
    note: `The post stays ${visibility === Visibility.DELETED ? 'removed' : 'held'}, by ${cause}.`,
  };
}
