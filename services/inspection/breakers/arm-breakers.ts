import { type EntityManager, In, Not } from 'typeorm';
import { groupBy, indexBy } from '../../../platform/collections';
import { insertRows } from '../../../platform/database/queries';
import { digestOf } from '../../../platform/digest';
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
  forumId: string,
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
