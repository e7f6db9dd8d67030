import { PERSONAL_OUTGOING } from '../../platform/outgoing/outgoing.entity';
import { exportedEffect, PERSONAL_AUDIT, personalTable } from '../../platform/personal-data/personal-table';
import { UserEffect, UserEventRow, UserRevisionRow, UserRow } from './user.entity';

export const USER_PERSONAL_DATA = [
  personalTable({
    entity: UserRow,
    kind: 'profile',
    where: 'id = :userId',
    exported: ({ id, facts }) => ({ id, ...facts }),
  }),
  personalTable({ entity: UserRevisionRow, kind: 'profile revision', where: 'entity_id = :userId' }),
  personalTable({
    entity: UserEventRow,
    kind: 'user event',
    where: 'entity_id = :userId',
    exported: ({ event, occurredAt, amount }) => ({ event, occurredAt, amount }),
  }),
  personalTable({
    entity: UserEffect,
    kind: 'action on the user',
    where: 'target_id = :userId',
    exported: exportedEffect,
  }),
  PERSONAL_OUTGOING,
  PERSONAL_AUDIT,
];
