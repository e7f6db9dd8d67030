import { Button, Group, Progress, Stack, Text } from '@mantine/core';
import { count, formatNumber } from './format';

interface Props {
  label: string;
  job: { done: number; total: number };
  /** What it counts, such as `inspection`. */
  unit: string;
  stop?: { label: string; isPending: boolean; run: () => void };
}

/** How far work in the background has got. */
export function JobProgress({ label, job: { done, total }, unit, stop }: Props) {
  return (
    <Stack gap={6}>
      <Group justify="space-between" gap="xs" wrap="nowrap">
        <Text size="sm">
          {label}: {formatNumber(done)} of {count(total, unit)}
        </Text>
        {stop && (
          <Button variant="default" size="xs" flex="none" loading={stop.isPending} onClick={stop.run}>
            {stop.label}
          </Button>
        )}
      </Group>
      <Progress aria-label={label} value={(100 * done) / Math.max(total, done, 1)} />
    </Stack>
  );
}
