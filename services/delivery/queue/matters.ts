import { type EntityManager, In } from 'typeorm';
import { groupBy } from '../../../platform/collections';
import { targetKeys } from '../../../platform/content/effect.entity';
import { rowsWith } from '../../../platform/database/rows';
import { DeliveryRow, DeliveryState, OPEN, typeOf } from './delivery.entity';

type Matter = Pick<DeliveryRow, 'forumId' | 'endpoint' | 'targetType' | 'targetId' | 'matter'>;

export const matterKey = ({ forumId, endpoint, targetType, targetId, matter }: Matter) =>
  JSON.stringify([forumId, endpoint, targetType, targetId, matter]);

const DECIDED = 'A moderator has decided on the forum meanwhile.';

export const missingEndpoint = (name: string) => `There is no endpoint named ${JSON.stringify(name)}.`;

/** By `matterKey`, oldest first. */
export async function historiesOf(
  manager: EntityManager,
  matters: readonly Matter[],
): Promise<Map<string, DeliveryRow[]>> {
  const rows = await rowsWith(manager, DeliveryRow, 'target_id', targetKeys(matters), {
    where: 'matter = ANY($2)',
    values: [matters.map(({ matter }) => matter)],
    orderBy: 'position',
  });
  return groupBy(rows, matterKey);
}

/** Dismisses the deliveries of some matters that later events have left with no purpose. */
export async function dismissPointless(manager: EntityManager, matters: readonly Matter[]): Promise<void> {
  const pointless = [...(await historiesOf(manager, matters)).values()].flatMap((history) => {
    const lastDecision = history.findLastIndex(({ doneOnForum }) => doneOnForum);
    return history.flatMap((row, index) => {
      const note =
        OPEN.includes(row.state) && (index < lastDecision ? DECIDED : whyPointless(row, index, history));
      return note ? { id: row.id, note } : [];
    });
  });
  for (const [note, rows] of groupBy(pointless, (each) => each.note)) {
    const dismissed = { state: DeliveryState.DISMISSED, note, claimedBy: null, finishedAt: new Date() };
    await manager.update(DeliveryRow, { id: In(rows.map(({ id }) => id)), state: In(OPEN) }, dismissed);
  }
}

function whyPointless(row: DeliveryRow, index: number, history: readonly DeliveryRow[]): string | undefined {
  const next = history[index + 1];
  if (row.state === DeliveryState.FAILED)
    return next && `${row.note} The later ${typeOf(next)} has taken its place.`;
  if (!row.reversal || row.attempts > 0) return undefined;

  // Lifting a ban that the forum refused, because it had its own, would lift that one.
  let first = index;
  while (history[first - 1]?.reversal === false) first--;
  const isNeedless = first < index && history.slice(first, index).every(({ noEffect }) => noEffect);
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
