import { type EntityManager, In } from 'typeorm';
import { forumKey, groupBy } from '../../../platform/collections';
import { targetKey } from '../../../platform/content/effect.entity';
import { insertRows } from '../../../platform/database/insert-rows';
import { deleteRowsWith, rowsWith } from '../../../platform/database/rows';
import { PostEffect, PostRow, Visibility } from '../post.entity';
import { ReviewRow } from '../review/review.entity';
import { DERIVED, reviewItemFor } from '../review/review-item';
import { APPEAL } from './post.actions';
import { visibilityOf, withVisibility } from './visibility';

export interface Settled {
  before: PostRow;
  post: PostRow;
  /** Those in force. */
  effects: readonly PostEffect[];
}

/** Brings locked posts' visibility, and their place in the review queue, into line with their effects. */
export async function settlePosts(manager: EntityManager, posts: readonly PostRow[]): Promise<Settled[]> {
  const keysOf = (list: readonly PostRow[]) => list.map(({ forumId, id }) => [forumId, id] as const);
  const inForce = { where: 'lifted_at IS NULL', orderBy: 'position' };
  const effects = groupBy(
    await rowsWith(manager, PostEffect, 'target_id', keysOf(posts), inForce),
    targetKey,
  );

  const settled: Settled[] = [];
  const items: Partial<ReviewRow>[] = [];
  const done: PostRow[] = [];
  const answered: string[] = [];
  for (const before of posts) {
    const own = effects.get(forumKey(before.forumId, before.id)) ?? [];
    const post = withVisibility(before, visibilityOf(before, own));
    settled.push({ before, post, effects: own });
    // An undo can bring a post back, and there is then nothing left to appeal against.
    const moot = own.filter(({ action }) => action === APPEAL && post.visibility === Visibility.VISIBLE);
    answered.push(...moot.map(({ id }) => id));
    const item = reviewItemFor(
      post,
      own.filter((effect) => !moot.includes(effect)),
    );
    if (item) items.push(item);
    else done.push(post);
  }

  const changed = settled.flatMap(({ before, post }) => (post === before ? [] : post));
  await insertRows(manager, PostRow, changed, 'replace');
  await insertRows(manager, ReviewRow, items, DERIVED);
  await deleteRowsWith(manager, ReviewRow, 'id', keysOf(done));
  if (answered.length > 0) await manager.update(PostEffect, { id: In(answered) }, { liftedAt: new Date() });
  return settled;
}
