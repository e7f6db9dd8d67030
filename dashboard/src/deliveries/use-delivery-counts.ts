import { useApiQuery } from '../api/hooks';
import { DeliveryCountsQuery } from './operations';

/** Longer than a short outage, or than a forum that reads the feed on a schedule takes to come by. */
const LATE_AFTER_MS = 15 * 60_000;

/** With `lateSince`, which is set once the oldest pending delivery has waited too long. */
export function useDeliveryCounts(refetchInterval: number) {
  const { data, dataUpdatedAt } = useApiQuery(DeliveryCountsQuery, {}, { refetchInterval });
  if (!data) return undefined;
  const { oldestPendingAt: oldest, ...counts } = data.deliveryCounts;
  return {
    ...counts,
    lateSince: oldest && dataUpdatedAt - Date.parse(oldest) > LATE_AFTER_MS ? oldest : null,
  };
}
