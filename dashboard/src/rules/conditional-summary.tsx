import { Badge, Text } from '@mantine/core';
import { MODE_MEANINGS } from './language/glossary';
import type { Conditional, Mode } from './language/parts';
import { capitalised, summaryOf } from './language/wording';
import classes from './rules.module.css';

const LOOKS = {
  live: { color: 'green', variant: 'dot' },
  shadow: { color: 'violet', variant: 'dot' },
  off: { color: 'gray', variant: 'dot' },
};

export function ModeBadge({ mode }: { mode: Mode }) {
  return (
    <Badge component="span" {...LOOKS[mode]} tt="none" flex="none" title={MODE_MEANINGS[mode]}>
      {capitalised(mode)}
    </Badge>
  );
}

export function ConditionalSummary({ conditional, lineClamp }: { conditional: Conditional; lineClamp?: number }) {
  const { when, then } = summaryOf(conditional);
  return (
    <Text component="span" display={lineClamp ? undefined : 'block'} size="sm" lineClamp={lineClamp} className={classes.wraps}>
      <b>If</b> {when}, <b>then</b> {then}.
    </Text>
  );
}
