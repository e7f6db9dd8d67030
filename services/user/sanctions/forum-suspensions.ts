import { forumKey } from '../../../platform/collections';
import type { Supervisor } from '../../../platform/content/effect-ledger';
import type { FactStore } from '../../../platform/content/fact-store';
import { findByForumKeys } from '../../../platform/database/queries';
import { Standing } from '../standing';
import { UserEffect, type UserFacts } from '../user.entity';
import { unsuspend } from './sanction.actions';

/** Keeps a lost criterion from ending a suspension that the forum had made by itself. */
export function spareForumSuspensions(users: FactStore<UserFacts>): Supervisor {
  return async (manager, requests) => {
    const keys = requests
      .filter(({ action, sparing }) => action === unsuspend.name && sparing)
      .map(({ forumId, targetId }) => [forumId, targetId] as const);
    if (keys.length === 0) return {};

    const rows = await users.find(keys, manager);
    const effects = await findByForumKeys(manager.createQueryBuilder(UserEffect, 'row'), 'target_id', keys);
    return {
      outlasting({ forumId, targetId, action }) {
        const row = action === unsuspend.name && rows.get(forumKey(forumId, targetId));
        const own = effects.filter((effect) => effect.forumId === forumId && effect.targetId === targetId);
        return row && new Standing(row, own).suspendedByForumItself
          ? "the forum's own suspension"
          : undefined;
      },
    };
  };
}
