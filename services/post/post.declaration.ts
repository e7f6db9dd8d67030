import type { ContentService } from '../../platform/content/content.resolver';
import { REPORTS_TO_HIDE } from '../../platform/content/declaration';
import { webhook } from '../../platform/outgoing/webhook.action';
import { prevent, report, softDelete, unapprove } from './actions/post.actions';

export const postDeclaration: ContentService['declaration'] = {
  name: 'post',
  typeName: 'Post',
  description: 'One message in a thread.',
  context: ['user', 'thread'],
  hasText: true,
  raises: { user: 'post' },
  actions: [report, softDelete, unapprove, prevent, webhook],
  events: [
    { name: 'insert', description: 'A new post.', byDefault: true },
    {
      name: 'update',
      description: 'An edit, or a reply merged into the post.',
      byDefault: true,
      hasPrevious: true,
    },
    { name: 'amend', description: 'A moderator edited it.', byDefault: false, hasPrevious: true },
    {
      name: 'move',
      description: 'The same text in another thread or board, or under another author.',
      byDefault: false,
    },
    { name: 'report', description: 'A member reported it.', byDefault: false },
    { name: 'appeal', description: 'Its author appealed.', byDefault: false },
    { name: 'approve', description: 'A moderator approved it.', byDefault: false },
    { name: 'unapprove', description: 'A moderator held it.', byDefault: false },
    {
      name: 'delete',
      description: 'A moderator removed it, or it was deleted on the forum.',
      byDefault: false,
    },
    { name: 'restore', description: 'A moderator restored it on the forum.', byDefault: false },
  ],
  builtInConditionals: [
    {
      name: "The author's posts are moderated",
      events: ['insert'],
      rules: [{ all: [['user:postsModerated', '=', true]] }],
      actions: [unapprove.name],
    },
    {
      name: 'The author is banned or suspended',
      events: ['insert'],
      rules: [{ all: [['user:barred', '=', true]] }],
      actions: [{ action: prevent.name, with: { message: 'You may not post at the moment.' } }],
    },
    {
      name: 'Several members reported it',
      events: ['report'],
      rules: [{ all: [['post:reportCount', '>=', REPORTS_TO_HIDE]] }],
      actions: [unapprove.name],
    },
  ],
};
