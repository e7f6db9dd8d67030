import { deleteBatch } from '../../../platform/database/pruning';
import { TABLE } from './delivery.entity';

const KEPT_DAYS = 30;

/** Failures stay until somebody has dealt with them. */
export const DELIVERY_PRUNING = [
  // Without the delivery before it, one that changed nothing would make a needed reversal look needless.
  deleteBatch(
    TABLE,
    `state IN ('DELIVERED', 'DISMISSED') AND finished_at < now() - interval '${KEPT_DAYS} days'
     AND NOT EXISTS (
       SELECT FROM ${TABLE} AS later
       WHERE (later.forum_id, later.target_id, later.matter) = (old.forum_id, old.target_id, old.matter)
         AND later.position > old.position AND later.no_effect
       OFFSET 0)`,
  ),
];
