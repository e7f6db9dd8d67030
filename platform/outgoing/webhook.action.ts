import type { ActionDeclaration } from '../content/action';

export const webhook: ActionDeclaration = {
  name: 'webhook',
  description:
    'Calls an endpoint that an admin has named, such as a chat channel. An undo cannot take it back.',
  settings: [
    {
      name: 'endpoint',
      type: 'ENDPOINT',
      default: null,
      required: true,
      description: "The endpoint's name. A ruleset cannot give an address.",
    },
    { name: 'message', type: 'MESSAGE', default: null, required: true, description: 'What it is told.' },
  ],
  distinctBy: 'message',
  alsoDistinctBy: 'endpoint',
  reversedBy: null,
};
