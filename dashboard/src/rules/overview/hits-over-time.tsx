import { Table, Text } from '@mantine/core';
import { Suspense } from 'react';
import { count, formatNumber } from '../../components/format';
import { Loading } from '../../components/states';
import classes from '../rules.module.css';
import { LargeChart } from './lazy-charts';
import type { Period, Statistics } from './use-statistics';

const DAY_MINUTES = 1440;
const NOON_MS = 12 * 3_600_000;

function labelOf(start: string, { minutes, intervals }: Period): string {
  // Noon is on the right day on both sides of a change of the clocks.
  if (minutes >= DAY_MINUTES)
    return new Date(Date.parse(start) + NOON_MS).toLocaleString('en-GB', { day: 'numeric', month: 'short' });
  const weekday = minutes * intervals > DAY_MINUTES ? 'short' : undefined;
  return new Date(start).toLocaleString('en-GB', { weekday, hour: '2-digit', minute: '2-digit' });
}

export function HitsOverTime({ statistics, period }: { statistics: Statistics; period: Period }) {
  if (statistics.hits === 0) return <Text c="dimmed">It had no hits in this period.</Text>;
  const bars = statistics.intervals.map((each) => ({ ...each, label: labelOf(each.start, period) }));
  return (
    <>
      <Suspense fallback={<Loading />}>
        <LargeChart
          bars={bars}
          label={`${period.label}: ${count(statistics.hits, 'hit')}. The table below has the figures.`}
        />
      </Suspense>
      <details className={classes.more}>
        <summary>Show as a table</summary>
        <Table
          className={classes.figures}
          maw={420}
          data={{
            caption: 'Intervals without a hit are left out.',
            head: ['From', 'Hits', 'Overturned'],
            body: bars
              .filter(({ hits }) => hits > 0)
              .map(({ label, hits, overturned }) => [label, formatNumber(hits), formatNumber(overturned)]),
          }}
        />
      </details>
    </>
  );
}
