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
      reversedBy: 'unlock',
      description: 'Closes the thread to replies.',
      onlyIfAllowed: true,
      lasting: true,
      settings: [],
    },
    {
      name: 'unlock',
      matter: 'lock',
      // Beadle cannot know that the thread was locked, unless it locked it itself.
      reversedBy: null,
      description: 'Opens the thread to replies.',
      onlyIfAllowed: true,
      lasting: true,
      settings: [],
    },
    {
      name: 'pin',
      reversedBy: 'unpin',
      description: 'Keeps the thread at the top of its board.',
      onlyIfAllowed: true,
      lasting: true,
      settings: [],
    },
    {
      name: 'unpin',
      matter: 'pin',
      reversedBy: null,
      description: 'Returns the thread to its usual place.',
      onlyIfAllowed: true,
      lasting: true,
      settings: [],
    },
  ],
};
