import { isDeepStrictEqual } from 'node:util';
import type { EntityManager } from 'typeorm';
import { forumKey } from '../../../platform/collections';
import type { EventDraft } from '../../../platform/content/event-log';
import type { FactStore } from '../../../platform/content/fact-store';
import { Echoes } from '../../../platform/outgoing/echoes';
import type { Outgoing } from '../../../platform/outgoing/outgoing';
import { activateEmail, addToGroup, removeFromGroup } from '../membership/membership.actions';
import { ban, suspend, warn } from '../sanctions/sanction.actions';
import type { UserFacts } from '../user.entity';

export const ECHO = 'echo';

export interface UserEventDraft extends EventDraft {
  /** The forum sent it, and did not say that a person had done it. */
  mayEcho?: boolean;
}

/**
 * Renames the events that only report a delivery back. Their facts are kept, but nothing runs on them:
 * conditionals heard of the action when it was taken, and would otherwise set themselves off through the forum.
 */
export async function markEchoes(
  manager: EntityManager,
  drafts: readonly UserEventDraft[],
  users: FactStore<UserFacts>,
): Promise<void> {
  const keysOf = (list: readonly EventDraft[]) =>
    list.map(({ forumId, entityId }) => [forumId, entityId] as const);
  const suspects = drafts.filter(
    ({ mayEcho, event }) => mayEcho && (event === 'update' || event === 'warning'),
  );
  const echoes = await Echoes.on(manager, keysOf(suspects));
  const afterDelivery = suspects.filter(({ forumId, entityId }) => echoes.told(forumId, entityId).length > 0);
  const known = await users.find(keysOf(afterDelivery), manager);

  for (const draft of afterDelivery) {
    const { forumId, entityId, event, amount, context } = draft;
    const isTheWarning = ({ action, settings }: Outgoing) =>
      action === warn.name && (amount === undefined || amount === settings.points);
    const was = known.get(forumKey(forumId, entityId))?.facts ?? {};
    const isEcho =
      event === 'warning'
        ? echoes.hear(forumId, entityId, isTheWarning)
        : !bringsNews(was, context?.user?.report ?? {}, echoes.told(forumId, entityId));
    if (isEcho) Object.assign(draft, { event: ECHO, amount: 0 });
  }
  await echoes.store(manager);
}

function bringsNews(was: Partial<UserFacts>, report: Partial<UserFacts>, told: readonly Outgoing[]): boolean {
  const wasTold = (...actions: unknown[]) => told.some(({ action }) => actions.includes(action));
  const wereTold = (action: string, these: string[] = [], notThose: string[] = []) =>
    these
      .filter((group) => !notThose.includes(group))
      .every((group) => told.some((each) => each.action === action && each.settings.group === group));
  const rise = (report.warningPoints ?? 0) - (was.warningPoints ?? 0);
  const pointsOf = (action: unknown) =>
    told.reduce((sum, each) => sum + (each.action === action ? Number(each.settings.points) : 0), 0);
  const explained: Partial<Record<keyof UserFacts, boolean>> = {
    groups:
      wereTold(addToGroup.name, report.groups, was.groups) &&
      wereTold(removeFromGroup.name, was.groups, report.groups),
    suspended: report.suspended
      ? wasTold(suspend.name, ban.name)
      : wasTold(suspend.reversedBy, ban.reversedBy),
    emailConfirmed: wasTold(report.emailConfirmed ? activateEmail.name : activateEmail.reversedBy),
    warningPoints: Math.abs(rise) <= pointsOf(rise > 0 ? warn.name : warn.reversedBy),
  };
  return (Object.keys(report) as (keyof UserFacts)[]).some(
    (name) => !isDeepStrictEqual(was[name], report[name]) && !explained[name],
  );
}
