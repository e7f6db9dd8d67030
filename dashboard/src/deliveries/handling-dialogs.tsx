import { Button, Group, Modal, ScrollArea, Stack, Text } from '@mantine/core';
import { ConfirmDialog } from '../components/confirm-dialog';
import { useFocusReturn } from '../components/focus-return';
import { count } from '../components/format';
import { Inline } from '../components/forum-text';
import { Entry, Rows } from '../components/rows';
import { Task } from './delivery-entry';
import type { Order } from './handlings';
import type { Delivery } from './operations';

export const amountOf = (amount: number) => count(amount, 'delivery', 'deliveries');

function TaskList({ deliveries, refusals }: { deliveries: Delivery[]; refusals?: Map<string, string> }) {
  return (
    <ScrollArea.Autosize mah="40dvh" type="auto" scrollbars="y" viewportProps={{ tabIndex: 0 }}>
      <Rows label="Deliveries">
        {deliveries.map((delivery) => (
          <Entry key={delivery.id}>
            <Task delivery={delivery} />
            {refusals && (
              <Text size="sm" c="red">
                <Inline>{refusals.get(delivery.id) ?? ''}</Inline>
              </Text>
            )}
          </Entry>
        ))}
      </Rows>
    </ScrollArea.Autosize>
  );
}

interface OrderDialogProps {
  order: Order;
  mutation: { isPending: boolean; error: unknown };
  onConfirm: () => void;
  onClose: () => void;
}

/** Lists the very deliveries whose ids it sends, whatever has come since it opened. */
export function OrderDialog({ order: { handling, deliveries }, ...dialog }: OrderDialogProps) {
  return (
    <ConfirmDialog
      {...dialog}
      opened
      focusConfirm
      size="lg"
      title={`${handling.label} ${amountOf(deliveries.length)}?`}
      confirmLabel={handling.label}
      danger={handling.grave}
    >
      <Text size="sm">{handling.consequence}</Text>
      <TaskList deliveries={deliveries} />
    </ConfirmDialog>
  );
}

export interface Refused extends Order {
  refusals: Map<string, string>;
}

export function RefusalsDialog({ refused, onClose }: { refused: Refused; onClose: () => void }) {
  const { handling, deliveries, refusals } = refused;
  const accepted = deliveries.length - refusals.size;
  useFocusReturn(true);
  return (
    <Modal
      opened
      size="lg"
      title={`${amountOf(refusals.size)} could not be ${handling.done.toLowerCase()}`}
      onClose={onClose}
    >
      <Stack gap="sm">
        <TaskList deliveries={deliveries.filter(({ id }) => refusals.has(id))} refusals={refusals} />
        {accepted > 0 && <Text size="sm">{`${handling.done} the other ${amountOf(accepted)}.`}</Text>}
        <Group justify="flex-end">
          <Button variant="default" data-autofocus onClick={onClose}>
            Done
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
