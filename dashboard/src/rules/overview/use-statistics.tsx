import { NativeSelect } from '@mantine/core';
import { useMemo } from 'react';
import { graphql, type ResultOf } from '../../api/graphql';
import { useApiQuery } from '../../api/hooks';
import { useUrlState } from '../../components/url-state';

const POLL_MS = 30_000;
const MINUTE_MS = 60_000;

const PERIODS = {
  hour: { label: 'The last hour', minutes: 5, intervals: 12 },
  day: { label: 'The last 24 hours', minutes: 60, intervals: 24 },
  week: { label: 'The last 7 days', minutes: 360, intervals: 28 },
  month: { label: 'The last 30 days', minutes: 1440, intervals: 30 },
  quarter: { label: 'The last 90 days', minutes: 1440, intervals: 90 },
};
export type Period = (typeof PERIODS)['day'];

const StatisticsQuery = graphql(`
  query ConditionalStatistics($since: DateTime!, $interval: String!, $names: [String!]) {
    conditionalStatistics(since: $since, interval: $interval, names: $names) {
      name
      builtIn
      hits
      reviewed
      overturned
      overturnedShare
      intervals {
        start
        hits
        overturned
      }
    }
  }
`);

export type Statistics = ResultOf<typeof StatisticsQuery>['conditionalStatistics'][number];

/** Intervals begin on the reader's own hours and days, and the last is the one under way. */
function startOf({ minutes, intervals }: Period): string {
  const midnight = new Date().setHours(0, 0, 0, 0);
  const length = minutes * MINUTE_MS;
  return new Date(
    midnight + (Math.floor((Date.now() - midnight) / length) - intervals + 1) * length,
  ).toISOString();
}

/** Hits in the period that the address names, and the field that changes it. */
export function useStatistics(names?: string[]) {
  const [values, change] = useUrlState<'period'>();
  const [key, period] = Object.entries(PERIODS).find(([each]) => each === values.period) ?? [
    'week',
    PERIODS.week,
  ];
  const since = useMemo(() => startOf(period), [period]);
  const variables = { since, interval: `${period.minutes}m`, names };
  const { data, error, refetch } = useApiQuery(StatisticsQuery, variables, { refetchInterval: POLL_MS });
  const periodField = (
    <NativeSelect
      aria-label="Period"
      size="xs"
      data={Object.entries(PERIODS).map(([value, { label }]) => ({ value, label }))}
      value={key}
      onChange={({ target }) => change({ period: target.value })}
    />
  );
  return { data: data?.conditionalStatistics, error, refetch, period, periodField };
}
