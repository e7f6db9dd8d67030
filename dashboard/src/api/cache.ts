import { MutationCache, QueryCache, QueryClient } from '@tanstack/react-query';
import { type DocumentNode, getOperationAST } from 'graphql';
import { hasCode, isPassing, RequestError } from './request';

export const VIEWER_KEY = ['Viewer'];

function noticeSignOut(error: unknown): void {
  if (hasCode(error, 'UNAUTHENTICATED')) queryClient.setQueryData(VIEWER_KEY, null);
}

const mayPass = (error: unknown) => error instanceof RequestError && isPassing(error.code);

export const queryClient = new QueryClient({
  queryCache: new QueryCache({ onError: noticeSignOut }),
  mutationCache: new MutationCache({ onError: noticeSignOut }),
  defaultOptions: {
    queries: {
      networkMode: 'always',
      retry: (failures, error) => failures < 2 && mayPass(error),
      // Or a page whose refresh failed would stay behind until something else changed.
      refetchInterval: ({ state }) => mayPass(state.error) && 10_000,
    },
    // A decision must fail while offline, not wait and be made later unseen.
    mutations: { networkMode: 'always' },
  },
});

/** Answers are cached under their operation's name, then its variables. */
export const keyOf = (operation: object) => getOperationAST(operation as DocumentNode)?.name?.value;

/** Asks again for what is on the screen: the given queries, or all. */
export async function refresh(...operations: object[]): Promise<void> {
  const names: unknown[] = operations.map(keyOf);
  const filter = {
    predicate: ({ queryKey }: { queryKey: readonly unknown[] }) =>
      names.length === 0 || names.includes(queryKey[0]),
  };
  // An answer already on its way may be older than the change, so it is let through and then replaced.
  const underWay = queryClient.getQueryCache().findAll({ ...filter, fetchStatus: 'fetching' });
  await Promise.allSettled(underWay.flatMap(({ promise }) => promise ?? []));
  await queryClient.invalidateQueries(filter, { cancelRefetch: false });
}
