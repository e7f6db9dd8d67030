import { QueryObserver } from '@tanstack/react-query';
import { queryClient, VIEWER_KEY } from '../api/cache';
import { RequestError } from '../api/request';
import { fetchViewer, type Viewer } from '../api/viewer';

const PAGE_QUERIES = {
  predicate: ({ queryKey }: { queryKey: readonly unknown[] }) => queryKey[0] !== VIEWER_KEY[0],
};

/** Call it once the cookie is set. `before` is whose page waits behind the sign-in form, if anyone's. */
export async function startSession(before?: Viewer | null): Promise<void> {
  await queryClient.cancelQueries({ queryKey: VIEWER_KEY });
  const viewer = await fetchViewer();
  if (!viewer) throw new RequestError('UNKNOWN', 'This browser did not keep the cookie. Allow cookies here.');
  // What was fetched for the last person must not be shown to the next.
  if (viewer.account?.id !== before?.account?.id) queryClient.removeQueries(PAGE_QUERIES);
  else await queryClient.invalidateQueries({ ...PAGE_QUERIES, refetchType: 'none' });
  queryClient.setQueryData(VIEWER_KEY, viewer);
}

/** A hidden page's answers would soon be dropped as unused, and with them the forms that stand on them. */
export function holdAnswers(): () => void {
  const releases = queryClient
    .getQueryCache()
    .findAll(PAGE_QUERIES)
    .map(({ options, queryKey }) =>
      new QueryObserver(queryClient, { ...options, queryKey, enabled: false }).subscribe(() => undefined),
    );
  return () => releases.forEach((release) => release());
}
