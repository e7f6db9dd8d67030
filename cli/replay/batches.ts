import { chunks } from '../../platform/collections';
import type { ReplayedPost } from './to-posts';

const WINDOW = 1000;
const BATCH_SIZE = 200;
const BATCH_CHARACTERS = 2_000_000;

/**
 * Posts that are sent together are inspected together, and do not see each other's actions. So no batch
 * holds two posts of one author or two revisions of one post, and each follows the one before it, as it did live.
 */
export function toBatches(posts: readonly ReplayedPost[]): ReplayedPost[][] {
  return chunks(posts, WINDOW).flatMap((window) => {
    const batches: { posts: ReplayedPost[]; characters: number }[] = [];
    const lastBatchOf = new Map<string, number>();
    for (const post of window) {
      const keys = [`post ${post.input.id}`, `author ${post.input.author.id}`];
      let index = Math.max(...keys.map((key) => lastBatchOf.get(key) ?? -1)) + 1;
      while (isFull(batches[index])) index++;
      const batch = (batches[index] ??= { posts: [], characters: 0 });
      batch.posts.push(post);
      batch.characters += post.input.content.length;
      for (const key of keys) lastBatchOf.set(key, index);
    }
    return batches.map((batch) => batch.posts);
  });
}

function isFull(batch?: { posts: ReplayedPost[]; characters: number }): boolean {
  return !!batch && (batch.posts.length >= BATCH_SIZE || batch.characters >= BATCH_CHARACTERS);
}
