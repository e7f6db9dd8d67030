import { type EntityManager, In } from 'typeorm';
import { groupBy } from '../../../platform/collections';
import { targetKeys } from '../../../platform/content/effect.entity';
import { findByForumKeys } from '../../../platform/database/queries';
import { DeliveryRow, DeliveryState, OPEN, typeOf } from './delivery.entity';

type Matter = Pick<DeliveryRow, 'forumId' | 'endpoint' | 'targetType' | 'targetId' | 'matter'>;

export const matterKey = ({ forumId, endpoint, targetType, targetId, matter }: Matter) =>
  JSON.stringify([forumId, endpoint, targetType, targetId, matter]);

export const missingEndpoint = (name: string) => `There is no endpoint named ${JSON.stringify(name)}.`;

/** By `matterKey`, oldest first. */
export async function historiesOf(
  manager: EntityManager,
  matters: readonly Matter[],
): Promise<Map<string, DeliveryRow[]>> {
  const query = manager
    .createQueryBuilder(DeliveryRow, 'row')
    .where('row.matter = ANY(:matters)', { matters: matters.map(({ matter }) => matter) })
    .orderBy('row.position');
  return groupBy(await findByForumKeys(query, 'target_id', targetKeys(matters)), matterKey);
}

/** Dismisses the deliveries of some matters that later events have left with no purpose. */
export async function dismissPointless(manager: EntityManager, matters: readonly Matter[]): Promise<void> {
  const pointless = [...(await historiesOf(manager, matters)).values()].flatMap((history) =>
    history.flatMap((row, index) => {
      const note =
        OPEN.includes(row.state) && whyPointless(history.slice(0, index), row, history.slice(index + 1));
      return note ? { id: row.id, note } : [];
    }),
  );
  for (const [note, rows] of groupBy(pointless, (each) => each.note)) {
    const dismissed = { state: DeliveryState.DISMISSED, note, claimedBy: null, finishedAt: new Date() };
    await manager.update(DeliveryRow, { id: In(rows.map(({ id }) => id)), state: In(OPEN) }, dismissed);
  }
}

function whyPointless(
  earlier: readonly DeliveryRow[],
  row: DeliveryRow,
  later: readonly DeliveryRow[],
): string | undefined {
  if (later.some(({ doneOnForum }) => doneOnForum)) return 'A moderator has decided on the forum meanwhile.';
  if (row.state === DeliveryState.FAILED)
    return later[0] && `${row.note} The later ${typeOf(later[0])} has taken its place.`;

  // Lifting a ban that the forum refused, because it had its own, would lift that one.
  const takenBack = earlier.slice(earlier.findLastIndex(({ reversal }) => reversal) + 1);
  const isNeedless =
    row.reversal && row.attempts === 0 && takenBack.length > 0 && takenBack.every(({ noEffect }) => noEffect);
  return isNeedless ? 'What it takes back changed nothing on the forum.' : undefined;
}

/** These were carried out although they had been dismissed. If that went against a decision on the forum, it is made again. */
export async function restoreOverruled(manager: EntityManager, matters: readonly Matter[]): Promise<void> {
  const overruled = [...(await historiesOf(manager, matters)).values()].flatMap((history) =>
    history.slice(-1).filter(({ doneOnForum, state }) => doneOnForum && state === DeliveryState.DISMISSED),
  );
  const again = { state: DeliveryState.PENDING, note: null, finishedAt: null };
  await manager.update(DeliveryRow, { id: In(overruled.map(({ id }) => id)) }, again);
}
