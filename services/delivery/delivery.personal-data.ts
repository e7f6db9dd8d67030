import { PERSONAL_AUDIT, personalTable } from '../../platform/personal-data/personal-table';
import { ProfileRow } from './discourse/profile.entity';
import { DeliveryRow } from './queue/delivery.entity';

export const DELIVERY_PERSONAL_DATA = [
  // A spammer's post must still be removed from the forum, which takes only its id.
  personalTable({
    entity: DeliveryRow,
    kind: 'delivery',
    where: `user_id = :userId AND target_type <> 'user' AND endpoint = 'forum' AND state IN ('PENDING', 'FAILED')`,
    exported,
    clear: `user_id = NULL, settings = '{}', inspection_id = NULL`,
  }),
  personalTable({
    entity: DeliveryRow,
    kind: 'delivery',
    where: `user_id = :userId AND (target_type = 'user' OR endpoint <> 'forum' OR state NOT IN ('PENDING', 'FAILED'))`,
    exported,
  }),
  personalTable({ entity: ProfileRow, where: 'user_id = :userId' }),
  PERSONAL_AUDIT,
];

function exported({
  endpoint,
  targetType,
  targetId,
  action,
  settings,
  createdAt,
  state,
  note,
}: DeliveryRow): object {
  return { endpoint, targetType, targetId, action, settings, createdAt, state, note };
}
