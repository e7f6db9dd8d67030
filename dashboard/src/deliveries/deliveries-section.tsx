import { Anchor, Text } from '@mantine/core';
import { Link } from 'wouter';
import { useApiQuery } from '../api/hooks';
import { Section } from '../components/page';
import { deliveryFilterOf } from './delivery-filters';
import { DeliveryRows } from './delivery-rows';
import { DeliveriesQuery, LOOK_EVERY_MS } from './operations';
import { useHandling } from './use-handling';

const SHOWN = 10;

/** Named as in the address of the Deliveries page. */
type Filters = { inspection: string } | { type: string; id: string };

/** All of an inspection's deliveries, or those of a post or a member that have not arrived. Nothing without any. */
export function DeliveriesSection({ of }: { of: Filters }) {
  const on = 'inspection' in of ? 'inspection' : 'target';
  const { data, error } = useApiQuery(
    DeliveriesQuery,
    {
      filter: { ...deliveryFilterOf(of), states: on === 'target' ? ['FAILED', 'PENDING'] : undefined },
      first: SHOWN,
    },
    { gcTime: 0, refetchInterval: LOOK_EVERY_MS },
  );
  const { handle, dialogs } = useHandling();
  const deliveries = data?.deliveries.nodes ?? [];
  const title = on === 'target' ? 'Not delivered' : 'Deliveries';
  const seeAll = (
    <Anchor component={Link} href={`/deliveries?${new URLSearchParams({ ...of, state: 'all' })}`} size="xs">
      {data?.deliveries.pageInfo.hasNextPage ? 'There are more: see all' : 'See all deliveries'}
    </Anchor>
  );

  return (
    <>
      {deliveries.length > 0 && (
        <Section title={title} aside={seeAll}>
          <DeliveryRows label={title} deliveries={deliveries} on={on} onOrder={handle} />
        </Section>
      )}
      {error && !data && (
        <Text size="sm" c="dimmed">
          Deliveries could not be loaded, so one may have failed unseen. Trying again…
        </Text>
      )}
      {dialogs}
    </>
  );
}
