import type { ContentService } from '../../platform/content/content.resolver';
import { ban, moderatePosts, warn } from './sanctions/sanction.actions';

export const userDeclaration: ContentService['declaration'] = {
  name: 'user',
  typeName: 'User',
  description: 'A member of the forum. Beadle learns of them as the author of posts.',
  events: [],
  context: [],
  actions: [warn, moderatePosts, ban],
};
