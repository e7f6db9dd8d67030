import { keepPreviousData, useInfiniteQuery, useMutation, useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { notifyFailure } from '../components/notify';
import { keyOf, refresh } from './cache';
import type { Operation } from './graphql';
import { request } from './request';

interface QueryOptions<Data> {
  enabled?: boolean;
  /** Goes on showing the last answer while one for new variables is fetched. */
  keepPrevious?: boolean;
  refetchInterval?: number | false | ((query: { state: { data: Data | undefined } }) => number | false);
  refetchOnWindowFocus?: boolean;
  staleTime?: number;
  gcTime?: number;
}

export function useApiQuery<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  { keepPrevious, ...options }: QueryOptions<NoInfer<Data>> = {},
) {
  return useQuery<Data>({
    queryKey: [keyOf(operation), variables],
    queryFn: ({ signal }) => request(operation, variables, signal),
    placeholderData: keepPrevious ? keepPreviousData : undefined,
    ...options,
  });
}

export interface Connection<Item> {
  nodes: Item[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

/** A list read page by page. The operation takes `$after`, and `connectionOf` finds the list in its answer. */
export function usePages<Data, Variables extends { after?: string | null }, Item>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  connectionOf: (data: Data) => Connection<Item> | null | undefined,
  { keepPrevious, ...options }: QueryOptions<unknown> = {},
) {
  const query = useInfiniteQuery({
    queryKey: [keyOf(operation), variables, 'pages'],
    initialPageParam: null as string | null,
    queryFn: async ({ pageParam, signal }) =>
      connectionOf(await request(operation, { ...variables, after: pageParam }, signal)) ?? null,
    getNextPageParam: (page) => (page?.pageInfo.hasNextPage ? page.pageInfo.endCursor : undefined),
    placeholderData: keepPrevious ? keepPreviousData : undefined,
    ...options,
  });
  const data = useMemo(() => query.data?.pages.flatMap((page) => page?.nodes ?? []), [query.data]);
  return { ...query, data, pageCount: query.data?.pages.length ?? 0 };
}

interface MutationOptions<Data, Variables> {
  onSuccess?: (data: Data, variables: Variables) => void;
  /** The caller shows `error` itself, as a form does. Otherwise a failure is a notification. */
  inline?: boolean;
  /** The queries that it makes stale. By default, all. */
  refreshes?: object[];
}

export function useApiMutation<Data, Variables>(
  operation: Operation<Data, Variables>,
  { onSuccess, inline, refreshes }: MutationOptions<NoInfer<Data>, NoInfer<Variables>> = {},
) {
  return useMutation({
    mutationFn: (variables: Variables) => request(operation, variables),
    onSuccess(data, variables) {
      onSuccess?.(data, variables);
      if (refreshes?.length !== 0) void refresh(...(refreshes ?? []));
    },
    onError: inline ? undefined : (error) => notifyFailure(error),
  });
}
