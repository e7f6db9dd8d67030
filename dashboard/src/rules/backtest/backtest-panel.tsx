import { Alert, Button, Checkbox, Group, NativeSelect, Stack, Text } from '@mantine/core';
import { useMemo, useState } from 'react';
import { JobProgress } from '../../components/job-progress';
import { InlineError } from '../../components/states';
import type { Ruleset } from '../operations';
import classes from '../rules.module.css';
import { BacktestResult } from './backtest-result';
import { type BacktestOptions, type DraftBacktest, shadowsIn } from './use-backtest';

const USUAL: BacktestOptions = { days: 30, baseline: 'IN_FORCE', shadowAsLive: false };
const PERIODS = [
  { value: '1', label: 'Last 24 hours' },
  { value: '7', label: 'Last 7 days' },
  { value: '30', label: 'Last 30 days' },
  { value: '0', label: 'The whole log' },
];

interface Props {
  backtest: DraftBacktest;
  inForce: Ruleset;
  hasErrors: boolean;
}

export function BacktestPanel({ backtest, inForce, hasErrors }: Props) {
  const { source, result, isOfDraft } = backtest;
  const [options, setOptions] = useState(backtest.options ?? USUAL);
  const hasShadows = useMemo(() => shadowsIn(source).length > 0, [source]);
  const isRunning = result?.status === 'RUNNING';
  const baselines = [
    { value: 'IN_FORCE', label: `Version ${inForce.version}` },
    { value: 'RECORDED', label: 'What happened' },
  ];
  return (
    <Stack gap="sm">
      <Group gap="xs" grow preventGrowOverflow={false}>
        <NativeSelect
          label="Posts of"
          data={PERIODS}
          value={options.days}
          onChange={({ target }) => setOptions({ ...options, days: Number(target.value) })}
        />
        <NativeSelect
          label="Compared with"
          data={baselines}
          value={options.baseline}
          onChange={({ target }) =>
            setOptions({ ...options, baseline: target.value as BacktestOptions['baseline'] })
          }
        />
      </Group>
      {hasShadows && (
        <Checkbox
          label="As if shadow conditionals were live"
          checked={options.shadowAsLive}
          onChange={({ target }) => setOptions({ ...options, shadowAsLive: target.checked })}
        />
      )}
      <Group gap="sm" wrap="nowrap">
        <Button
          variant="light"
          flex="none"
          loading={backtest.isStarting}
          disabled={hasErrors || isRunning}
          onClick={() => backtest.start(options)}
        >
          Run the backtest
        </Button>
        <Text size="xs" c="dimmed">
          {hasErrors
            ? 'Fix the draft’s errors first.'
            : 'It replays past posts, not users’ events, and acts on nothing.'}
        </Text>
      </Group>
      <InlineError error={backtest.error} />
      {result && (
        <Stack
          gap="sm"
          component="section"
          aria-label="Result of the backtest"
          pt="sm"
          className={classes.divided}
        >
          {!isOfDraft && (
            <Alert color="yellow" p="xs" role="status">
              The draft has changed since this backtest. Run it again to see what it does now.
            </Alert>
          )}
          {isRunning && (
            <JobProgress label="Backtesting" job={result} unit="inspection" stop={backtest.stop} />
          )}
          <BacktestResult key={result.id} backtest={result} />
        </Stack>
      )}
    </Stack>
  );
}
