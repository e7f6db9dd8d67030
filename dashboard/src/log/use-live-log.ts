import type { InfiniteData } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { keyOf, queryClient, refresh } from '../api/cache';
import { graphql, type SchemaType } from '../api/graphql';
import { usePages } from '../api/hooks';
import { refresher, useSubscription } from '../api/live';
import { InspectionRowFragment } from './inspection-rows';

export const MOST_COUNTED = 1000;

export const LogQuery = graphql(
  `
    query Log($filter: InspectionFilter, $first: Int = 50, $after: String) {
      inspections(filter: $filter, first: $first, after: $after) {
        nodes {
          ...InspectionRow
        }
        pageInfo {
          hasNextPage
          endCursor
        }
      }
    }
  `,
  [InspectionRowFragment],
);

const LogChanges = graphql(`
  subscription LogChanges($filter: InspectionFilter, $after: String) {
    inspectionUpdated(filter: $filter, after: $after) {
      id
      streamCursor
    }
  }
`);

const refreshLog = refresher(LogQuery);

function backToNewest(): Promise<void> {
  queryClient.setQueriesData<InfiniteData<unknown>>(
    { queryKey: [keyOf(LogQuery)], predicate: ({ queryKey }) => queryKey.includes('pages') },
    (data) => data && { pages: data.pages.slice(0, 1), pageParams: data.pageParams.slice(0, 1) },
  );
  return refresh(LogQuery);
}

/** The log's rows. While the reader holds the list still, or has read further back, arrivals are only counted. */
export function useLiveLog(filter: SchemaType<'InspectionFilter'>, held: boolean) {
  const pages = usePages(LogQuery, { filter }, (data) => data.inspections, {
    keepPrevious: true,
    refetchOnWindowFocus: false,
  });
  const following = !held && pages.pageCount <= 1;
  const key = JSON.stringify(filter);
  const [arrived, setArrived] = useState({ key, ids: new Set<string>() });
  const catchUp = () => setArrived({ key, ids: new Set() });
  if (arrived.key !== key || (following && arrived.ids.size > 0)) catchUp();

  useEffect(() => {
    if (following) refreshLog();
  }, [following]);

  useSubscription(
    LogChanges,
    { filter },
    {
      cursorOf: (data) => data.inspectionUpdated.streamCursor,
      onStart: () => following && refreshLog(),
      onData({ inspectionUpdated: { id } }) {
        if (following) return refreshLog();
        setArrived((was) =>
          was.ids.has(id) || was.ids.size >= MOST_COUNTED ? was : { ...was, ids: new Set(was.ids).add(id) },
        );
      },
    },
  );

  // An answer can still come while the list is held, as after a lost connection. What is new in it waits too.
  const [top, setTop] = useState<{ key: string; id?: string }>();
  const rows = pages.data ?? [];
  const topIndex = following || top?.key !== key ? -1 : rows.findIndex(({ id }) => id === top.id);
  const first = rows[0]?.id;
  if (topIndex === -1 && !pages.isPlaceholderData && (top?.key !== key || top.id !== first))
    setTop({ key, id: first });

  const shown = rows.slice(Math.max(0, topIndex));
  const unseen = new Set([...arrived.ids, ...rows.map(({ id }) => id)]);
  for (const { id } of shown) unseen.delete(id);
  return {
    pages: { ...pages, data: pages.data && shown },
    unseen: unseen.size,
    showNewest: () => {
      catchUp();
      void backToNewest().then(() => setTop(undefined));
    },
  };
}
