import { useState } from 'react';
import { graphql, type ResultOf, type SchemaType } from '../api/graphql';
import { usePages } from '../api/hooks';
import { countOvertaking, keepPlaces, type Place } from './places';

export const QueueQuery = graphql(`
  query Queue($filter: ReviewFilter, $after: String) {
    reviewQueue(filter: $filter, first: 40, after: $after) {
      nodes {
        id
        reasons
        urgency
        openedAt
        conditionals
        claim {
          mine
          moderator {
            name
          }
        }
        post {
          id
          reviewVersion
          title
          content
          boardId
          author {
            id
            name
          }
          reports {
            open
            byRule
          }
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`);

export type QueueItem = ResultOf<typeof QueueQuery>['reviewQueue']['nodes'][number];

interface Seen {
  id: string;
  reviewVersion: string;
}

/** The live queue. While `held`, no row moves unless the reader moves it. */
export function useQueue(filter: SchemaType<'ReviewFilter'>, held: boolean) {
  const pages = usePages(QueueQuery, { filter }, (data) => data.reviewQueue, { gcTime: 0 });
  const key = JSON.stringify(filter);
  // An answer that set out before a decision still lists its post.
  const [decided, setDecided] = useState<Seen[]>([]);
  const items = (pages.data ?? []).filter(
    ({ id, post }) => !decided.some((each) => each.id === id && each.reviewVersion === post.reviewVersion),
  );
  const inOrder = keepPlaces([], items, true);

  const [kept, setKept] = useState({ key, held, data: pages.data, places: inOrder });
  let { places } = kept;
  if (kept.key !== key || kept.held !== held || kept.data !== pages.data) {
    places = held && kept.key === key ? keepPlaces(places, items, !pages.hasNextPage) : inOrder;
    setKept({ key, held, data: pages.data, places });
  }
  const setPlaces = (change: (places: Place<QueueItem>[]) => Place<QueueItem>[]) =>
    setKept((was) => ({ ...was, places: change(was.places) }));

  return {
    pages,
    places,
    /** How many have come in below posts that are less urgent. */
    moreUrgent: countOvertaking(places, items),
    putInOrder: () => setPlaces(() => inOrder),
    /** Takes out what the reader has decided. Rows move then anyway, so those that others decided go too. */
    drop(posts: Seen[]) {
      setDecided((was) => [...was.slice(-500), ...posts]);
      setPlaces((was) => was.filter(({ item, gone }) => !gone && !posts.some(({ id }) => id === item.id)));
    },
  };
}

export type Queue = ReturnType<typeof useQueue>;

/** Where to go after a decision: the next post that is free, or else the nearest above. */
export function nextAfter(places: Place<QueueItem>[], id: string): string | undefined {
  const index = places.findIndex(({ item }) => item.id === id);
  const others = [...places.slice(index + 1), ...places.slice(0, Math.max(0, index)).reverse()];
  return others.find(({ item, gone }) => !gone && item.claim?.mine !== false)?.item.id;
}
