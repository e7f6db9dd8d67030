import { createHmac } from 'node:crypto';
import { eventually } from './eventually';

export const API_KEY = 'key-of-the-stand-in';

const [INAPPROPRIATE, NOTIFY_MODERATORS] = [4, 7];
const refuse = (status, text) => ({ status, body: { errors: [text] } });
const NOT_FOUND = refuse(404, 'The requested URL or resource could not be found.');
const FORBIDDEN = refuse(403, 'You are not permitted to view the requested resource.');
const ok = (body = { success: 'OK' }) => ({ status: 200, body });

/** Follows Discourse's documented REST API and webhooks. Like it, it refuses most things that are done twice. */
export class Discourse {
  posts = new Map();
  topics = new Map();
  users = new Map([[-1, { id: -1, username: 'system', groups: [] }]]);
  groups = [{ id: 41, name: 'regulars' }];
  messages = [];
  /** What it would have sent by itself, oldest first. */
  unsent = [];
  private clock = Date.now() + 60_000;
  private events = 0;

  constructor() {
    for (const [id, username] of [
      [7, 'ann'],
      [8, 'bob'],
    ])
      this.users.set(id, { id, username, trust_level: 1, groups: [] });
  }

  tick() {
    return new Date((this.clock += 1000)).toISOString();
  }

  /** Returns the event that tells of it. */
  write(id, raw, more = {}) {
    const now = this.tick();
    const post = {
      ...{ id, raw, user_id: 7, username: 'ann', trust_level: 1, moderator: false, admin: false },
      ...{
        post_number: 2,
        post_type: 1,
        version: 1,
        hidden: false,
        deleted_at: null,
        created_at: now,
        updated_at: now,
      },
      ...{
        topic_id: 30,
        topic_title: 'A topic',
        topic_archetype: 'regular',
        topic_posts_count: 2,
        category_id: 5,
      },
      ...{ flags: [], ...more },
    };
    this.posts.set(id, post);
    this.topics.set(post.topic_id, this.topics.get(post.topic_id) ?? {});
    return this.change(id, 'post_created', {});
  }

  edit = (id, raw) => this.change(id, 'post_edited', { raw, updated_at: this.tick() });
  destroy = (id, username = 'mo') =>
    this.change(id, 'post_destroyed', { deleted_at: this.tick(), deleted_by: { username } });
  recover = (id) => this.change(id, 'post_recovered', { deleted_at: null, deleted_by: null });

  change(id, event, changes) {
    return [event, { post: structuredClone(Object.assign(this.posts.get(id), changes)) }];
  }

