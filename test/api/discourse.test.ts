import { startOn, useBeadle } from '../support/beadle';
import { API_KEY, Discourse } from '../support/discourse';
import {
  deliveriesOf,
  endpointsOf,
  PRIVATE_ALLOWED,
  SET_ENDPOINT,
  setEndpoint,
  useReceivers,
} from '../support/endpoints';
import { eventually } from '../support/eventually';
import { review, undo } from '../support/moderation';
import { ALWAYS, contract, onWord, post, times, when } from '../support/stories';

const newReceiver = useReceivers();
const beadle = useBeadle(PRIVATE_ALLOWED);

const action = (name, settings) => ({ action: name, with: settings });
const TEST = 'mutation { testEndpoint(name: "forum") { ok problem } }';

async function connect(ruleset = { post: [] }, settings = { requestsPerMinute: 60_000 }) {
  const discourse = new Discourse();
  const server = await newReceiver(discourse.answer);
  const forum = await beadle.newForum(ruleset);
  const input = { kind: 'DISCOURSE', url: server.url, apiKey: API_KEY, apiUsername: 'beadle', ...settings };
  const { secret } = await setEndpoint(forum, 'forum', input);
  const [{ eventPath }] = await forum.ask('{ endpoints { eventPath } }');
  Object.assign(discourse, { secret, payloadUrl: beadle.url + eventPath });

  /** Waits until all is inspected and delivered, and Discourse has told of what that changed. Gives the log, oldest first. */
  async function settle() {
    const log = await eventually(async () => {
      const { nodes } = await forum.ask('{ inspections(first: 200) { nodes { entityId event status } } }');
      // A delivery that ends from here on may have submitted something first.
      expect(await deliveriesOf(forum, { states: ['PENDING'] })).toEqual([]);
      const awaiting = await beadle.sql(
        'SELECT FROM beadle_post.submission WHERE awaiting IS NOT NULL UNION ALL SELECT FROM beadle_user.event WHERE awaiting IS NOT NULL',
      );
      const again = await forum.ask('{ inspections(first: 200) { nodes { entityId event status } } }');
      expect([awaiting, again.nodes, nodes.filter(({ status }) => status !== 'COMPLETED')]).toEqual([
        [],
        nodes,
        [],
      ]);
      expect(await deliveriesOf(forum, { states: ['PENDING'] })).toEqual([]);
      return nodes.map(({ event, entityId }) => `${event} ${entityId}`).reverse();
    });
    if (discourse.unsent.length === 0) return log;
    await discourse.sendAll(...discourse.unsent.splice(0));
    return settle();
  }
  const failures = async () =>
    (await deliveriesOf(forum, { states: ['FAILED'] })).map(({ type, note }) => `${type}: ${note}`);
  return { discourse, server, forum, settle, failures };
}

