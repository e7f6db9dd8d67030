import { Button, Stack } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import { Link } from 'wouter';
import type { SchemaType } from '../api/graphql';
import { usePages } from '../api/hooks';
import { useWhere } from '../api/viewer';
import { chosen, FilterBar, useFiltered } from '../components/filter-bar';
import { Page } from '../components/page';
import { focusedRowId, useRowKeys } from '../components/row-keys';
import { useShortcuts } from '../components/shortcuts';
import { EmptyState, InlineError, Loaded, NoMatches } from '../components/states';
import { useUrlState } from '../components/url-state';
import { useAiming } from '../components/use-aiming';
import { DELIVERY_FILTERS, deliveryFilterOf, VIEWS } from './delivery-filters';
import { DeliveryGroup } from './delivery-group';
import { HANDLINGS, type Order } from './handlings';
import { LateNotice, NoEndpointNotice, NoEndpointState } from './notices';
import { DeliveriesQuery, type Delivery, LOOK_EVERY_MS } from './operations';
import { useDeliveryCounts } from './use-delivery-counts';
import { useHandling } from './use-handling';

/** Failed and pending ones are lists of their own, so that no number of the second can bury the first. */
function useLists(resting: boolean) {
  const [values] = useUrlState();
  const view = chosen(VIEWS, values.state);
  const useList = (state: SchemaType<'DeliveryState'> | 'all', enabled: boolean) => ({
    title: VIEWS[state],
    pages: usePages(
      DeliveriesQuery,
      { filter: { ...deliveryFilterOf(values), states: state === 'all' ? undefined : [state] } },
      (data) => data.deliveries,
      { enabled, gcTime: 0, refetchInterval: !resting && LOOK_EVERY_MS },
    ),
  });
  const [first, pending] = [useList(view ?? 'FAILED', true), useList('PENDING', !view)];
  return view ? [first] : [first, pending];
}

function useKeys(shown: Delivery[], onOrder: (order: Order) => void) {
  useRowKeys();
  useShortcuts(
    'Deliveries',
    HANDLINGS.map((handling) => ({
      keys: handling.key,
      label: `${handling.label} this row`,
      run() {
        const delivery = shown.find(({ id }) => id === focusedRowId());
        if (delivery && handling.suits(delivery)) onOrder({ handling, deliveries: [delivery] });
      },
    })),
  );
}

function AllClear() {
  const where = useWhere();
  const seeDelivered = (
    <Button component={Link} href="/deliveries?state=DELIVERED" variant="default">
      See what was delivered
    </Button>
  );
  return (
    <EmptyState icon={CircleCheck} title={`Nothing is pending or has failed${where}`} action={seeDelivered}>
      An action that is on its way, or that the forum rejects, appears here by itself.
    </EmptyState>
  );
}

export function DeliveriesPage() {
  const { aiming, onPointerMove } = useAiming();
  const [filtered, clearFilters] = useFiltered(DELIVERY_FILTERS);
  const counts = useDeliveryCounts(LOOK_EVERY_MS);
  const lists = useLists(aiming);
  const { handle, dialogs } = useHandling();

  const shown = lists.flatMap(({ pages }) => pages.data ?? []);
  const all = {
    data: lists.every(({ pages }) => pages.data) ? shown : undefined,
    error: lists.find(({ pages }) => pages.error)?.pages.error,
    refetch: () => Promise.all(lists.map(({ pages }) => pages.refetch())),
  };
  useKeys(shown, handle);

  const unconnected = counts?.connected === false;
  const empty = unconnected ? <NoEndpointState /> : <AllClear />;
  return (
    <Page
      title="Deliveries"
      description="What Beadle has asked the forum to do, and whether it was done."
      width={1000}
    >
      {unconnected && (filtered || shown.length > 0) && <NoEndpointNotice />}
      {counts?.lateSince && <LateNotice since={counts.lateSince} />}
      <FilterBar filters={DELIVERY_FILTERS} />
      {all.data && all.error && (
        <InlineError error={new Error(`This may be out of date. ${all.error.message}`)} />
      )}
      <Loaded query={all}>
        {({ length }) => {
          if (length === 0) return filtered ? <NoMatches onClear={clearFilters} /> : empty;
          return (
            <Stack gap="lg" onPointerMove={onPointerMove}>
              {lists.map((list) => (
                <DeliveryGroup key={list.title} {...list} onOrder={handle} />
              ))}
            </Stack>
          );
        }}
      </Loaded>
      {dialogs}
    </Page>
  );
}
