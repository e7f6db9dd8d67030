import type { EntityManager, EntityTarget } from 'typeorm';
import { forumKey, indexBy } from '../collections';
import { insertRows } from '../database/insert-rows';
import { rowsWith } from '../database/rows';
import type { ActionDeclaration } from './action';
import { type Effect, targetKeys } from './effect.entity';
import { REFUSAL_MEMORY_MS } from './effect-batch';
import type { ActionRequest } from './protocol.types';

const CHANGEABLE = [
  'settings',
  'conditionals',
  'shares',
  'expiresAt',
  'liftedAt',
  'liftedBy',
  'undoings',
] as const;

/** What the ledger reads and writes while its targets are locked. Lists are oldest first. */
export class EffectRows {
  constructor(private readonly entity: EntityTarget<Effect>) {}

  historiesOf(
    manager: EntityManager,
    targets: readonly Pick<Effect, 'forumId' | 'targetId'>[],
  ): Promise<Effect[]> {
    return rowsWith(manager, this.entity, 'target_id', targetKeys(targets), { orderBy: 'position' });
  }

  /** The stored effects by key, and the targets' that are undone, recently refused, or liable to be ended, joined or outlasted. */
  async bearingOn(
    manager: EntityManager,
    requests: readonly ActionRequest[],
    declared: readonly ActionDeclaration[],
  ) {
    const actions = declared.flatMap(
      ({ name, undoes, single, lasting }) => undoes ?? (single || lasting ? name : []),
    );
    const keys = requests.map(({ forumId, key }) => [forumId, key] as const);
    const [onTargets, keyed] = await Promise.all([
      rowsWith(manager, this.entity, 'target_id', targetKeys(requests), {
        where: `undoings <> '[]' OR fingerprint IS NOT NULL AND created_at > $2 OR lifted_at IS NULL AND action = ANY($3)`,
        values: [new Date(Date.now() - REFUSAL_MEMORY_MS), actions],
        orderBy: 'position',
      }),
      rowsWith(manager, this.entity, 'key', keys),
    ]);
    // Those on the targets come last, so that an effect found both ways is one object.
    const byKey = indexBy([...keyed, ...onTargets], ({ forumId, key }) => forumKey(forumId, key));
    return [byKey, onTargets] as const;
  }

  store(manager: EntityManager, changed: readonly Effect[]): Promise<void> {
    return insertRows(manager, this.entity, changed, CHANGEABLE);
  }
}