describe("Discourse's events", () => {
  test('become posts, with their topic, category and author', async () => {
    const { discourse, forum, settle } = await connect();
    await discourse.sendAll(
      discourse.write(1, '**Hello**', { post_number: 1, trust_level: 1, moderator: true }),
    );
    await settle();

    expect(
      await forum.post(
        '1',
        'title content format boardId editedAt thread { id title } author { id name permissions }',
      ),
    ).toEqual({
      ...{ title: 'A topic', content: '**Hello**', format: 'MARKDOWN', boardId: '5', editedAt: null },
      thread: { id: '30', title: 'A topic' },
      author: {
        id: '7',
        name: 'ann',
        permissions: ['trust_level_0', 'trust_level_1', 'moderators', 'staff'],
      },
    });
  });

  test.each([
    [
      [0, 1, 2],
      ['insert 1', 'update 1', 'update 1'],
    ],
    [
      [0, 0, 1, 0, 2, 1, 2],
      ['insert 1', 'update 1', 'update 1'],
    ],
    [
      [0, 2, 1],
      ['insert 1', 'update 1'],
    ],
    [
      [1, 0, 2],
      ['insert 1', 'update 1'],
    ],
    [[2, 1, 0], ['insert 1']],
  ])('end with the newest text when they come in the order %j', async (order, log) => {
    const { discourse, forum, settle } = await connect();
    const events = [discourse.write(1, 'first'), discourse.edit(1, 'second'), discourse.edit(1, 'third')];
    await discourse.sendAll(...order.map((index) => events[index]));

    expect(await settle()).toEqual(log);
    expect(await forum.post('1', 'content')).toEqual({ content: 'third' });
  });

  test('of users count once each, and a late one brings no old profile back', async () => {
    const { discourse, forum, settle } = await connect();
    const user = (event, website, seen) => [
      event,
      {
        user: {
          id: 7,
          username: 'ann',
          website,
          groups: [{ name: 'regulars' }],
          last_seen_at: seen && `2026-01-0${seen}T00:00:00.000Z`,
        },
      },
    ];
    const [created, login, spam, clean] = [
      user('user_created', null, null),
      user('user_logged_in', null, 1),
      user('user_updated', 'https://a.example', 2),
      user('user_updated', null, 2),
    ];
    await discourse.sendAll(
      spam,
      spam,
      clean,
      spam,
      created,
      login,
      created,
      login,
      user('user_updated', null, 1),
    );

    expect(await settle()).toEqual(['update 7', 'update 7', 'update 7', 'register 7', 'login 7']);
    expect(await forum.user('7', 'name website groups')).toEqual({
      name: 'ann',
      website: 'https://a.example',
      groups: ['regulars'],
    });
  });

  test('of a like count once, for both members', async () => {
    const { discourse, settle } = await connect();
    const like = [
      'post_liked',
      { like: { ...discourse.write(1, 'text')[1], user: { id: 8, username: 'bob' } } },
    ];
    await discourse.sendAll(like, like);

    expect(await settle()).toEqual(['like 7', 'likeGiven 8']);
  });

  test('are refused with a wrong signature or none, or at an address that is not theirs', async () => {
    const [{ discourse, forum, settle }, other] = [await connect(), await connect()];
    const event = discourse.write(1, 'text');
    for (const secret of ['wrong', null, other.discourse.secret])
      expect(await discourse.send(event, secret)).toMatchObject({
        status: 401,
        body: { errors: [{ message: expect.stringContaining('signature') }] },
      });
    discourse.payloadUrl = `${beadle.url}/discourse/nonsense`;
    expect((await discourse.send(event)).status).toBe(401);

    expect(await settle()).toEqual([]);
    expect(await forum.ask('{ endpoints { lastEventAt } }')).toEqual([{ lastEventAt: null }]);
    expect((await fetch(discourse.payloadUrl)).status).toBe(405);
  });

  test('are acknowledged and ignored if they are of an unknown kind, private, or no writing', async () => {
    const { discourse, settle } = await connect();
    const ignored = [
      ['ping', { ping: 'OK' }],
      ['chat_message_created', 'not even JSON'],
      ['constructor', {}],
      discourse.write(1, 'private', { topic_archetype: 'private_message' }),
      discourse.write(2, 'whisper', { post_type: 4 }),
      discourse.write(3, 'a bot', { user_id: -2 }),
    ];
    for (const event of ignored)
      expect(await discourse.send(event)).toEqual({ status: 200, body: { status: 'ignored' } });

    expect(await settle()).toEqual([]);
  });

  test.each([
    ['{"post":', 400, 'The body is not JSON.'],
    [{ post: { id: 1 } }, 400, 'malformed at "post.raw"'],
    ['x'.repeat(5_000_000), 413, 'larger than the limit'],
  ])('that are malformed are refused with the cause (%#)', async (payload, status, message) => {
    const { discourse } = await connect();
    expect(await discourse.send(['post_created', payload])).toMatchObject({
      status,
      body: { errors: [{ message: expect.stringContaining(message) }] },
    });
  });
});

