import { z } from 'zod';
import { excerpt } from '../../../text/storable';
import type { DeliveryRow } from '../queue/delivery.entity';
import { asMarkdown, type DiscourseAction, idOf } from './discourse-action';
import { type DiscourseApi, rejection } from './discourse-api';

/** Discourse has no "never". */
const FOR_GOOD = new Date('3000-01-01T00:00:00Z');
const LONGEST_REASON = 300;

const named = z.object({ username: z.string() });
const USER = named.extend({
  groups: z.array(z.object({ name: z.string() })).default([]),
  suspended_till: z.coerce.date().nullish(),
  suspended_by: named.nullish(),
  silenced_till: z.coerce.date().nullish(),
  silenced_by: named.nullish(),
});
const GROUP = z.object({ group: z.object({ id: z.int() }) });

const readUser = (api: DiscourseApi, delivery: DeliveryRow) =>
  api.read(`admin/users/${idOf(delivery)}.json`, USER);

const SUSPENSION = { verb: 'suspend', state: 'suspended', until: 'suspend_until' } as const;
const SILENCE = { verb: 'silence', state: 'silenced', until: 'silenced_till' } as const;
type Penalty = typeof SUSPENSION | typeof SILENCE;

async function inForce(api: DiscourseApi, delivery: DeliveryRow, { state }: Penalty) {
  const user = await readUser(api, delivery);
  const [till, by] = [user[`${state}_till`], user[`${state}_by`]?.username];
  return till && till > new Date() ? { till, by, isOurs: api.isActingAs(by) } : undefined;
}

const lift = (api: DiscourseApi, delivery: DeliveryRow, { verb }: Penalty) =>
  api.write('PUT', `admin/users/${idOf(delivery)}/un${verb}`);

function impose(penalty: Penalty): DiscourseAction {
  return async (api, delivery) => {
    const wanted = delivery.expiresAt ?? FOR_GOOD;
    if (wanted <= new Date()) return;
    const present = await inForce(api, delivery, penalty);
    if (present && !present.isOurs) {
      if (present.till >= wanted) return;
      throw rejection(
        `${present.by ?? 'Staff'} has ${penalty.state} the user until ${present.till.toISOString()}, and Beadle leaves that as it is.`,
      );
    }
    if (present && Math.abs(present.till.getTime() - wanted.getTime()) < 1000) return;
    // Discourse changes no penalty that is in force.
    if (present) await lift(api, delivery, penalty);
    // The reason is shown on the user's profile, where Discourse allows some HTML.
    const reason = String(delivery.settings.reason ?? "Against the forum's rules")
      .replaceAll('<', '‹')
      .replaceAll('>', '›');
    await api.write('PUT', `admin/users/${idOf(delivery)}/${penalty.verb}.json`, {
      [penalty.until]: wanted.toISOString(),
      reason: excerpt(reason, LONGEST_REASON),
    });
  };
}

/** Taking back Beadle's own leaves that of staff alone. A rule that asks for the end of all does not. */
function end(penalty: Penalty): DiscourseAction {
  return async (api, delivery) => {
    const present = await inForce(api, delivery, penalty);
    if (present && (present.isOurs || !delivery.reversal)) await lift(api, delivery, penalty);
  };
}

function setMembership(isMember: boolean): DiscourseAction {
  return async (api, delivery) => {
    const name = String(delivery.settings.group);
    const { username, groups } = await readUser(api, delivery);
    if (groups.some((group) => group.name.toLowerCase() === name.toLowerCase()) === isMember) return;
    const { group } = await api.read(`groups/${encodeURIComponent(name)}.json`, GROUP);
    await api.write(isMember ? 'PUT' : 'DELETE', `groups/${group.id}/members.json`, { usernames: username });
  };
}

export const USER_ACTIONS: Record<string, DiscourseAction> = {
  // Discourse's suspension keeps a user from logging in, and its silence only from posting.
  'user.ban': impose(SUSPENSION),
  'user.unban': end(SUSPENSION),
  'user.suspend': impose(SILENCE),
  'user.unsuspend': end(SILENCE),
  'user.addToGroup': setMembership(true),
  'user.removeFromGroup': setMembership(false),

  async 'user.notify'(api, delivery) {
    const { username } = await readUser(api, delivery);
    await api.write('POST', 'posts.json', {
      title: 'A message from the moderators',
      raw: asMarkdown(String(delivery.settings.message)),
      archetype: 'private_message',
      target_recipients: username,
    });
  },
};
