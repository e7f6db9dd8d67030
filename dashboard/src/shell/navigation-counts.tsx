import { Clock } from 'lucide-react';
import { useDeliveryCounts } from '../deliveries/use-delivery-counts';
import classes from './shell.module.css';

const LOOK_EVERY_MS = 15_000;
const LATE = 'Some are late';

const capped = (amount: number) => (amount > 999 ? '999+' : amount);

export function QueueCount({ waiting }: { waiting: number }) {
  if (waiting === 0) return null;
  return (
    <div className={classes.counts}>
      <b className={classes.count}>{capped(waiting)}</b>
    </div>
  );
}

/** Pending deliveries are routine, and get a sign only when they are late. */
export function DeliveryCount() {
  const { failed = 0, lateSince } = useDeliveryCounts(LOOK_EVERY_MS) ?? {};
  if (failed === 0 && !lateSince) return null;
  return (
    <div className={classes.counts}>
      {failed > 0 && (
        <b
          className={classes.count}
          data-tone="failed"
          role="img"
          aria-label={`${failed} failed`}
          title="Failed"
        >
          {capped(failed)}
        </b>
      )}
      {lateSince && (
        <b className={classes.count} data-tone="late" role="img" aria-label={LATE} title={LATE}>
          <Clock size={13} strokeWidth={2.5} />
        </b>
      )}
    </div>
  );
}