describe('deleting and recovering on Discourse', () => {
  test.each([
    ['in order', ['destroy'], [0, 1], 'DELETED'],
    ['before the post itself', ['destroy'], [1, 0], 'DELETED'],
    ['the wrong way round', ['destroy', 'recover'], [0, 2, 1, 1], 'VISIBLE'],
    ['with an old recovery last', ['destroy', 'recover', 'destroy'], [0, 1, 3, 2], 'DELETED'],
  ])('leave Beadle as Discourse is when they come %s', async (_, deeds, order, visibility) => {
    const { discourse, forum, settle } = await connect();
    const events = [discourse.write(1, 'text'), ...deeds.map((deed) => discourse[deed](1))];
    for (const index of order) {
      await discourse.sendAll(events[index]);
      await settle();
    }
    expect(await forum.post('1', 'visibility')).toEqual({ visibility });
  });

  test("by staff overturns a rule, and by the post's author does not", async () => {
    const { discourse, forum, settle } = await connect({
      post: [onWord('spam', ['softDelete']), onWord('link', ['unapprove'])],
    });
    await discourse.sendAll(discourse.write(1, 'spam'), discourse.write(2, 'link'));
    await settle();

    const byAuthor = ['post_destroyed', 'post_recovered'].map((event) => discourse.change(2, event, {}));
    await discourse.sendAll(discourse.recover(1), ...byAuthor);
    expect(await settle()).toEqual(['insert 1', 'insert 2', 'restore 1']);
    expect(await forum.post('2', 'visibility')).toEqual({ visibility: 'UNAPPROVED' });
  });

  test('is not taken for an approval when it is only that a removal has not arrived', async () => {
    const { discourse, server, forum, settle } = await connect({ post: [onWord('spam', ['softDelete'])] });
    server.answer = (call) => (call.method === 'DELETE' ? { status: 422 } : discourse.answer(call));
    await discourse.sendAll(discourse.write(1, 'spam'));
    await settle();

    await discourse.sendAll(discourse.recover(1));
    expect(await settle()).toEqual(['insert 1']);
    expect(await forum.post('1', 'visibility')).toEqual({ visibility: 'DELETED' });
  });

  test('of a whole topic is followed, and lets in no post that may have been private', async () => {
    const { discourse, settle } = await connect();
    await discourse.sendAll(discourse.write(1, 'public'));
    discourse.write(2, 'private', { topic_archetype: 'private_message' });
    const withTopic = { deleted_at: discourse.tick(), topic_archetype: '', topic_title: null };
    await discourse.sendAll(...[1, 2].map((id) => discourse.change(id, 'post_destroyed', withTopic)));

    expect(await settle()).toEqual(['insert 1', 'delete 1']);
  });

  /** Keeps Discourse from answering while a test lines things up behind the first call. */
  function stall({ discourse, server }) {
    let resume;
    const resumed = new Promise((resolve) => (resume = resolve));
    server.answer = (call) => resumed.then(() => discourse.answer(call));
    return resume;
  }

  test("by staff is not undone by a rule's hold that was still waiting", async () => {
    const { discourse, server, forum, settle } = await connect({ post: [onWord('link', ['unapprove'])] });
    const resume = stall({ discourse, server });
    await discourse.sendAll(discourse.write(1, 'link'));
    await server.until(1);
    await discourse.sendAll(discourse.destroy(1));

    resume();
    expect(await settle()).toEqual(['insert 1', 'delete 1']);
    expect([!!discourse.posts.get(1).deleted_at, await forum.post('1', 'visibility')]).toEqual([
      true,
      { visibility: 'DELETED' },
    ]);
  });

  test("by Beadle itself is not taken for staff's, against an approval that follows", async () => {
    const { discourse, server, forum, settle } = await connect({ post: [onWord('spam', ['softDelete'])] });
    const resume = stall({ discourse, server });
    await discourse.sendAll(discourse.write(1, 'spam'));
    await server.until(1);
    await discourse.sendAll(discourse.recover(1));
    await review(forum, '1', 'APPROVE');

    resume();
    expect(await settle()).toEqual(['insert 1', 'approve 1']);
    expect(discourse.posts.get(1).deleted_at).toBeNull();
  });

  test('has no post from before Beadle inspected', async () => {
    const { discourse, settle } = await connect();
    discourse.write(1, 'text', { created_at: '2019-01-01T00:00:00.000Z' });
    await discourse.sendAll(discourse.destroy(1));

    expect(await settle()).toEqual([]);
  });
});

