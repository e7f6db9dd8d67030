import { Center } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Activity, useState } from 'react';
import { useLocation } from 'wouter';
import { VIEWER_KEY } from '../api/cache';
import { fetchViewer, ViewerContext } from '../api/viewer';
import { ErrorState, Loading } from '../components/states';
import { InvitationPage } from '../sign-in/invitation-page';
import { SignInPage } from '../sign-in/sign-in-page';
import { PageBoundary } from './page-boundary';
import { Shell } from './shell';

export function App() {
  const [path] = useLocation();
  const {
    data: viewer,
    error,
    refetch,
  } = useQuery({
    queryKey: VIEWER_KEY,
    queryFn: fetchViewer,
    refetchInterval: ({ state }) => state.data === undefined && 3000,
  });
  const [lastViewer, setLastViewer] = useState(viewer);
  if (viewer && viewer !== lastViewer) setLastViewer(viewer);

  if (path === '/invitation') {
    return (
      <PageBoundary>
        <InvitationPage />
      </PageBoundary>
    );
  }
  if (viewer === undefined) {
    return (
      <Center component="main" h="100dvh">
        {error ? <ErrorState error={error} onRetry={() => void refetch()} /> : <Loading />}
      </Center>
    );
  }
  return (
    <PageBoundary>
      {!viewer && <SignInPage before={lastViewer} />}
      {/* When a session ends the page is only hidden, so that what was typed is there after signing in. */}
      {lastViewer && (
        <Activity key={lastViewer.account?.id} mode={viewer ? 'visible' : 'hidden'}>
          <ViewerContext value={lastViewer}>
            <Shell />
          </ViewerContext>
        </Activity>
      )}
    </PageBoundary>
  );
}
