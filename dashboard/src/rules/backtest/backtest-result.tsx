import { List, SimpleGrid, Table, Text, UnstyledButton } from '@mantine/core';
import { useState } from 'react';
import { count, formatNumber } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { Section } from '../../components/page';
import { RelativeTime } from '../../components/relative-time';
import { InlineError } from '../../components/states';
import { ModeBadge } from '../conditional-summary';
import { attributeWords, capitalised } from '../language/wording';
import classes from '../rules.module.css';
import { changesIn } from './changes';
import { Findings } from './findings';
import type { Backtest } from './use-backtest';

function Changes({ backtest: { id, counts, status } }: { backtest: Backtest }) {
  const [chosen, setChosen] = useState<string>();
  const shown = changesIn(counts);
  const open = shown.find(({ key }) => (chosen ? key === chosen : counts[key] > 0));
  return (
    <>
      <SimpleGrid cols={2} spacing={6}>
        {shown.map(({ key, label }) => (
          <UnstyledButton
            key={key}
            className={classes.tile}
            aria-pressed={key === open?.key}
            disabled={counts[key] === 0}
            onClick={() => setChosen(key)}
          >
            <b>{formatNumber(counts[key])}</b> {label}
          </UnstyledButton>
        ))}
      </SimpleGrid>
      {open && status !== 'RUNNING' && (
        <Findings id={id} change={open.change} label={`Posts ${open.label}`} />
      )}
    </>
  );
}

function Agreement({ backtest: { agreement, baselineAgreement } }: { backtest: Backtest }) {
  const both = [baselineAgreement, agreement];
  const outOf = (some: number, others: number) => `${formatNumber(some)} of ${formatNumber(some + others)}`;
  const rows = [
    [
      'Catches what they removed or held',
      ...both.map((each) => outOf(each.rejectedAndCaught, each.rejectedButAllowed)),
    ],
    [
      'Lets through what they approved',
      ...both.map((each) => outOf(each.approvedAndAllowed, each.approvedButCaught)),
    ],
  ];
  return (
    <Section title="Agreement with moderators" order={3}>
      {both.some((each) => Object.values(each).some((amount) => amount > 0)) ? (
        <Table className={classes.figures} data={{ head: ['Posts', 'Before', 'Draft'], body: rows }} />
      ) : (
        <Text size="sm" c="dimmed">
          Moderators decided on none of these posts, so there is nothing to compare.
        </Text>
      )}
    </Section>
  );
}

function Gaps({ gaps }: Pick<Backtest, 'gaps'>) {
  return (
    <Section title="What it could not know" order={3}>
      {gaps.length === 0 ? (
        <Text size="sm" c="dimmed">
          Nothing: every value that it needed was on record.
        </Text>
      ) : (
        <List size="sm" spacing={4}>
          {gaps.map(({ attribute, count: amount, reason, notOnRecord }, index) => (
            <List.Item key={index}>
              <b>{capitalised(attributeWords(attribute))}</b>, {count(amount, 'time')}. {reason}{' '}
              {notOnRecord
                ? 'Once live, the draft may catch more than is shown here.'
                : 'It would have been unknown at the time too.'}
            </List.Item>
          ))}
        </List>
      )}
    </Section>
  );
}

function Conditionals({ conditionals }: Pick<Backtest, 'conditionals'>) {
  const body = conditionals.map(({ name, mode, hits, approved }) => [
    <>
      <Inline>{name}</Inline> {mode === 'SHADOW' && <ModeBadge mode="shadow" />}
    </>,
    formatNumber(hits),
    formatNumber(approved),
  ]);
  return (
    <Section title="By conditional" order={3}>
      <Table className={classes.figures} data={{ head: ['Name', 'Hits', 'Approved'], body }} />
    </Section>
  );
}

export function BacktestResult({ backtest }: { backtest: Backtest }) {
  const { status, done, total, counts, error, baselineVersion, startedAt, conditionals } = backtest;
  if (total === 0) return <Text size="sm">The log has no posts in this period. Choose a longer one.</Text>;
  const baseline = baselineVersion === null ? 'what happened at the time' : `version ${baselineVersion}`;
  return (
    <>
      {status !== 'RUNNING' && (
        <Text size="sm" role="status">
          {status !== 'COMPLETED' && (
            <b>
              It stopped after {formatNumber(done)} of {count(total, 'inspection')}.{' '}
            </b>
          )}
          {count(counts.judged, 'event')} compared with {baseline}, <RelativeTime at={startedAt} />.
        </Text>
      )}
      <InlineError error={error && new Error(error)} />
      <Changes backtest={backtest} />
      {conditionals.some(({ mode, hits }) => mode === 'SHADOW' && hits > 0) && (
        <Text size="xs" c="dimmed">
          Shadow conditionals catch nothing, so their hits are only in the last table.
        </Text>
      )}
      <Agreement backtest={backtest} />
      <Gaps gaps={backtest.gaps} />
      {conditionals.length > 0 && <Conditionals conditionals={conditionals} />}
    </>
  );
}
