import { Button, Checkbox, Title } from '@mantine/core';
import { ArrowDownUp, CircleCheckBig } from 'lucide-react';
import { type Filter, FilterBar, useFiltered } from '../components/filter-bar';
import { formatNumber } from '../components/format';
import { EmptyState, Loaded, LoadMore, NoMatches } from '../components/states';
import { useAttention } from './attention';
import { QueueRow } from './queue-row';
import classes from './queue.module.css';
import type { Queue } from './use-queue';
import type { Selection } from './use-selection';

interface QueueListProps {
  queue: Queue;
  filters: Filter[];
  selection: Selection;
  openId?: string;
  onOpen: (id: string) => void;
  onPointerMove: () => void;
}

export function QueueList({ queue, filters, selection, openId, onOpen, onPointerMove }: QueueListProps) {
  const { pages, places } = queue;
  const total = useAttention()?.total;
  const [filtered, clearFilters] = useFiltered(filters);
  const some = selection.posts.length > 0;
  const all = some && places.every(({ item, gone }) => gone || selection.has(item.id));
  const empty = filtered ? (
    <NoMatches onClear={clearFilters} />
  ) : (
    <EmptyState icon={CircleCheckBig} title="Nothing needs you">
      Held posts, reports and appeals will appear here as they come in.
    </EmptyState>
  );

  return (
    <div className={classes.list}>
      <div className={classes.toolbar}>
        <Checkbox
          size="xs"
          aria-label="Select all"
          disabled={places.length === 0 && !some}
          checked={all}
          indeterminate={some && !all}
          onChange={() => (some ? selection.clear() : selection.add(places))}
        />
        <Title order={1} size="h2">
          Queue
        </Title>
        <span className={classes.status}>{!!total && `${formatNumber(total)} waiting`}</span>
        {(queue.moreUrgent > 0 || places.some(({ gone }) => gone)) && (
          <Button
            size="compact-xs"
            variant="light"
            color={queue.moreUrgent > 0 ? 'red' : 'gray'}
            leftSection={<ArrowDownUp size={13} />}
            title="Rows keep their places while you work. This puts the most urgent first again."
            onClick={queue.putInOrder}
          >
            {queue.moreUrgent > 0 ? `${queue.moreUrgent} more urgent` : 'Tidy up'}
          </Button>
        )}
      </div>
      <div className={classes.filters}>
        <FilterBar filters={filters} />
      </div>
      <div className={classes.scroller} onPointerMove={onPointerMove}>
        <Loaded query={pages}>
          {() =>
            places.length === 0 ? (
              empty
            ) : (
              <ul aria-label="Queue">
                {places.map((place) => {
                  const { id } = place.item;
                  return (
                    <QueueRow
                      key={id}
                      place={place}
                      open={id === openId}
                      selected={selection.has(id)}
                      onOpen={() => onOpen(id)}
                      onToggle={(range) => selection.toggle(places, id, range)}
                    />
                  );
                })}
              </ul>
            )
          }
        </Loaded>
        <LoadMore pages={pages} />
      </div>
    </div>
  );
}
