import type { ActionDeclaration } from '../../../platform/content/action';
import type { ActionSpec } from '../../../rules/vocabulary';

export const CLOSE_REPORT = 'closeReport';

export const report: ActionDeclaration = {
  name: 'report',
  severity: 'mild',
  reversedBy: CLOSE_REPORT,
  single: 'The post already has an open report.',
  description: 'Reports the post to the moderators. A post has one open report at a time.',
  settings: [
    { name: 'reason', type: 'MESSAGE', default: null, description: 'What the moderators are told.' },
  ],
};

export const softDelete: ActionSpec = {
  name: 'softDelete',
  description: 'Removes the post in a way that a moderator can undo.',
  verdict: 'REMOVE',
  settings: [],
};

export const unapprove: ActionSpec = {
  name: 'unapprove',
  description: 'Holds the post until a moderator approves it.',
  verdict: 'HOLD',
  settings: [],
};

export const prevent: ActionSpec = {
  name: 'prevent',
  description: 'Refuses a post that is being screened, and removes one that is already saved.',
  verdict: 'BLOCK',
  deliveredAs: softDelete.name,
  settings: [{ name: 'message', type: 'MESSAGE', default: null, description: 'What the author is told.' }],
};

export const REMOVALS = [softDelete.name, prevent.name];

// No rule can take these: they are how a member's report and an author's appeal are kept among the effects.
export const MEMBER_REPORT = 'memberReport';
export const APPEAL = 'appeal';
