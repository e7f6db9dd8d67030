import { request } from '../api/request';
import { type Delivery, DismissDeliveries, MOST_IDS, ResendDeliveries } from './operations';

/** What a moderator can do to deliveries. */
export interface Handling {
  label: string;
  done: string;
  key: string;
  consequence: string;
  /** It is confirmed even for one delivery. */
  grave: boolean;
  operation: typeof ResendDeliveries;
  suits: (delivery: Delivery) => boolean;
}

export const HANDLINGS: Handling[] = [
  {
    label: 'Resend',
    done: 'Resent',
    key: 'r',
    consequence: 'Each is tried again now, unless it would go against a later decision.',
    grave: false,
    operation: ResendDeliveries,
    suits: ({ state, attempts }) => (state === 'PENDING' ? attempts > 0 : state !== 'DELIVERED'),
  },
  {
    label: 'Dismiss',
    done: 'Dismissed',
    key: 'd',
    consequence:
      'Beadle stops trying, but what it decided stays as it is. If it is still to be done, do it on the forum by hand.',
    grave: true,
    operation: DismissDeliveries,
    suits: ({ state }) => state === 'PENDING' || state === 'FAILED',
  },
];

export interface Order {
  handling: Handling;
  deliveries: Delivery[];
}

/** Gives the reason for each delivery that was left as it was, by id. */
export async function carryOut({ handling, deliveries }: Order): Promise<Map<string, string>> {
  const refusals = new Map<string, string>();
  for (let start = 0; start < deliveries.length; start += MOST_IDS) {
    const ids = deliveries.slice(start, start + MOST_IDS).map(({ id }) => id);
    const { changes } = await request(handling.operation, { ids });
    for (const { id, refusal } of changes) if (refusal) refusals.set(id, refusal);
  }
  return refusals;
}
