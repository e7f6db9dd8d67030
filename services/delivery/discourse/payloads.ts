import { z } from 'zod';

// The parts of Discourse's webhooks that Beadle reads, and what they become in its own inputs.

const time = z.iso.datetime({ offset: true });
const rank = {
  trust_level: z.int().min(0).max(4).nullish(),
  moderator: z.boolean().nullish(),
  admin: z.boolean().nullish(),
};

export const POST = z.object({
  id: z.int(),
  raw: z.string(),
  post_number: z.int(),
  post_type: z.int(),
  created_at: time,
  updated_at: time,
  topic_id: z.int(),
  topic_title: z.string().nullish(),
  topic_archetype: z.string(),
  topic_posts_count: z.int().nullish(),
  category_id: z.int().nullish(),
  user_id: z.int().nullish(),
  username: z.string().nullish(),
  ...rank,
});
export type Post = z.infer<typeof POST>;

export const USER = z.object({
  id: z.int(),
  username: z.string(),
  email: z.string().nullish(),
  website: z.string().nullish(),
  bio_raw: z.string().nullish(),
  created_at: time.nullish(),
  last_seen_at: time.nullish(),
  suspended_till: time.nullish(),
  silenced_till: time.nullish(),
  post_count: z.int().nullish(),
  topic_count: z.int().nullish(),
  time_read: z.int().nullish(),
  groups: z.array(z.object({ name: z.string() })).nullish(),
  ...rank,
});
export type User = z.infer<typeof USER>;

export const LIKE = z.object({ post: POST.pick({ id: true, user_id: true }), user: USER.pick({ id: true }) });

const REGULAR_POST = 1;
/** A deleted topic has no archetype, and may have been private. */
const PUBLIC_TOPICS = ['regular', 'banner'];

/** Bots and the system user have ids below 1. */
export const isMember = (userId: number | null | undefined) => !!userId && userId > 0;

/** Not a private message, a whisper, or a note such as "closed". Beadle's own actions leave those behind. */
export function isPublicWriting({ post_type, topic_archetype, user_id }: Post): boolean {
  return post_type === REGULAR_POST && PUBLIC_TOPICS.includes(topic_archetype) && isMember(user_id);
}

/** Named as Discourse's automatic groups are. A post names no others, so these cannot stand for all its author's groups. */
function permissionsOf({ trust_level: level, moderator, admin }: Post | User): string[] | undefined {
  if (typeof level !== 'number') return undefined;
  const levels = Array.from({ length: level + 1 }, (_, each) => `trust_level_${each}`);
  return [
    ...levels,
    ...[moderator && 'moderators', admin && 'admins', (moderator || admin) && 'staff'],
  ].filter((name) => typeof name === 'string');
}

/** `editedAt` is what keeps an event that comes late from bringing older text back. */
export function postInputOf(post: Post, isNew: boolean): object {
  const startsThread = post.post_number === 1;
  return {
    id: String(post.id),
    threadId: String(post.topic_id),
    boardId: post.category_id?.toString(),
    startsThread,
    title: startsThread ? post.topic_title : '',
    content: post.raw,
    format: 'MARKDOWN',
    createdAt: post.created_at,
    editedAt: isNew ? post.created_at : post.updated_at,
    thread: { replyCount: post.topic_posts_count ? post.topic_posts_count - 1 : undefined },
    author: { id: String(post.user_id), name: post.username, permissions: permissionsOf(post) },
  };
}

export function userInputOf(user: User): object {
  return {
    id: String(user.id),
    name: user.username,
    email: user.email,
    website: user.website ?? '',
    bio: user.bio_raw ?? '',
    registeredAt: user.created_at,
    postCount: user.post_count,
    threadCount: user.topic_count,
    secondsSpent: user.time_read,
    suspended: [user.suspended_till, user.silenced_till].some(
      (till) => !!till && new Date(till) > new Date(),
    ),
    groups: user.groups?.map(({ name }) => name),
    permissions: permissionsOf(user),
  };
}
