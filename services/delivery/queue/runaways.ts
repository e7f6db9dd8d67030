import type { EntityManager } from 'typeorm';
import { targetKeys } from '../../../platform/content/effect.entity';
import { rowsWith } from '../../../platform/database/rows';
import { DeliveryCause, type Outgoing, THE_FORUM } from '../../../platform/outgoing/outgoing';
import { DeliveryRow } from './delivery.entity';

const MOST = 20;
const WINDOW_MINUTES = 10;

export const RUNAWAY = `Rules asked for the same ${MOST} times in ${WINDOW_MINUTES} minutes, which looks like a loop through the forum.`;

type Told = Pick<
  Outgoing,
  'forumId' | 'endpoint' | 'targetType' | 'targetId' | 'action' | 'cause' | 'subjectType'
>;

/** Only an action that comes of its own target's events can be set off again by being reported back. */
const couldLoop = ({ endpoint, cause, targetType, subjectType }: Told) =>
  endpoint === THE_FORUM && cause === DeliveryCause.RULE && targetType === 'user' && subjectType === 'user';

const keyOf = ({ forumId, targetId, action, settings }: Told & Pick<Outgoing, 'settings'>) =>
  JSON.stringify([forumId, targetId, action, settings.group ?? settings.badge]);

/** Echoes are known by what they say. This is the stop for a forum that reports back in some other way. */
export async function runawaysAmong(manager: EntityManager, fresh: readonly Outgoing[]): Promise<Outgoing[]> {
  const suspects = fresh.filter(couldLoop);
  const recent = await rowsWith(manager, DeliveryRow, 'target_id', targetKeys(suspects), {
    where: `created_at > now() - interval '${WINDOW_MINUTES} minutes' AND id <> ALL($2)`,
    values: [suspects.map(({ id }) => id)],
  });
  const counts = new Map<string, number>();
  const count = (delivery: Parameters<typeof keyOf>[0]) => {
    const total = (counts.get(keyOf(delivery)) ?? 0) + 1;
    counts.set(keyOf(delivery), total);
    return total;
  };
  recent.filter(couldLoop).forEach(count);
  return suspects.filter((delivery) => count(delivery) > MOST);
}
