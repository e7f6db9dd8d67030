import type { ContentService } from '../../platform/content/content.resolver';

export const threadDeclaration: ContentService['declaration'] = {
  name: 'thread',
  typeName: 'Thread',
  description: 'A discussion. Beadle learns of it from its posts.',
  events: [],
  context: [],
  actions: [
    {
      name: 'lock',
      description: 'Closes the thread to replies.',
      onlyIfAllowed: true,
      lasting: true,
      settings: [],
    },
    {
      name: 'unlock',
      description: 'Opens the thread to replies.',
      onlyIfAllowed: true,
      lasting: true,
      settings: [],
    },
    {
      name: 'pin',
      description: 'Keeps the thread at the top of its board.',
      onlyIfAllowed: true,
      lasting: true,
      settings: [],
    },
    {
      name: 'unpin',
      description: 'Returns the thread to its usual place.',
      onlyIfAllowed: true,
      lasting: true,
      settings: [],
    },
  ],
};
