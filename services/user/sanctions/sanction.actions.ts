import { type ActionDeclaration, expiresAfter } from '../../../platform/content/action';
import type { SettingSpec } from '../../../rules/vocabulary';

const reason: SettingSpec = {
  name: 'reason',
  type: 'MESSAGE',
  default: null,
  description: 'What the user is told.',
};

export const warn: ActionDeclaration = {
  name: 'warn',
  reversedBy: 'revokeWarning',
  severity: 'mild',
  raises: 'warning',
  description: 'Gives the user a warning, tied to the post if there is one.',
  settings: [
    { name: 'points', type: 'INTEGER', default: 1, description: 'What it adds to user:warningPoints.' },
    expiresAfter('never'),
    reason,
  ],
};

export const moderatePosts: ActionDeclaration = {
  name: 'moderatePosts',
  reversedBy: 'unmoderatePosts',
  severity: 'mild',
  lasting: true,
  raises: 'change',
  description: "Holds the user's new posts for a time. It never shortens a longer hold.",
  settings: [expiresAfter('1h'), reason],
};

export const ban: ActionDeclaration = {
  name: 'ban',
  reversedBy: 'unban',
  severity: 'severe',
  lasting: true,
  raises: 'change',
  description: 'Bans the user, and refuses any new post of theirs. It never shortens a longer ban.',
  settings: [expiresAfter('1d'), reason],
};

export const suspend: ActionDeclaration = {
  name: 'suspend',
  reversedBy: 'unsuspend',
  severity: 'severe',
  lasting: true,
  raises: 'change',
  description:
    'Suspends the user, and refuses any new post of theirs. It never shortens a longer suspension.',
  settings: [expiresAfter('never'), reason],
};

export const unsuspend: ActionDeclaration = {
  name: 'unsuspend',
  reversedBy: null,
  matter: suspend.name,
  raises: 'change',
  description:
    'Ends every suspension but those that moderators gave in Beadle, and no ban. On losing a criterion that suspends, it leaves those of other conditionals.',
  undoes: suspend.name,
  settings: [],
};
