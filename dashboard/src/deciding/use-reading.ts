import { useState } from 'react';
import { graphql, type ResultOf } from '../api/graphql';
import { useViewer } from '../api/viewer';

export const DecidableFragment = graphql(`
  fragment Decidable on Post {
    id
    reviewVersion
    revision
    title
    content
    visibility
    author {
      id
      name
    }
    lastAppeal: appeal {
      createdAt
      reason
    }
    lastDecision {
      decision
      decidedAt
      onForum
      actor {
        id
        name
      }
    }
    review {
      claim {
        mine
        moderator {
          name
        }
      }
    }
  }
`);

export type Decidable = ResultOf<typeof DecidableFragment>;

/**
 * Keeps apart the post as it is and the post as it is being read. Only `seen` is shown and decided on,
 * and it moves on only when the reader says so.
 */
export function useReading<Post extends Decidable>(post: Post) {
  const me = useViewer().account?.id;
  const [{ seen, earlier }, setReading] = useState<{ seen: Post; earlier?: Post }>({ seen: post });
  const edited = post.revision !== seen.revision;
  const isNewDecision = post.lastDecision?.decidedAt !== seen.lastDecision?.decidedAt;
  const decided = isNewDecision && post.lastDecision?.actor.id !== me ? post.lastDecision : null;
  const appeal = post.lastAppeal?.createdAt !== seen.lastAppeal?.createdAt ? post.lastAppeal : null;
  const changed = edited || decided !== null || appeal !== null;
  if (post !== seen && !changed) setReading({ seen: post, earlier });
  return {
    post,
    seen,
    /** What was being read before an edit came in. */
    earlier,
    edited,
    /** Someone else's decision since. */
    decided,
    /** The author's appeal since. */
    appeal,
    changed,
    catchUp: () => setReading({ seen: post, earlier: edited ? seen : earlier }),
  };
}

export type Reading = ReturnType<typeof useReading<Decidable>>;