describe('actions on Discourse', () => {
  test('remove a reply and a topic, and an undo brings them back, with no echo', async () => {
    const { discourse, forum, settle, failures } = await connect({
      post: [onWord('spam', ['softDelete', 'report'])],
    });
    await discourse.sendAll(
      discourse.write(1, 'spam'),
      discourse.write(2, 'spam', { post_number: 1, topic_id: 31 }),
    );
    const deleted = () => [1, 2].map((id) => !!discourse.posts.get(id).deleted_at);

    await settle();
    expect(deleted()).toEqual([true, true]);
    await undo(forum, { conditional: 'spam', since: '2020-01-01T00:00:00Z' });
    expect(await settle()).toEqual(['insert 1', 'insert 2']);
    expect([deleted(), await failures()]).toEqual([[false, false], []]);
  });

  test('hide a held post, and show it once it is approved', async () => {
    const { discourse, forum } = await connect({ post: [onWord('link', ['unapprove'])] });
    await discourse.sendAll(discourse.write(1, 'link'));

    await discourse.untilPost(1, { hidden: true });
    await review(forum, '1', 'APPROVE');
    await discourse.untilPost(1, { hidden: false });
  });

  test('flag a post with the reason as text, and take the flag back or say why not', async () => {
    const { discourse, forum, settle, failures } = await connect({
      post: [when(ALWAYS, [action('report', { reason: '{{text:content}}' })])],
    });
    await discourse.sendAll(
      discourse.write(1, '@all [a](b)'),
      discourse.write(2, 'text', { flaggedLongAgo: true }),
    );
    await settle();
    expect(discourse.posts.get(1).flags).toEqual([
      { id: 7, message: 'Reported by Beadle\\: \\@\u200ball \\[a\\]\\(b\\)' },
    ]);

    for (const id of ['1', '2']) await review(forum, id, 'APPROVE');
    await settle();
    expect(discourse.posts.get(1).flags).toEqual([]);
    expect(await failures()).toEqual([
      expect.stringContaining('post.closeReport: Discourse would not take the flag back'),
    ]);
  });

  test('close and pin a topic, change groups and send a message, none of which is inspected in turn', async () => {
    const actions = [
      'thread:lock',
      'thread:pin',
      action('user:addToGroup', { group: 'regulars' }),
      action('user:notify', { message: 'Welcome' }),
    ];
    const { discourse, forum, settle } = await connect({ post: [when(ALWAYS, actions, { name: 'All' })] });
    await discourse.sendAll(discourse.write(1, 'text'));

    expect(await settle()).toEqual(['insert 1']);
    expect(discourse.topics.get(30)).toEqual({ closed: true, pinned: true });
    expect(discourse.users.get(7).groups).toMatchObject([{ name: 'regulars' }]);
    expect(discourse.messages).toMatchObject([
      { raw: 'Welcome', target_recipients: 'ann', archetype: 'private_message' },
    ]);
    await undo(forum, { conditional: 'All', since: '2020-01-01T00:00:00Z' });
    await settle();
    expect([discourse.topics.get(30), discourse.users.get(7).groups]).toEqual([
      { closed: false, pinned: false },
      [],
    ]);
  });

  test.each([
    ['ban', 'suspended'],
    ['suspend', 'silenced'],
  ])(
    "make a %s that leaves the user %s, lengthen it, lift it, and leave staff's alone",
    async (name, state) => {
      const sanction = (expires) =>
        when(ALWAYS, [action(name, { expires })], { name: expires, events: [`for${expires}`] });
      const { discourse, forum, settle, failures } = await connect({
        user: [sanction('1d'), sanction('9d')],
      });
      const theirs = {
        [`${state}_till`]: new Date(Date.now() + 3 * 86_400_000).toISOString(),
        [`${state}_by`]: { username: 'mo' },
      };
      Object.assign(discourse.users.get(8), theirs);
      const daysLeft = () =>
        Math.round((Date.parse(discourse.users.get(7)[`${state}_till`]) - Date.now()) / 86_400_000);

      for (const days of [1, 9]) {
        for (const id of ['7', '8']) await forum.submitUser({ id }, `for${days}d`);
        await settle();
        expect(daysLeft()).toBe(days);
      }
      expect(await failures()).toEqual([expect.stringContaining(`mo has ${state} the user until`)]);
      for (const conditional of ['9d', '1d'])
        await undo(forum, { conditional, since: '2020-01-01T00:00:00Z' });
      await settle();
      expect([discourse.users.get(7)[`${state}_till`], discourse.users.get(8)]).toMatchObject([null, theirs]);
    },
  );

  test('leave a removed post removed if it cannot be hidden again', async () => {
    const { discourse, forum, settle, failures } = await connect({ post: [onWord('link', ['unapprove'])] });
    await discourse.sendAll(discourse.write(1, 'link'));
    await settle();
    for (const decision of ['APPROVE', 'REMOVE', 'HOLD']) await review(forum, '1', decision);
    await settle();

    expect(discourse.posts.get(1).deleted_at).not.toBeNull();
    expect(await failures()).toEqual(['post.unapprove: You already performed this action.']);
  });

  test('are not taken back where they had changed nothing', async () => {
    const actions = ['thread:lock', action('user:addToGroup', { group: 'regulars' })];
    const { discourse, forum, settle } = await connect({ post: [when(ALWAYS, actions, { name: 'All' })] });
    const written = discourse.write(1, 'text');
    discourse.topics.set(30, { closed: true });
    discourse.users.get(7).groups = [...discourse.groups];
    await discourse.sendAll(written);
    await settle();
    await undo(forum, { conditional: 'All', since: '2020-01-01T00:00:00Z' });
    await settle();

    expect([discourse.topics.get(30), discourse.users.get(7).groups]).toEqual([
      { closed: true },
      discourse.groups,
    ]);
  });

  test('are not done twice when an answer is lost', async () => {
    const actions = ['report', 'user:ban', action('user:addToGroup', { group: 'regulars' })];
    const { discourse, server, settle, failures } = await connect({
      post: [when(ALWAYS, actions), onWord('spam', ['softDelete'])],
    });
    server.answer = (call) =>
      call.method === 'GET' ? discourse.answer(call) : discourse.answer(call) && { status: 500 };
    await discourse.sendAll(discourse.write(1, 'text'), discourse.write(2, 'spam', { user_id: 8 }));
    await settle();

    expect(await failures()).toEqual([]);
    expect(server.calls.filter(({ method }) => method !== 'GET')).toHaveLength(6);
  });

  test("fail with Discourse's reason, or with Beadle's if there is no way", async () => {
    const { discourse, server, forum, settle, failures } = await connect({
      post: [onWord('ban', ['user:ban', 'user:warn']), onWord('spam', ['softDelete'])],
    });
    discourse.users.get(7).admin = true;
    await discourse.sendAll(discourse.write(1, 'ban'));
    await forum.submitAll([post('99', 'spam'), post('../admin/users/1', 'spam')]);
    await settle();

    expect((await failures()).sort()).toEqual([
      'post.softDelete: Discourse has no post with the id "../admin/users/1".',
      'post.softDelete: The requested URL or resource could not be found.',
      'user.ban: You are not permitted to view the requested resource.',
      'user.warn: Discourse has no way to carry out user.warn.',
    ]);
    expect(server.calls.filter(({ path }) => path.includes('users/1'))).toEqual([]);
  });

  test('wait while the key is wrong, and go once it is mended', async () => {
    const { discourse, forum } = await connect(
      { post: [when(ALWAYS, ['unapprove'])] },
      { apiKey: 'wrong', requestsPerMinute: 60_000 },
    );
    await discourse.sendAll(discourse.write(1, 'text'));
    await eventually(async () =>
      expect((await endpointsOf(forum))[0].lastError).toContain('does not take the API key'),
    );
    expect(await forum.ask(TEST)).toMatchObject({ ok: false });

    await setEndpoint(forum, 'forum', { kind: 'DISCOURSE', apiKey: API_KEY });
    await discourse.untilPost(1, { hidden: true });
    expect(await forum.ask(TEST)).toEqual({ ok: true, problem: null });
  });

  test.each([
    [{ headers: { 'retry-after': '3600' }, body: 'Slow down, too many requests from this IP address.' }],
    [{ body: { errors: ['Too often.'], extras: { wait_seconds: 3600 } } }],
  ])('stop for as long as a 429 asks (%#)', async (reply) => {
    const { discourse, server, forum } = await connect({ post: [when(ALWAYS, ['unapprove'])] });
    server.answer = () => ({ status: 429, ...reply });
    await discourse.sendAll(discourse.write(1, 'text'));

    await eventually(async () =>
      expect((Date.parse((await endpointsOf(forum))[0].pausedUntil) - Date.now()) / 3_600_000).toBeCloseTo(
        1,
        1,
      ),
    );
    expect(server.calls).toHaveLength(1);
  });

  test('take turns a second apart by default, from all replicas together', async () => {
    const { discourse, server, settle } = await connect({ post: [when(ALWAYS, ['softDelete'])] }, {});
    const replica = await startOn(beadle.databaseUrl, PRIVATE_ALLOWED);
    const start = Date.now();
    try {
      await discourse.sendAll(...times(3, (n) => discourse.write(n + 1, 'text')));
      await settle();
    } finally {
      await replica.stop();
    }
    // Only lower bounds, which a slow machine cannot break.
    expect(server.calls.map(({ at }, index) => at - start >= index * 1000)).toEqual(times(6, () => true));
  });
});

