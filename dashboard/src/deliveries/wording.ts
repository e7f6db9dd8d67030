import { formatMoment, formatValue, sentence } from '../components/format';
import type { Delivery } from './operations';

/** Beadle's own delivery to Discourse, whose events do not say where a post has ended up. */
const CHECK = 'check';

/** The words before and after the target. An action of one word, such as `ban`, needs none. */
const TASKS = new Map<string, [string, string?]>([
  ['unapprove', ['Hold']],
  ['softDelete', ['Remove']],
  ['closeReport', ['Close the reports on']],
  ['revokeWarning', ['Take back a warning to']],
  ['unban', ['Lift the ban on']],
  ['unsuspend', ['Lift the suspension of']],
  ['moderatePosts', ['Hold new posts by']],
  ['unmoderatePosts', ['Stop holding new posts by']],
  ['addToGroup', ['Add', ' to a group']],
  ['removeFromGroup', ['Take', ' out of a group']],
  ['awardBadge', ['Award a badge to']],
  ['revokeBadge', ['Take a badge from']],
  ['activateEmail', ['Confirm the email address of']],
  ['deactivateEmail', ['Mark the email address of', ' as unconfirmed']],
  ['unflag', ['Take a flag off']],
  [CHECK, ['Check whether', ' is deleted']],
  ['webhook', ['Send a message about']],
]);

/** What was to be done, as the words around its target. A plugin's action is spelt out. */
export function taskOf({ action }: Delivery): [string, string?] {
  const spelt = sentence(action);
  return TASKS.get(action) ?? [spelt.includes(' ') ? `${spelt}:` : spelt];
}

/** The end stands in for the length that was asked for, and the endpoint is named elsewhere. */
const TOLD = ['expires', 'endpoint'];

/** Such as `Reason: "Spam"`, `As spam` and `Until 3 Jan 2027, 10:00:00`. */
export function termsOf({ settings, expiresAt }: Delivery): string[] {
  const terms = Object.entries(settings ?? {})
    .filter(([name, value]) => value !== null && !TOLD.includes(name))
    .map(([name, value]) =>
      name === 'spam' && value === true ? 'As spam' : `${sentence(name)}: ${formatValue(value)}`,
    );
  return expiresAt ? [...terms, `Until ${formatMoment(expiresAt)}`] : terms;
}

export function causeOf({ action, cause, actor, conditionals }: Delivery): string {
  if (action === CHECK) return 'The forum told of a deletion or a recovery';
  const person = actor?.name ?? 'a moderator';
  return {
    RULE: `Asked for by ${conditionals.map((name) => `“${name}”`).join(', ') || 'a rule'}`,
    MODERATOR: `Decided by ${person}`,
    UNDO: `Follows an undo by ${person}`,
    EXPIRY: 'A warning or a sanction ran out',
  }[cause];
}
