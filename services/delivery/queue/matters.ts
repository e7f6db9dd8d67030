import { type EntityManager, In } from 'typeorm';
import { groupBy } from '../../../platform/collections';
import { findByForumKeys } from '../../../platform/database/queries';
import type { Outgoing } from '../../../platform/outgoing/outgoing';
import { DeliveryRow, DeliveryState, typeOf } from './delivery.entity';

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
  const keys = matters.map(({ forumId, targetId }) => [forumId, targetId] as const);
  return groupBy(await findByForumKeys(query, 'target_id', keys), matterKey);
}

/** Dismisses the deliveries of some matters that later events have left with no purpose. */
export async function dismissPointless(
  manager: EntityManager,
  matters: readonly Matter[],
  overrulings: readonly Outgoing[] = [],
): Promise<void> {
  const overruledAt = new Map(overrulings.map((each) => [matterKey(each), new Date(each.createdAt)]));
  const pointless = [...(await historiesOf(manager, [...matters, ...overrulings]))].flatMap(
    ([key, history]) =>
      history.flatMap((row, index) => {
        const note = whyPointless(history.slice(0, index), row, history[index + 1], overruledAt.get(key));
        return note ? { id: row.id, note } : [];
      }),
  );
  for (const [note, rows] of groupBy(pointless, (each) => each.note)) {
    const open = {
      id: In(rows.map(({ id }) => id)),
      state: In([DeliveryState.PENDING, DeliveryState.FAILED]),
    };
    const dismissed = { state: DeliveryState.DISMISSED, note, claimedBy: null, finishedAt: new Date() };
    await manager.update(DeliveryRow, open, dismissed);
  }
}

function whyPointless(
  earlier: readonly DeliveryRow[],
  row: DeliveryRow,
  next: DeliveryRow | undefined,
  overruledAt: Date | undefined,
): string | undefined {
  if (row.state !== DeliveryState.PENDING && row.state !== DeliveryState.FAILED) return undefined;
  if (overruledAt && row.createdAt <= overruledAt) return 'A moderator has decided on the forum meanwhile.';
  if (row.state === DeliveryState.FAILED)
    return next && `${row.note} The later ${typeOf(next)} has taken its place.`;

  // Lifting a ban that the forum refused, because it had its own, would lift that one.
  const takenBack = earlier.slice(earlier.findLastIndex(({ reversal }) => reversal) + 1);
  return row.reversal &&
    row.attempts === 0 &&
    takenBack.length > 0 &&
    takenBack.every(({ refused }) => refused)
    ? 'What it takes back was never carried out.'
    : undefined;
}
