import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { refresh } from '../api/cache';
import { notifyDone, notifyFailure } from '../components/notify';
import { amountOf, OrderDialog, RefusalsDialog, type Refused } from './handling-dialogs';
import { carryOut, type Order } from './handlings';
import { DeliveriesQuery, DeliveryCountsQuery } from './operations';

/** Resends and dismisses. Show `dialogs` outside the list, which may be empty by the time that they matter. */
export function useHandling() {
  const [unconfirmed, setUnconfirmed] = useState<Order>();
  const [refused, setRefused] = useState<Refused>();
  const mutation = useMutation({
    mutationFn: carryOut,
    onSuccess(refusals, order) {
      setUnconfirmed(undefined);
      if (refusals.size > 0) setRefused({ ...order, refusals });
      else notifyDone(`${order.handling.done} ${amountOf(order.deliveries.length)}.`);
    },
    onSettled: () => void refresh(DeliveriesQuery, DeliveryCountsQuery),
  });

  function handle(order: Order) {
    if (mutation.isPending) return;
    mutation.reset();
    if (order.handling.grave || order.deliveries.length > 1) setUnconfirmed(order);
    else mutation.mutate(order, { onError: notifyFailure });
  }

  const dialogs = (
    <>
      {unconfirmed && (
        <OrderDialog
          order={unconfirmed}
          mutation={mutation}
          onConfirm={() => mutation.mutate(unconfirmed)}
          onClose={() => setUnconfirmed(undefined)}
        />
      )}
      {refused && <RefusalsDialog refused={refused} onClose={() => setRefused(undefined)} />}
    </>
  );
  return { handle, dialogs };
}
