import { Button, Group, Progress, Stack, Table, Text } from '@mantine/core';
import { Fragment, useState } from 'react';
import { Link } from 'wouter';
import { graphql, type ResultOf } from '../../api/graphql';
import { useApiMutation, useApiQuery } from '../../api/hooks';
import { ConfirmDialog } from '../../components/confirm-dialog';
import { count, formatNumber } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { memberPath } from '../../components/links';
import { Section } from '../../components/page';
import { InlineError, Loaded } from '../../components/states';
import { useUrlState } from '../../components/url-state';
import { Hint } from '../rows';

const RecalculationQuery = graphql(`
  query Recalculation($id: ID!) {
    recalculation(id: $id) {
      id
      dryRun
      status
      total
      done
      error
      changes {
        name
        gained
        lost
        gainedBy
        lostBy
      }
    }
  }
`);

const Recalculate = graphql(`
  mutation Recalculate($dryRun: Boolean!) {
    recalculate(dryRun: $dryRun) {
      id
    }
  }
`);

const CancelRecalculation = graphql(`
  mutation CancelRecalculation($id: ID!) {
    cancelRecalculation(id: $id) {
      id
    }
  }
`);

type Job = NonNullable<ResultOf<typeof RecalculationQuery>['recalculation']>;

const POLL_MS = 700;
const STATUSES = { RUNNING: 'under way', COMPLETED: 'finished', CANCELLED: 'stopped', FAILED: 'failed' };

export function Recalculation() {
  const [{ recalculation: id = '' }, setQuery] = useUrlState<'recalculation'>();
  const [confirming, setConfirming] = useState(false);
  const query = useApiQuery(
    RecalculationQuery,
    { id },
    {
      enabled: id !== '',
      refetchInterval: ({ state }) => state.data?.recalculation?.status === 'RUNNING' && POLL_MS,
    },
  );
  const cancel = useApiMutation(CancelRecalculation, { refreshes: [RecalculationQuery] });
  const start = useApiMutation(Recalculate, {
    inline: true,
    refreshes: [RecalculationQuery],
    onSuccess({ recalculate }) {
      setConfirming(false);
      setQuery({ recalculation: recalculate.id });
    },
  });
  const running = query.data?.recalculation?.status === 'RUNNING';

  return (
    <Section title="Criteria">
      <Hint>
        A criterion is checked when a member does something. After changing one, recalculate to apply it to
        everyone at once. A dry run only counts who would gain and lose what.
      </Hint>
      <Group gap="xs">
        <Button
          variant="default"
          disabled={running || start.isPending}
          onClick={() => start.mutate({ dryRun: true })}
        >
          Dry run
        </Button>
        <Button variant="default" disabled={running} onClick={() => setConfirming(true)}>
          Recalculate…
        </Button>
        {running && (
          <Button variant="default" loading={cancel.isPending} onClick={() => cancel.mutate({ id })}>
            Stop
          </Button>
        )}
      </Group>
      {!confirming && <InlineError error={start.error} />}
      {id && (
        <Loaded query={query}>
          {({ recalculation }) => recalculation && <JobReport job={recalculation} />}
        </Loaded>
      )}
      <ConfirmDialog
        opened={confirming}
        title="Recalculate every member?"
        confirmLabel="Recalculate"
        mutation={start}
        onConfirm={() => start.mutate({ dryRun: false })}
        onClose={() => setConfirming(false)}
      >
        <Text size="sm">
          Each member who gains or loses a criterion has its actions applied. It goes on if you leave this
          page.
        </Text>
      </ConfirmDialog>
    </Section>
  );
}

function JobReport({ job: { dryRun, status, total, done, error, changes } }: { job: Job }) {
  return (
    <Stack gap={8} mt={4}>
      <Text size="sm" role="status">
        {dryRun ? 'Dry run' : 'Recalculation'} {STATUSES[status]}: {formatNumber(done)} of{' '}
        {count(total, 'member')}.
        {status === 'COMPLETED' && changes.length === 0 && ' Nobody gains or loses a criterion.'}
      </Text>
      {status === 'RUNNING' && (
        <Progress aria-label="Members checked" value={(100 * done) / Math.max(total, done, 1)} />
      )}
      <InlineError error={error && new Error(error)} />
      {changes.length > 0 && (
        <Table
          layout="fixed"
          data={{
            head: ['Criterion', dryRun ? 'Would gain it' : 'Gained it', dryRun ? 'Would lose it' : 'Lost it'],
            body: changes.map(({ name, gained, gainedBy, lost, lostBy }) => [
              name,
              <Members key="gained" total={gained} ids={gainedBy} />,
              <Members key="lost" total={lost} ids={lostBy} />,
            ]),
          }}
        />
      )}
    </Stack>
  );
}

function Members({ total, ids }: { total: number; ids: string[] }) {
  if (total === 0) return 'Nobody';
  return (
    <details>
      <summary>{count(total, 'member')}</summary>
      {ids.map((id, index) => (
        <Fragment key={id}>
          {index > 0 && ', '}
          <Link href={memberPath(id)}>
            <Inline>{id}</Inline>
          </Link>
        </Fragment>
      ))}
      {total > ids.length && ` and ${formatNumber(total - ids.length)} more`}
    </details>
  );
}
