import { Alert } from '@mantine/core';
import { Inline } from '../components/forum-text';

export function TestResult({ ok, problem }: { ok: boolean; problem: string | null }) {
  return (
    <Alert color={ok ? 'green' : 'red'} p="xs" role="status">
      {ok ? 'The connection works.' : <Inline>{`The test failed. ${problem ?? ''}`}</Inline>}
    </Alert>
  );
}
