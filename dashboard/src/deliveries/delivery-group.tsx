import { Button, Group } from '@mantine/core';
import type { ComponentProps } from 'react';
import { formatNumber } from '../components/format';
import { Section } from '../components/page';
import { LoadMore } from '../components/states';
import { DeliveryRows } from './delivery-rows';
import { HANDLINGS, type Order } from './handlings';
import type { Delivery } from './operations';

interface DeliveryGroupProps {
  title: string;
  pages: ComponentProps<typeof LoadMore>['pages'] & { data: Delivery[] | undefined };
  onOrder: (order: Order) => void;
}

function labelOf({ handling, deliveries }: Order, shown: Delivery[]): string {
  const amount = formatNumber(deliveries.length);
  return `${handling.label} ${deliveries.length === shown.length ? `these ${amount}` : `${amount} of these`}`;
}

/** One list of the page, with buttons for all that it shows. Nothing if it is empty. */
export function DeliveryGroup({ title, pages, onOrder }: DeliveryGroupProps) {
  const { data: shown = [] } = pages;
  if (shown.length === 0) return null;
  const orders = HANDLINGS.map((handling) => ({ handling, deliveries: shown.filter(handling.suits) }));
  const buttons = orders
    .filter(({ deliveries }) => deliveries.length > 1)
    .map((order) => (
      <Button key={order.handling.label} size="compact-sm" variant="subtle" onClick={() => onOrder(order)}>
        {labelOf(order, shown)}
      </Button>
    ));
  return (
    <Section title={title} aside={<Group gap={4}>{buttons}</Group>}>
      <DeliveryRows label={title} deliveries={shown} onOrder={onOrder} />
      <LoadMore pages={pages} />
    </Section>
  );
}
