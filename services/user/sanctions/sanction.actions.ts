import { expiresAfter } from '../../../platform/content/effect-ledger';
import type { ActionSpec, SettingSpec } from '../../../rules/vocabulary';

const reason: SettingSpec = {
  name: 'reason',
  type: 'TEXT',
  default: null,
  description: 'What the user is told.',
};

export const warn: ActionSpec = {
  name: 'warn',
  description: 'Gives the user a warning that is tied to the post.',
  settings: [
    { name: 'points', type: 'INTEGER', default: 1, description: 'What it adds to user:warningPoints.' },
    expiresAfter('never'),
    reason,
  ],
};

export const moderatePosts: ActionSpec = {
  name: 'moderatePosts',
  description: "Holds the user's new posts for a time. It never shortens a longer hold.",
  settings: [expiresAfter('1h'), reason],
};

export const ban: ActionSpec = {
  name: 'ban',
  description: 'Bans the user, and removes any new post of theirs. It never shortens a longer ban.',
  settings: [expiresAfter('1d'), reason],
};
