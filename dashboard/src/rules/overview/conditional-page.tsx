import { Button, Text } from '@mantine/core';
import { Pencil } from 'lucide-react';
import { Link } from 'wouter';
import { useIsAdmin } from '../../api/viewer';
import { formatNumber, revealControls } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { Columns, Facts, Page, Section } from '../../components/page';
import { EmptyState, Loaded } from '../../components/states';
import { useUrlState } from '../../components/url-state';
import { UndoButton } from '../../undo/undo-button';
import { breakerWords } from '../breakers/breaker-state';
import { useBreakers } from '../breakers/use-breakers';
import { ConditionalSummary, ModeBadge } from '../conditional-summary';
import { MODE_MEANINGS } from '../language/glossary';
import type { Ruleset } from '../operations';
import { editPath, hitsPath } from '../paths';
import { textIn } from '../source/tree';
import { Overturned } from './conditional-row';
import { HitsOverTime } from './hits-over-time';
import { useConditionals } from './overview-page';
import { type Statistics, useStatistics } from './use-statistics';

function Totals({ statistics: { hits, reviewed, overturned, overturnedShare } }: { statistics: Statistics }) {
  return (
    <Section title="In this period">
      <Facts
        facts={{
          Hits: formatNumber(hits),
          Reviewed: formatNumber(reviewed),
          Overturned: formatNumber(overturned),
        }}
      />
      <Overturned share={overturnedShare} />
    </Section>
  );
}

export function ConditionalPage({ inForce }: { inForce: Ruleset }) {
  const isAdmin = useIsAdmin();
  const [{ conditional: name = '' }] = useUrlState<'conditional'>();
  const conditional = useConditionals(inForce).find((each) => each.name === name);
  const breaker = useBreakers().find((each) => each.conditional === name);
  const query = useStatistics([name]);
  const [statistics] = query.data ?? [];

  const actions = (
    <>
      <Button component={Link} href={hitsPath(name)} variant="default">
        See its hits
      </Button>
      {isAdmin && <UndoButton size="sm" conditional={name} changedAt={breaker?.changedAt} />}
      {isAdmin && conditional && (
        <Button component={Link} href={editPath(name)} leftSection={<Pencil size={15} />}>
          Edit it
        </Button>
      )}
    </>
  );
  const side = (
    <>
      {statistics && <Totals statistics={statistics} />}
      {conditional && <Section title="Breaker">{breakerWords(breaker)}</Section>}
    </>
  );
  const description = (
    <>
      <Link href="/rules">Rules</Link>
      {conditional && (
        <>
          {' '}
          · <ModeBadge mode={conditional.mode} /> {MODE_MEANINGS[conditional.mode]}
        </>
      )}
      {statistics?.builtIn && ' · One of Beadle’s own.'}
    </>
  );

  return (
    <Page title={revealControls(name) || 'Conditional'} description={description} actions={actions}>
      <Columns side={side}>
        {conditional && (
          <Section title="What it does">
            <ConditionalSummary conditional={conditional} />
            <Text size="sm" c="dimmed">
              <Inline>{textIn(conditional.properties.description)}</Inline>
            </Text>
          </Section>
        )}
        <Section title="Hits over time" aside={query.periodField}>
          <Loaded query={query}>
            {() =>
              statistics ? (
                <HitsOverTime statistics={statistics} period={query.period} />
              ) : (
                <EmptyState title="No conditional in force has this name">
                  It may have been renamed or removed. Its hits are still in the log, and an admin can still
                  undo what it did.
                </EmptyState>
              )
            }
          </Loaded>
        </Section>
      </Columns>
    </Page>
  );
}