describe('setting Discourse up', () => {
  test('has the ruleset of that forum alone warned of what Discourse cannot do', async () => {
    const { forum } = await connect();
    const source = JSON.stringify({
      post: [when(ALWAYS, ['prevent', 'user:warn', 'softDelete', 'user:ban', 'thread:lock'])],
    });

    expect(await forum.ask(contract.ValidateRuleset, { source })).toMatchObject([
      {
        severity: 'WARNING',
        code: 'UNSUPPORTED_ACTION',
        message: expect.stringContaining('"prevent" removes it'),
      },
      {
        severity: 'WARNING',
        code: 'UNSUPPORTED_ACTION',
        message: expect.stringContaining('Discourse cannot carry out "user:warn"'),
      },
    ]);
    expect(await beadle.operator.ask(contract.ValidateRuleset, { source })).toEqual([]);
  });

  test.each([
    [{ url: 'https://elsewhere.example' }, 'The stored key is not sent to a new address'],
    [{ apiKey: 'two words' }, 'apiKey must be'],
    [{ apiUsername: 'a\r\nb' }, 'apiUsername must be'],
    [{ requestsPerMinute: 0 }, 'requestsPerMinute must be from'],
    [{ kind: 'WEBHOOK', url: 'https://forum.example', apiKey: 'k' }, 'apiKey is only for Discourse'],
  ])('refuses %j', async (change, message) => {
    const { forum } = await connect();
    const input = { kind: 'DISCOURSE', ...change };

    expect((await forum.refusal(SET_ENDPOINT, { name: 'forum', input })).message).toContain(message);
  });
});
