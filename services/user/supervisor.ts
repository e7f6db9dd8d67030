import type { EntityManager } from 'typeorm';
import { forumKey, groupBy } from '../../platform/collections';
import { type Effect, targetKey, targetKeys, wasActive } from '../../platform/content/effect.entity';
import type { Supervisor } from '../../platform/content/supervisor';
import type { FactStore } from '../../platform/content/fact-store';
import { rowsWith } from '../../platform/database/rows';
import type { Telling } from '../../platform/outgoing/tellings';
import { activateEmail, addToGroup, removeFromGroup } from './membership/membership.actions';
import { suspend, unsuspend } from './sanctions/sanction.actions';
import { Standing } from './standing';
import { UserEffect, type UserFacts, UserRevisionRow } from './user.entity';

type Target = Pick<Effect, 'forumId' | 'targetId'>;

/** By action: whether the facts, as they were before it, already were what it asked for. */
const WAS_SO: Record<string, (facts: Partial<UserFacts>, effect: Effect) => boolean> = {
  [addToGroup.name]: ({ groups }, { settings }) => !!groups?.includes(String(settings.group)),
  [removeFromGroup.name]: ({ groups }, { settings }) => !groups?.includes(String(settings.group)),
  [activateEmail.name]: ({ emailConfirmed }) => !!emailConfirmed,
};

/** Keeps Beadle from ending what the forum had done by itself. */
export function superviseUsers(users: FactStore<UserFacts>): Supervisor {
  return async (manager, requests) => {
    const losses = requests.filter(({ action, sparing }) => action === unsuspend.name && sparing);
    const suspended = await suspendedByForum(manager, users, losses);
    return {
      outlasting: (request) =>
        request.action === unsuspend.name && suspended.has(targetKey(request))
          ? "the forum's own suspension"
          : undefined,
      async deliveries(tellings) {
        const reversals = tellings.filter(({ delivery, effect }) => delivery.action !== effect.action);
        const needless = [
          ...(await endingForumsOwn(manager, users, reversals)),
          ...(await changedNothing(manager, reversals)),
        ];
        return tellings.filter((each) => !needless.includes(each)).map(({ delivery }) => delivery);
      },
    };
  };
}

async function suspendedByForum(
  manager: EntityManager,
  users: FactStore<UserFacts>,
  targets: readonly Target[],
): Promise<Set<string>> {
  const rows = await users.find(targetKeys(targets), manager);
  const effects = await effectsOn(manager, targetKeys(targets));
  return new Set(
    [...rows].flatMap(([key, row]) =>
      new Standing(row, effects.get(key) ?? []).suspendedByForumItself ? key : [],
    ),
  );
}

async function endingForumsOwn(
  manager: EntityManager,
  users: FactStore<UserFacts>,
  reversals: readonly Telling[],
) {
  const endings = reversals.filter(({ effect }) => effect.action === suspend.name);
  const suspended = await suspendedByForum(
    manager,
    users,
    endings.map(({ effect }) => effect),
  );
  return endings.filter(({ effect }) => suspended.has(targetKey(effect)));
}

/** Undoing a needless `removeFromGroup` must not put a user in a group that they never were in. */
async function changedNothing(manager: EntityManager, reversals: readonly Telling[]): Promise<Telling[]> {
  const doubtful = reversals.filter(({ effect }) => effect.action in WAS_SO);
  const keys = targetKeys(doubtful.map(({ effect }) => effect));
  const revisions = groupBy(
    await rowsWith(manager, UserRevisionRow, 'entity_id', keys, { orderBy: 'number' }),
    ({ forumId, entityId }) => forumKey(forumId, entityId),
  );
  const effects = await effectsOn(manager, keys);
  return doubtful.filter(({ effect }) => {
    const since = askedSince(effect, effects.get(targetKey(effect)) ?? []);
    const then = revisions.get(targetKey(effect))?.findLast(({ receivedAt }) => receivedAt <= since);
    return WAS_SO[effect.action]?.(then?.facts ?? {}, effect);
  });
}

/** Since when Beadle has asked for the same without a break. What the forum has said since may be only its answer. */
function askedSince(effect: Effect, history: readonly Effect[]): Date {
  return history
    .filter(({ action, settings }) => action === effect.action && settings.group === effect.settings.group)
    .reduceRight(
      (since, earlier) => (wasActive(earlier, since) ? earlier.createdAt : since),
      effect.createdAt,
    );
}

async function effectsOn(manager: EntityManager, keys: ReturnType<typeof targetKeys>) {
  return groupBy(await rowsWith(manager, UserEffect, 'target_id', keys, { orderBy: 'position' }), targetKey);
}
