import { Badge, Text } from '@mantine/core';
import { revealControls } from '../components/format';
import { MODE_MEANINGS } from './language/glossary';
import type { Conditional, Mode } from './language/parts';
import { capitalised, summaryOf } from './language/wording';
import classes from './rules.module.css';

const COLOURS = { live: 'green', shadow: 'grape', off: 'gray' };

export function ModeBadge({ mode }: { mode: Mode }) {
  return (
    <Badge component="span" color={COLOURS[mode]} flex="none" title={MODE_MEANINGS[mode]}>
      {capitalised(mode)}
    </Badge>
  );
}

interface Props {
  conditional: Conditional;
  lead?: string;
  lineClamp?: number;
}

export function ConditionalSummary({ conditional, lead, lineClamp }: Props) {
  const { when, then } = summaryOf(conditional);
  return (
    <Text
      component="span"
      display={lineClamp ? undefined : 'block'}
      size="sm"
      lineClamp={lineClamp}
      className={classes.wraps}
    >
      {lead} <b>If</b> {revealControls(when)}, <b>then</b> {revealControls(then)}.
    </Text>
  );
}
