import { Alert, Button, Group } from '@mantine/core';
import { count, formatNumber } from '../../components/format';
import { useUrlState } from '../../components/url-state';
import { changesIn } from '../backtest/changes';
import type { Backtest, DraftBacktest } from '../backtest/use-backtest';
import { listed } from '../language/wording';

function findingsOf({ counts }: Backtest, shadowAsLive = false): string {
  const changes = changesIn(counts).map(({ key, label }) => `${formatNumber(counts[key])} ${label}`);
  return `In a backtest of ${count(counts.judged, 'event')}${shadowAsLive ? ' with shadow conditionals live' : ''}, ${listed(changes)}.`;
}

/** What is known of a draft's effect, at the moment of publishing it. */
export function BacktestNote({ backtest, onLeave }: { backtest: DraftBacktest; onLeave: () => void }) {
  const [, setQuery] = useUrlState<'test'>();
  const result = backtest.coversDraft ? backtest.result : undefined;
  function show() {
    setQuery({ test: 'backtest' });
    onLeave();
  }
  return (
    <Alert color="gray" p="xs" role="note">
      <Group justify="space-between" gap="xs">
        {result
          ? findingsOf(result, backtest.options?.shadowAsLive)
          : 'This draft has not been backtested on past posts.'}
        <Button variant="default" size="xs" onClick={show}>
          {result ? 'See the backtest' : 'Backtest it first'}
        </Button>
      </Group>
    </Alert>
  );
}
