import type { Lifting } from '../../../platform/content/undoing';
import type { FactChange } from '../../../platform/content/fact-store';
import { unsuspend } from '../sanctions/sanction.actions';
import type { UserFacts } from '../user.entity';
import { activateEmail, addToGroup, removeFromGroup } from './membership.actions';

/**
 * The decisions that a report puts an end to. One that only repeats the old state may be stale, and ends nothing.
 * But if the forum had the state that Beadle asked for and has since left it, a person there has changed it.
 */
export function supersededBy({ before, after }: FactChange<UserFacts>): Lifting[] {
  const lifting = (
    action: { name: string },
    fact: keyof UserFacts,
    settings = {},
    reports = before,
  ): Lifting => ({
    forumId: after.forumId,
    targetId: after.id,
    action: action.name,
    settings,
    before: new Date(reports.reportedAt[fact] ?? 0),
  });
  const [was, is] = [before.facts, after.facts];
  const onlyIn = (these?: string[], those?: string[]) =>
    these && those ? these.filter((group) => !those.includes(group)) : [];
  return [
    ...onlyIn(was.groups, is.groups).map((group) => lifting(addToGroup, 'groups', { group })),
    ...onlyIn(is.groups, was.groups).map((group) => lifting(removeFromGroup, 'groups', { group })),
    ...(!was.suspended && is.suspended ? [lifting(unsuspend, 'suspended', {}, after)] : []),
    ...(was.email !== undefined && was.email !== is.email
      ? [lifting(activateEmail, 'email', {}, after)]
      : []),
  ];
}
