import { Alert, Button, Group } from '@mantine/core';
import { count, formatNumber } from '../../components/format';
import { useUrlState } from '../../components/url-state';
import type { DraftBacktest } from '../backtest/use-backtest';

/** What is known of a draft's effect, at the moment of publishing it. */
export function BacktestNote({ backtest, onLeave }: { backtest: DraftBacktest; onLeave: () => void }) {
  const [, setQuery] = useUrlState<'test'>();
  const counts = backtest.coversDraft ? backtest.result?.counts : undefined;
  function show() {
    setQuery({ test: 'backtest' });
    onLeave();
  }
  return (
    <Alert color="gray" p="xs" role="note">
      <Group justify="space-between" gap="xs">
        {counts
          ? `In a backtest of ${count(counts.judged, 'event')}, ${formatNumber(counts.newlyCaught)} newly caught and ${formatNumber(counts.newlyAllowed)} newly let through.`
          : 'This draft has not been backtested on past posts.'}
        <Button variant="default" size="xs" onClick={show}>
          {counts ? 'See the backtest' : 'Backtest it first'}
        </Button>
      </Group>
    </Alert>
  );
}
