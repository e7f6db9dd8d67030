import type { ContentService } from '../../platform/content/content.resolver';
import { webhook } from '../../platform/outgoing/webhook.action';
import type { EventSpec } from '../../rules/vocabulary';
import { ECHO } from './events/echo';
import * as membership from './membership/membership.actions';
import { ban, moderatePosts, suspend, unsuspend, warn } from './sanctions/sanction.actions';

const sent = (name: string, description: string, adjusts?: EventSpec['adjusts']): EventSpec => ({
  name,
  description,
  adjusts,
  byDefault: true,
});
const raised = (...parts: Parameters<typeof sent>): EventSpec => ({ ...sent(...parts), byDefault: false });

const { addToGroup, removeFromGroup, awardBadge, revokeBadge, activateEmail, notify, flag } = membership;

export const userDeclaration: ContentService['declaration'] = {
  name: 'user',
  typeName: 'User',
  description: 'A member of the forum.',
  hasCriteria: true,
  takesAnyEvent: true,
  breakerAction: { name: moderatePosts.name, settings: { expires: '7d' } },
  context: [],
  actions: [
    warn,
    moderatePosts,
    ban,
    suspend,
    unsuspend,
    addToGroup,
    removeFromGroup,
    activateEmail,
    awardBadge,
    revokeBadge,
    notify,
    flag,
    webhook,
  ],
  events: [
    sent('register', 'The user registered.', 'all'),
    sent('login', 'The user logged in.', 'all'),
    sent('update', "The user's profile or facts changed.", 'facts'),
    sent('like', 'A post of theirs was liked.'),
    sent('unlike', 'A like of a post of theirs was taken back.'),
    sent('likeGiven', 'The user liked a post.'),
    sent('unlikeGiven', 'The user took a like back.'),
    sent(
      'warning',
      'The user was warned. The forum sends it for its own warnings only, with the points as `amount`.',
    ),
    sent('bestAnswer', 'A post of theirs was chosen as the best answer.'),
    sent('enterThread', 'The user opened a thread for the first time.'),
    sent('read', 'The user read `amount` posts.'),
    sent('visit', 'The user spent `amount` seconds on the forum.'),
    raised('post', 'Raised by Beadle: a post of theirs was written, edited or decided on.', 'facts'),
    raised('change', 'Raised by Beadle: an action changed their groups, badges, email or sanctions.'),
    raised('expiry', 'Raised by Beadle: a warning or a sanction ran out.'),
    raised('sanction', 'Raised by Beadle: a moderator is giving them a warning or a sanction, for no post.'),
    raised('undo', 'Raised by Beadle: an action on them was undone.', 'facts'),
    raised('recalculate', 'Raised by Beadle: the user, or all users, are being recalculated.', 'all'),
    {
      ...raised(
        ECHO,
        'Raised by Beadle: the forum only reported back what it was told to do. No conditional runs on it.',
      ),
      inert: true,
    },
  ],
};

export const RAISED_EVENTS = userDeclaration.events
  .filter(({ byDefault }) => !byDefault)
  .map(({ name }) => name);
