import { parse } from 'graphql';
import type { Repository } from 'typeorm';
import { z } from 'zod';
import { digestOf } from '../../../platform/digest';
import { ApiError } from '../../../platform/errors';
import type { Peers } from '../../../platform/graphql/peers';
import type { EndpointRow } from '../endpoints/endpoint.entity';
import { asForum } from './as-forum';
import { isMember, isPublicWriting, LIKE, POST, postInputOf, USER, userInputOf } from './payloads';
import type { PostChecks } from './post-checks';
import { numberProfile, type ProfileRow } from './profile.entity';

const SUBMIT_POST = parse(`mutation SubmitPost($input: PostInput!, $key: String) {
  submitPost(input: $input, idempotencyKey: $key) { id }
}`);
const SUBMIT_USER = parse(`mutation SubmitUser($input: UserInput!, $event: String, $key: String) {
  submitUser(input: $input, event: $event, idempotencyKey: $key) { id }
}`);

const POST_EVENTS = ['post_created', 'post_edited', 'post_destroyed', 'post_recovered'];
const USER_EVENTS = new Map([
  ['user_created', 'register'],
  ['user_logged_in', 'login'],
  ['user_updated', 'update'],
  ['user_approved', 'update'],
]);

/** Turns Discourse's events into Beadle's. A retry gets a new id there, so each key is made from what the event says. */
export class DiscourseEvents {
  constructor(
    private readonly peers: Peers,
    private readonly checks: PostChecks,
    private readonly profiles: Repository<ProfileRow>,
  ) {}

  /** Resolves once it is stored. False for one that Beadle has no use for. */
  async take(endpoint: EndpointRow, event: string, body: string): Promise<boolean> {
    if (POST_EVENTS.includes(event)) return this.takePost(endpoint, event, read(body, 'post', POST));
    if (event === 'post_liked') return this.takeLike(endpoint, read(body, 'like', LIKE));
    const own = USER_EVENTS.get(event);
    return !!own && this.takeUser(endpoint, own, read(body, 'user', USER));
  }

  private async takePost(endpoint: EndpointRow, event: string, post: z.infer<typeof POST>): Promise<boolean> {
    const isWritten = event === 'post_created' || event === 'post_edited';
    // A deletion may overtake its post. One from before Beadle is not inspected for being deleted or recovered.
    const isWanted = isPublicWriting(post) && (isWritten || new Date(post.created_at) >= endpoint.createdAt);
    if (isWanted) {
      const key = keyOf(
        'post',
        post.id,
        post.updated_at,
        post.raw,
        post.topic_title,
        post.topic_id,
        post.category_id,
        post.user_id,
      );
      await asForum(this.peers, endpoint)('post', SUBMIT_POST, {
        input: postInputOf(post, event === 'post_created'),
        key,
      });
    }
    if (!isWritten) await this.checks.consider(endpoint, String(post.id), event === 'post_destroyed');
    return isWanted || !isWritten;
  }

  private async takeUser(endpoint: EndpointRow, event: string, user: z.infer<typeof USER>): Promise<boolean> {
    if (!isMember(user.id)) return false;
    const [id, input] = [String(user.id), userInputOf(user)];
    const lastSeenAt = new Date(user.last_seen_at ?? 0);
    const profile = { forumId: endpoint.forumId, userId: id, lastSeenAt, digest: digestOf(input) };
    const number = await numberProfile(this.profiles, profile);
    if (number === undefined && event === 'update') return false;

    const which = event === 'update' ? number : event === 'login' ? user.last_seen_at : null;
    // One that comes late still counts as an event, but its facts are stale.
    await this.submitUser(endpoint, number === undefined ? { id } : input, event, keyOf(event, id, which));
    return true;
  }

  private async takeLike(endpoint: EndpointRow, { post, user }: z.infer<typeof LIKE>): Promise<boolean> {
    for (const [event, userId] of [
      ['like', post.user_id],
      ['likeGiven', user.id],
    ] as const) {
      if (isMember(userId))
        await this.submitUser(endpoint, { id: String(userId) }, event, keyOf(event, post.id, user.id));
    }
    return true;
  }

  private async submitUser(endpoint: EndpointRow, input: object, event: string, key: string): Promise<void> {
    await asForum(this.peers, endpoint)('user', SUBMIT_USER, { input, event, key });
  }
}

const keyOf = (...parts: unknown[]) => `discourse ${digestOf(parts)}`;

function read<Shape extends z.ZodType>(body: string, name: string, shape: Shape): z.infer<Shape> {
  let json: unknown;
  try {
    json = JSON.parse(body);
  } catch {
    throw new ApiError('BAD_USER_INPUT', 'The body is not JSON.');
  }
  const { data, error } = z.object({ [name]: shape }).safeParse(json);
  if (data) return (data as Record<string, unknown>)[name] as z.infer<Shape>;
  const [{ path = [], message = '' } = {}] = error?.issues ?? [];
  throw new ApiError('BAD_USER_INPUT', `The event is malformed at "${path.join('.')}": ${message}.`);
}