  /** Each attempt gets an id of its own. */
  async send([event, payload], secret = this.secret) {
    const body = typeof payload === 'string' ? payload : JSON.stringify(payload);
    const response = await fetch(this.payloadUrl, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'x-discourse-event-id': String(++this.events),
        'x-discourse-event-type': event.split('_')[0],
        'x-discourse-event': event,
        ...(secret && {
          'x-discourse-event-signature': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
        }),
      },
      body,
    });
    return { status: response.status, body: await response.json() };
  }

  async sendAll(...events) {
    for (const event of events) expect(await this.send(event)).toMatchObject({ status: 200 });
  }

  untilPost = (id, state) => eventually(() => expect(this.posts.get(id)).toMatchObject(state));

  answer = ({ method, path, headers, json }) => {
    if (headers['api-key'] !== API_KEY) return path.includes('/admin/') ? NOT_FOUND : FORBIDDEN;
    const [route, id] = [path.replace(/^\/hook\/|\.json$/g, ''), Number(/-?\d+/.exec(path)?.[0])];
    const handle = this.routes[`${method} ${route.replace(/-?\d+/, ':id')}`];
    const group = method === 'GET' && this.groups.find(({ name }) => route === `groups/${name}`);
    return group ? ok({ group }) : (handle?.(id, json, headers['api-username']) ?? NOT_FOUND);
  };

  private onPost = (act) => (id, body) => (this.posts.has(id) ? act(this.posts.get(id), body) : NOT_FOUND);
  private onTopic = (act) => (id) =>
    act([...this.posts.values()].find((post) => post.topic_id === id && post.post_number === 1));

  private setDeleted = (deleted) => (post) => {
    if (!!post.deleted_at === deleted) return FORBIDDEN;
    this.unsent.push(deleted ? this.destroy(post.id, 'beadle') : this.recover(post.id));
    return ok();
  };

  private penalties = (verb, state, until) => ({
    [`PUT admin/users/:id/${verb}`]: (id, body, username) => {
      const user = this.users.get(id);
      if (user.admin) return FORBIDDEN;
      if (!body[until] || !body.reason) return refuse(400, 'A parameter is missing.');
      if (user[`${state}_till`]) return { status: 409, body: { message: `The user is ${state} already.` } };
      Object.assign(user, {
        [`${state}_till`]: body[until],
        [`${state}_by`]: { username },
        reason: body.reason,
      });
      return ok();
    },
    [`PUT admin/users/:id/un${verb}`]: (id) => {
      Object.assign(this.users.get(id), { [`${state}_till`]: null, [`${state}_by`]: null });
      return ok();
    },
  });

  private setMember =
    (isMember) =>
    (id, { usernames }) => {
      const user = [...this.users.values()].find(({ username }) => username === usernames);
      const others = user.groups.filter((group) => group.id !== id);
      if (isMember && others.length < user.groups.length) return refuse(422, 'Already a member.');
      user.groups = isMember ? [...others, this.groups.find((group) => group.id === id)] : others;
      return ok();
    };

  private routes = {
    'GET posts/:id': this.onPost((post) =>
      ok({ ...post, actions_summary: post.flags.map(({ id }) => ({ id, acted: true })) }),
    ),
    'DELETE posts/:id': this.onPost((post) =>
      post.post_number === 1 ? FORBIDDEN : this.setDeleted(true)(post),
    ),
    'PUT posts/:id/recover': this.onPost(this.setDeleted(false)),
    'DELETE t/:id': this.onTopic(this.setDeleted(true)),
    'PUT t/:id/recover': this.onTopic(this.setDeleted(false)),
    'PUT posts/:id/unhide': this.onPost((post) => (Object.assign(post, { hidden: false }), ok())),
    'POST post_actions': (_, body) =>
      this.onPost((post, { post_action_type_id: id, message, take_action }) => {
        if (post.deleted_at || post.flags.some((flag) => flag.id === id))
          return refuse(403, 'You already performed this action.');
        if (id === NOTIFY_MODERATORS && !message) return refuse(422, 'A message is needed.');
        post.flags.push({ id, message });
        post.hidden ||= id === INAPPROPRIATE && take_action === 'true';
        return ok();
      })(body.id, body),
    'DELETE post_actions/:id': this.onPost((post, { post_action_type_id }) => {
      if (post.flaggedLongAgo) return FORBIDDEN;
      post.flags = post.flags.filter(({ id }) => id !== post_action_type_id);
      return ok();
    }),
    'GET t/:id': (id) => {
      const { closed = false, pinned } = this.topics.get(id);
      return ok({ closed, pinned_at: pinned ? this.tick() : null });
    },
    'PUT t/:id/status': (id, { status, enabled }) => {
      this.topics.get(id)[status] = enabled === 'true';
      this.unsent.push(this.write(1000 + this.posts.size, '', { post_type: 3, topic_id: id, user_id: 1 }));
      return ok();
    },
    'GET admin/users/:id': (id) => (this.users.has(id) ? ok(this.users.get(id)) : NOT_FOUND),
    ...this.penalties('suspend', 'suspended', 'suspend_until'),
    ...this.penalties('silence', 'silenced', 'silenced_till'),
    'PUT groups/:id/members': this.setMember(true),
    'DELETE groups/:id/members': this.setMember(false),
    'POST posts': (_, message) => {
      this.messages.push(message);
      this.unsent.push(
        this.write(1000 + this.posts.size, message.raw, { topic_archetype: message.archetype, user_id: 1 }),
      );
      return ok();
    },
  };
}
