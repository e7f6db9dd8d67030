import { Badge, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { formatNumber } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { TextDiff } from '../../components/text-diff';
import { ConditionalSummary, ModeBadge } from '../conditional-summary';
import {
  type ConditionalDifference,
  differencesBetween,
  type SettingDifference,
} from '../language/differences';
import { capitalised, summaryOf } from '../language/wording';
import classes from '../rules.module.css';
import { same } from '../source/tree';

function Change({ kind, children }: { kind: string; children: ReactNode }) {
  return (
    <Group component="li" gap="sm" wrap="nowrap" align="flex-start">
      <Badge color="gray" w="5.6rem" flex="none">
        {kind}
      </Badge>
      <div className={classes.wraps}>{children}</div>
    </Group>
  );
}

function ConditionalChange({ before, after }: ConditionalDifference) {
  const shown = after ?? before;
  if (!shown) return null;
  const readsOtherwise = before && !same(summaryOf(before), summaryOf(shown));
  return (
    <Change kind={!before ? 'New' : after ? 'Changed' : 'Removed'}>
      <Group gap={6}>
        <Text size="sm" fw={600}>
          <Inline>{shown.name}</Inline>
        </Text>
        {before && before.mode !== shown.mode && (
          <>
            <ModeBadge mode={before.mode} /> to
          </>
        )}
        <ModeBadge mode={shown.mode} />
      </Group>
      <ConditionalSummary conditional={shown} />
      {(before
        ? !same(before.properties.breaker, shown.properties.breaker)
        : shown.properties.breaker === false) && (
        <Text size="sm" fw={600}>
          {shown.properties.breaker === false ? 'Its breaker is off.' : 'Its breaker is set differently.'}
        </Text>
      )}
      {readsOtherwise && (
        <Text component="div" size="sm" c="dimmed" mt={2}>
          <ConditionalSummary conditional={before} lead="Before:" />
        </Text>
      )}
    </Change>
  );
}

function SettingChange({ name, added, removed, choice }: SettingDifference) {
  const counts = Object.entries({ added, removed })
    .filter(([, amount]) => amount > 0)
    .map(([what, amount]) => `${formatNumber(amount)} ${what}`);
  return (
    <Change kind="Setting">
      <Inline>{capitalised(name)}</Inline>:{' '}
      {choice ? <Inline>{`from ${choice.from} to ${choice.to}`}</Inline> : counts.join(', ') || 'changed'}
    </Change>
  );
}

interface Props {
  before: string;
  after: string;
  /** The lines stay folded, unless words have nothing to say. */
  brief?: boolean;
}

/** What differs between two rulesets: in words first, then line by line. */
export function RulesetChanges({ before, after, brief }: Props) {
  const differences = useMemo(() => differencesBetween(before, after), [before, after]);
  if (before === after) return <Text size="sm">The two are the same.</Text>;
  const { conditionals = [], settings = [] } = differences ?? {};
  const hasWords = conditionals.length + settings.length > 0;
  return (
    <Stack gap="sm">
      {hasWords && (
        <Stack component="ul" aria-label="Changes" gap="sm" m={0} p={0}>
          {conditionals.map((each, index) => (
            <ConditionalChange key={index} {...each} />
          ))}
          {settings.map((each) => (
            <SettingChange key={each.name} {...each} />
          ))}
        </Stack>
      )}
      <details className={classes.more} open={!brief || !hasWords}>
        <summary>Line by line</summary>
        <div className={classes.scrolls} tabIndex={0} role="region" aria-label="Changed lines">
          <TextDiff before={before} after={after} by="line" />
        </div>
      </details>
    </Stack>
  );
}
