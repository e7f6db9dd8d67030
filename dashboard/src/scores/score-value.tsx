import { Badge } from '@mantine/core';
import { formatMeasured } from '../components/format';
import type { Measured } from '../components/measured';
import { isHigh } from './score';
import classes from './scores.module.css';

export function shown({ value }: Measured): string {
  if (value === null) return 'Unknown';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return formatMeasured(value);
}

export function ScoreValue({ label, measured }: { label?: string; measured: Measured }) {
  return (
    <span className={classes.quiet}>
      {label} <Badge color={isHigh(measured) ? 'orange' : 'gray'}>{shown(measured)}</Badge>
    </span>
  );
}
