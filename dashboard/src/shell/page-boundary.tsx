import { Button } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import { type ReactNode, Suspense } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { useLocation } from 'wouter';
import { EmptyState, Loading } from '../components/states';

const crashed = (
  <div role="alert">
    <EmptyState
      icon={TriangleAlert}
      title="This page could not be shown"
      action={<Button onClick={() => location.reload()}>Reload</Button>}
    >
      Beadle may have been updated, or the connection may have dropped. Reloading should put it right.
    </EmptyState>
  </div>
);

/** Keeps a page that fails, or is still being fetched, from taking the rest down with it. */
export function PageBoundary({ children }: { children: ReactNode }) {
  const [path] = useLocation();
  return (
    <ErrorBoundary fallback={crashed} resetKeys={[path]}>
      <Suspense fallback={<Loading />}>{children}</Suspense>
    </ErrorBoundary>
  );
}
