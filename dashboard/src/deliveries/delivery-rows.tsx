import { Button } from '@mantine/core';
import type { ComponentProps } from 'react';
import { Rows } from '../components/rows';
import { DeliveryEntry } from './delivery-entry';
import { HANDLINGS, type Order } from './handlings';
import type { Delivery } from './operations';

interface DeliveryRowsProps extends Pick<ComponentProps<typeof DeliveryEntry>, 'on'> {
  label: string;
  deliveries: Delivery[];
  onOrder: (order: Order) => void;
}

export function DeliveryRows({ label, deliveries, on, onOrder }: DeliveryRowsProps) {
  const buttonsOf = (delivery: Delivery) =>
    HANDLINGS.filter(({ suits }) => suits(delivery)).map((handling) => (
      <Button
        key={handling.label}
        size="xs"
        variant="default"
        // By the second click of a double one, another row may be under the pointer.
        onClick={({ detail }) => detail <= 1 && onOrder({ handling, deliveries: [delivery] })}
      >
        {handling.label}
      </Button>
    ));
  return (
    <Rows label={label}>
      {deliveries.map((delivery) => (
        <DeliveryEntry key={delivery.id} delivery={delivery} on={on} buttons={buttonsOf(delivery)} />
      ))}
    </Rows>
  );
}
