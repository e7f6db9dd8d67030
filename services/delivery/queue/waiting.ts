import { type EntityManager, IsNull } from 'typeorm';
import type { EndpointKey } from '../endpoints/endpoint.entity';
import { DeliveryRow, DeliveryState } from './delivery.entity';

const waitingFor = ({ forumId, name }: EndpointKey) => ({
  forumId,
  endpoint: name,
  state: DeliveryState.PENDING,
});

/** Ends the back-off of an endpoint's deliveries, for when there is reason to think that it works again. */
export async function hurryWaiting(manager: EntityManager, endpoint: EndpointKey): Promise<void> {
  await manager.update(
    DeliveryRow,
    { ...waitingFor(endpoint), claimedBy: IsNull() },
    { dueAt: () => 'least(due_at, now())' },
  );
}

export async function failWaiting(
  manager: EntityManager,
  endpoint: EndpointKey,
  note: string,
): Promise<void> {
  const failed = { state: DeliveryState.FAILED, note, claimedBy: null, finishedAt: new Date() };
  await manager.update(DeliveryRow, waitingFor(endpoint), failed);
}
