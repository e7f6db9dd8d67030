import type { ActionSpec, SettingSpec } from '../../../rules/vocabulary';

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
  lasting: true,
  raises: 'change',
};
const ofBadge = {
  settings: [named('badge', "The badge's name.")],
  distinctBy: 'badge',
  lasting: true,
  raises: 'change',
};

export const addToGroup: ActionSpec = {
  name: 'addToGroup',
  description:
    'Puts the user in a group. A criterion that is held does it again if the forum takes them out.',
  undoes: 'removeFromGroup',
  keeps: 'user:groups',
  ...ofGroup,
};

export const removeFromGroup: ActionSpec = {
  name: 'removeFromGroup',
  description:
    'Takes the user out of a group. On losing a criterion that grants it, not while another conditional does too.',
  undoes: addToGroup.name,
  ...ofGroup,
};

export const awardBadge: ActionSpec = {
  name: 'awardBadge',
  description: 'Gives the user a badge.',
  ...ofBadge,
};

export const revokeBadge: ActionSpec = {
  name: 'revokeBadge',
  description: 'Takes a badge away.',
  undoes: awardBadge.name,
  ...ofBadge,
};

export const activateEmail: ActionSpec = {
  name: 'activateEmail',
  lasting: true,
  description: "Counts the user's email address as confirmed, until it changes.",
  settings: [],
  raises: 'change',
};

export const notify: ActionSpec = {
  name: 'notify',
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

export const flag: ActionSpec = {
  name: 'flag',
  severity: 'mild',
  description: "Brings the user to the moderators' notice.",
  settings: [
    { name: 'reason', type: 'MESSAGE', default: null, description: 'What the moderators are told.' },
  ],
};
