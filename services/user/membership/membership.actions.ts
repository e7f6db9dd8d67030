import type { ActionDeclaration } from '../../../platform/content/action';
import type { SettingSpec } from '../../../rules/vocabulary';

const named = (name: string, description: string): SettingSpec => ({
  name,
  type: 'TEXT',
  default: null,
  required: true,
  description,
});

const ofGroup = {
  settings: [named('group', 'As the forum names it in `groups`.')],
  distinctBy: 'group',
  matter: 'group',
  lasting: true,
  raises: 'change',
};
const ofBadge = {
  settings: [named('badge', "The badge's name.")],
  distinctBy: 'badge',
  matter: 'badge',
  lasting: true,
  raises: 'change',
};

export const addToGroup: ActionDeclaration = {
  name: 'addToGroup',
  reversedBy: 'removeFromGroup',
  description:
    'Puts the user in a group. A criterion that is held does it again if the forum takes them out.',
  undoes: 'removeFromGroup',
  keeps: 'user:groups',
  ...ofGroup,
};

export const removeFromGroup: ActionDeclaration = {
  name: 'removeFromGroup',
  reversedBy: addToGroup.name,
  description:
    'Takes the user out of a group. On losing a criterion that grants it, not while another conditional does too.',
  undoes: addToGroup.name,
  ...ofGroup,
};

export const awardBadge: ActionDeclaration = {
  name: 'awardBadge',
  reversedBy: 'revokeBadge',
  description: 'Gives the user a badge.',
  ...ofBadge,
};

export const revokeBadge: ActionDeclaration = {
  name: 'revokeBadge',
  reversedBy: null,
  description: 'Takes a badge away.',
  undoes: awardBadge.name,
  ...ofBadge,
};

export const activateEmail: ActionDeclaration = {
  name: 'activateEmail',
  reversedBy: 'deactivateEmail',
  lasting: true,
  description: "Counts the user's email address as confirmed, until it changes.",
  settings: [],
  raises: 'change',
};

export const notify: ActionDeclaration = {
  name: 'notify',
  reversedBy: null,
  description: 'Sends the user a message.',
  settings: [
    {
      name: 'message',
      type: 'MESSAGE',
      default: null,
      required: true,
      description: 'What the user is told.',
    },
  ],
  distinctBy: 'message',
};

export const flag: ActionDeclaration = {
  name: 'flag',
  reversedBy: 'unflag',
  severity: 'mild',
  description: "Brings the user to the moderators' notice.",
  settings: [
    { name: 'reason', type: 'MESSAGE', default: null, description: 'What the moderators are told.' },
  ],
};
