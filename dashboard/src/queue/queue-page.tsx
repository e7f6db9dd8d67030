import { useState } from 'react';
import { useShortcuts } from '../components/shortcuts';
import { useTitle } from '../components/title';
import { useUrlState } from '../components/url-state';
import { useAiming } from '../components/use-aiming';
import type { Decision } from '../deciding/choices';
import type { Decided } from '../deciding/post-decision';
import { PostReview } from '../posts/post-review';
import { BulkDecision } from './bulk-decision';
import { QueueDetail } from './queue-detail';
import { useQueueFilters } from './queue-filters';
import { QueueList } from './queue-list';
import classes from './queue.module.css';
import { nextAfter, useQueue } from './use-queue';
import { useSelection } from './use-selection';

/** Read from the address, since an answer may come after the reader has moved on. */
const openNow = () => (location.pathname === '/' ? new URLSearchParams(location.search).get('post') : null);

export function QueuePage() {
  useTitle('Queue');
  // The open post is known by its id and never by its place, so no change to the list can redirect a key.
  const [{ post: openId }, change] = useUrlState<'post'>();
  const { filters, filter } = useQueueFilters();
  const selection = useSelection();
  const selecting = selection.posts.length > 0;
  const { aiming, onPointerMove } = useAiming();
  const queue = useQueue(filter, !!openId || selecting || aiming);
  const { places, pages } = queue;
  const [last, setLast] = useState<Decided>();

  // Only the first opening is a step in the browser's history, so that Back leads to the list.
  const open = (id: string | undefined) => change({ post: id }, { replace: openNow() !== null });

  function step(by: number) {
    const index = places.findIndex(({ item }) => item.id === openNow());
    const ahead = by > 0 || index === -1 ? places.slice(index + 1) : places.slice(0, index).reverse();
    const next = ahead.find(({ gone }) => !gone);
    if (next) open(next.item.id);
    if (by > 0 && ahead.length < 3 && pages.hasNextPage && !pages.isFetching) void pages.fetchNextPage();
  }

  function moveOn(posts: { id: string; reviewVersion: string }[], decision: Decision) {
    const [current, ids] = [openNow(), posts.map(({ id }) => id)];
    const left = places.filter(({ item }) => item.id === current || !ids.includes(item.id));
    if (current && ids.includes(current)) open(nextAfter(left, current));
    // A held post stays in the queue.
    if (decision !== 'HOLD') queue.drop(posts);
  }

  useShortcuts('Queue', [
    { keys: 'j', label: 'Next post', run: () => step(1), repeats: true },
    { keys: 'k', label: 'Previous post', run: () => step(-1), repeats: true },
    { keys: 'x', label: 'Select the open post', run: () => openId && selection.toggle(places, openId) },
    { keys: '*', label: 'Select all', run: () => selection.add(places) },
    {
      keys: 'Escape',
      label: 'Clear the selection, or close',
      run: () => (selecting ? selection.clear() : openId && open(undefined)),
    },
    { keys: 'z', label: 'Reopen the last decided', run: () => last && open(last.post.id) },
    { keys: '.', label: 'Re-sort by urgency', run: queue.putInOrder },
  ]);

  return (
    <div className={classes.queue}>
      <div className={classes.panes} data-open={openId ? '' : undefined}>
        <QueueList
          queue={queue}
          filters={filters}
          selection={selection}
          openId={openId}
          onOpen={open}
          onPointerMove={onPointerMove}
        />
        <QueueDetail openId={openId} last={last} canStart={places.length > 0} onOpen={open} onStep={step}>
          {openId && (
            <PostReview
              key={openId}
              id={openId}
              readOnly={selecting}
              onDecided={(decided) => {
                setLast(decided);
                moveOn([decided.post], decided.decision);
              }}
            />
          )}
        </QueueDetail>
      </div>
      <BulkDecision selection={selection} onDecided={moveOn} />
    </div>
  );
}
