import { type EntityManager, In, Not } from 'typeorm';
import { audit } from '../../../platform/audit/audit';
import { groupBy, indexBy } from '../../../platform/collections';
import { insertRows } from '../../../platform/database/insert-rows';
import { digestOf } from '../../../platform/digest';
import type { Viewer } from '../../../platform/viewer';
import { hasBreaker, substanceIn } from '../../../rules/breaker';
import type { Conditional } from '../../../rules/ruleset';
import { BreakerRow } from './breaker.entity';
import { positionNow } from './traffic';

/** A breaker as it is before its first event. */
export async function afresh(manager: EntityManager, forumId: string) {
  return {
    sincePosition: await positionNow(manager, forumId),
    recentHits: [],
    trippedAt: null,
    trippedShare: null,
  };
}

/** For a ruleset that is being published. A conditional that has changed starts afresh, and the rest keep their state. */
export async function armBreakers(
  manager: EntityManager,
  { forumId, actor }: Pick<Viewer, 'forumId' | 'actor'>,
  source: string,
  conditionals: readonly Conditional[],
): Promise<void> {
  const substanceOf = substanceIn(source);
  const wanted = [...groupBy(conditionals.filter(hasBreaker), ({ name }) => name)].map(
    ([conditional, named]) => ({
      conditional,
      digest: digestOf(named.map(substanceOf)),
    }),
  );
  const stored = indexBy(await manager.findBy(BreakerRow, { forumId }), ({ conditional }) => conditional);
  const changed = wanted.filter(({ conditional, digest }) => stored.get(conditional)?.digest !== digest);
  const fresh = { forumId, changedAt: new Date(), ...(await afresh(manager, forumId)) };

  const isKept = ({ conditional, digest }: BreakerRow) =>
    wanted.some((each) => each.conditional === conditional && each.digest === digest);
  const cleared = [...stored.values()].filter((row) => row.trippedAt && !isKept(row));
  const summary = 'Reset the breaker, by changing the conditional';
  await audit(
    manager,
    ...cleared.map(({ conditional }) => ({
      forumId,
      actor,
      action: 'resetBreaker',
      summary,
      conditionals: [conditional],
    })),
  );
  await manager.delete(BreakerRow, {
    forumId,
    conditional: Not(In(wanted.map(({ conditional }) => conditional))),
  });
  await insertRows(
    manager,
    BreakerRow,
    changed.map((each) => ({ ...fresh, ...each })),
    'replace',
  );
}
