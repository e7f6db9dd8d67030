import { Button, Group } from '@mantine/core';
import { useIntersection } from '@mantine/hooks';
import { ArrowUp, Pause, Play, ScrollText } from 'lucide-react';
import { useState } from 'react';
import { request } from '../api/request';
import type { CsvColumns } from '../components/csv';
import { ExportButton } from '../components/export-button';
import { FilterBar, useFiltered } from '../components/filter-bar';
import { count } from '../components/format';
import { Page } from '../components/page';
import { useRowKeys } from '../components/row-keys';
import { EmptyState, Loaded, LoadMore, NoMatches } from '../components/states';
import { StatusIcon } from '../components/status-icon';
import { useUrlState } from '../components/url-state';
import { useAiming } from '../components/use-aiming';
import { textOf } from '../inspection/wording';
import { type InspectionRow, InspectionRows } from './inspection-rows';
import { LOG_FILTERS, logFilterOf } from './log-filters';
import classes from './log-page.module.css';
import { LogQuery, MOST_COUNTED, useLiveLog } from './use-live-log';

const COLUMNS: CsvColumns<InspectionRow> = {
  Inspection: (row) => row.id,
  Received: (row) => row.receivedAt,
  'Content type': (row) => row.contentType,
  Id: (row) => row.entityId,
  Event: (row) => row.event,
  Board: (row) => row.boardId,
  'Member id': (row) => row.user?.id,
  Member: (row) => row.user?.name,
  Status: (row) => row.status,
  Verdict: (row) => row.verdict,
  Conditionals: (row) => row.matchedConditionals.join(', '),
  Actions: (row) => row.actions.map(({ name, state }) => `${name} (${state})`).join(', '),
  Title: (row) => textOf(row.data)?.title,
  // A spreadsheet's cell holds little more.
  Text: (row) => textOf(row.data)?.content.slice(0, 30_000),
};

export function LogPage() {
  const [values] = useUrlState();
  const filter = logFilterOf(values);
  const [filtered, clearFilters] = useFiltered(LOG_FILTERS);
  const [paused, setPaused] = useState(false);

  const { aiming, onPointerMove } = useAiming();
  const { ref: top, entry } = useIntersection();
  const scrolled = entry?.isIntersecting === false;
  const { pages, unseen, showNewest } = useLiveLog(filter, paused || aiming || scrolled);
  useRowKeys();

  return (
    <Page
      title="Log"
      description={
        <Group gap="2 14">
          <StatusIcon status="NOT_INSPECTED" labelled />
          <StatusIcon status="INSPECTED" labelled />
          <StatusIcon status="ACTIONS_TAKEN" labelled />
        </Group>
      }
      actions={
        <>
          <Button
            variant={paused ? 'light' : 'default'}
            leftSection={paused ? <Play size={15} /> : <Pause size={15} />}
            onClick={() => setPaused(!paused)}
          >
            {paused ? 'Resume' : 'Pause'}
          </Button>
          <ExportButton
            name="inspections"
            columns={COLUMNS}
            fetchPage={async (page, signal) =>
              (await request(LogQuery, { filter, ...page }, signal)).inspections
            }
          />
        </>
      }
    >
      <div ref={top}>
        <FilterBar filters={LOG_FILTERS} />
      </div>
      <div onPointerMove={onPointerMove}>
        <div className={classes.arrivals} role="status">
          {unseen > 0 && (
            <Button
              size="xs"
              radius="xl"
              leftSection={<ArrowUp size={14} />}
              onClick={() => {
                showNewest();
                entry?.target.scrollIntoView({ block: 'end' });
              }}
            >
              {unseen < MOST_COUNTED ? count(unseen, 'new inspection') : 'Many new inspections'}
            </Button>
          )}
        </div>
        <Loaded query={pages}>
          {(inspections) => {
            if (inspections.length > 0) return <InspectionRows inspections={inspections} />;
            return filtered ? (
              <NoMatches onClear={clearFilters} />
            ) : (
              <EmptyState icon={ScrollText} title="Nothing has been inspected yet">
                Each post that your forum sends will appear here as it arrives.
              </EmptyState>
            );
          }}
        </Loaded>
        <LoadMore pages={pages} />
      </div>
    </Page>
  );
}
