import { useBeadle } from '../support/beadle';
import { ALWAYS, contract, post, when } from '../support/stories';

const beadle = useBeadle();
const punishAll = {
  post: [when(ALWAYS, ['report', 'user:warn', 'user:moderatePosts', 'thread:pin'], { events: ['insert'] })],
};

const INSPECTION = 'entityId boardId data subject { ... on Post { id content } }';
const POST = `id content boardId reports { id } revisions { nodes { content } } inspections { nodes { ${INSPECTION} } }`;
const THREAD = `id title boardId revisions { nodes { title boardId } } posts { nodes { ${POST} } }`;
const USER = `id name email revisions { nodes { name email } } posts(first: 10) { nodes { ${POST} thread { ${THREAD} } } }
  warnings(includeEnded: true) { post { id } } sanctions(includeEnded: true) { post { id } }`;

/** Every way there is to read data, from the top and through nested fields. */
const EVERYTHING = `query ($post: ID!, $thread: ID!, $user: ID!, $inspection: ID!) {
  post(id: $post) { ${POST} thread { ${THREAD} } author { ${USER} } }
  posts(ids: [$post]) { ${POST} }
  thread(id: $thread) { ${THREAD} author { ${USER} } }
  user(id: $user) { ${USER} }
  inspection(id: $inspection) { ${INSPECTION} }
  inspections { nodes { ${INSPECTION} } }
  ruleset { source }
  rulesets { nodes { source } }
}`;
const UPDATES = `subscription ($filter: InspectionFilter, $after: String) {
  inspectionUpdated(filter: $filter, after: $after) { status streamCursor ${INSPECTION} }
}`;

async function everythingSeenBy(client, variables) {
  const { data, errors } = await client.send(EVERYTHING, variables);
  expect(errors).toBeUndefined();
  return data;
}

describe('between forums', () => {
  const same = { threadId: '1', boardId: '1', startsThread: true };
  const secret = post('1', 'SECRET text', {
    ...same,
    title: 'SECRET title',
    author: { id: '1', name: 'SECRET name', email: 'SECRET@a.example' },
  });
  const harmless = post('1', 'harmless', { ...same, author: { id: '1' } });

  test('nothing crosses by query or nested field, even under the same ids', async () => {
    const [ours, theirs] = [
      await beadle.newForum(),
      await beadle.newForum(`// SECRET\n${JSON.stringify(punishAll)}`),
    ];
    const ids = { post: '1', thread: '1', user: '1', inspection: (await theirs.submit(secret)).id };

    expect(JSON.stringify(await everythingSeenBy(theirs, ids))).toContain('SECRET');
    for (const outsider of [ours, beadle.operator]) {
      expect(await everythingSeenBy(outsider, ids)).toMatchObject({
        post: null,
        posts: [null],
        thread: null,
        user: null,
        inspection: null,
        inspections: { nodes: [] },
      });
    }

    expect(await ours.submit(harmless)).toMatchObject({ event: 'insert', verdict: 'ALLOW' });
    const seen = await everythingSeenBy(ours, ids);
    expect(JSON.stringify(seen)).not.toContain('SECRET');
    expect(seen).toMatchObject({
      inspection: null,
      post: { reports: [] },
      user: { warnings: [], sanctions: [] },
    });
    expect(await ours.post('1', 'inspectionStatus thread { pinned }')).toEqual({
      inspectionStatus: 'INSPECTED',
      thread: { pinned: false },
    });
    expect(await ours.measure(['user:postCountLastHour', 'user:warningPoints'], harmless)).toEqual({
      'user:postCountLastHour': 1,
      'user:warningPoints': 0,
    });
  });

  test('posts that share a batch stay apart', async () => {
    const [ours, theirs] = [await beadle.newForum(), await beadle.newForum(punishAll)];

    const [own, other] = await Promise.all([ours.submit(harmless), theirs.submit(secret)]);

    expect([own.actions.length, other.actions.length]).toEqual([0, 4]);
    expect(
      JSON.stringify(
        await everythingSeenBy(ours, { post: '1', thread: '1', user: '1', inspection: other.id }),
      ),
    ).not.toContain('SECRET');
  });

  test("no mutation reaches another forum's things", async () => {
    const [ours, theirs] = [await beadle.newForum(), await beadle.newForum(punishAll)];
    await theirs.submit(secret);
    const [{ id: sanction }] = (await theirs.user('1', 'sanctions { id }')).sanctions;
    const { tokenId } = await theirs.withToken({ role: 'FORUM' });

    for (const mutation of [
      'reinspectPost(id: "1")',
      'submitPostEvent(id: "1", event: DELETE)',
      `liftSanction(id: "${sanction}")`,
      `revokeToken(id: "${tokenId}")`,
    ]) {
      expect(await ours.refusal(`mutation { ${mutation} { id } }`)).toMatchObject({
        message: expect.stringMatching(/^There is no /),
      });
    }
    expect(await ours.refusal(`{ tokens(forum: "${theirs.name}") { nodes { id } } }`)).toMatchObject({
      code: 'FORBIDDEN',
    });
    expect((await ours.ask('{ tokens { nodes { name } } }')).nodes).toEqual([{ name: 'first admin' }]);
  });

  test.each(['sse', 'ws'])(
    "a subscription over %s carries only its own forum's events, whatever its cursor",
    async (transport) => {
      const [ours, theirs] = [await beadle.newForum(), await beadle.newForum()];
      const [live, theirStream] = [
        await ours.subscribe(UPDATES, {}, transport),
        await theirs.subscribe(UPDATES),
      ];
      await theirs.submit(secret);
      const resumed = await ours.subscribe(
        UPDATES,
        { after: (await theirStream.take(1))[0].streamCursor },
        transport,
      );

      await ours.submit(harmless);

      for (const stream of [live, resumed])
        expect((await stream.take(3)).map(({ data }) => data.content)).toEqual(Array(3).fill('harmless'));
    },
  );
});

describe('a moderator of some boards', () => {
  const author = { id: 'ann', email: 'SECRET@a.example' };
  const hidden = post('SECRET-post', 'SECRET text', {
    boardId: 'SECRET-board',
    threadId: 'SECRET-thread',
    startsThread: true,
    title: 'SECRET',
    author,
  });
  const shown = post('shown', 'harmless', { boardId: 'mine', threadId: 'open', startsThread: true, author });

  async function setUp() {
    const forum = await beadle.newForum(punishAll);
    return { forum, moderator: await forum.withToken({ role: 'MODERATOR', boardIds: ['mine'] }) };
  }

  test("sees no other board's data, by query or nested field", async () => {
    const { forum, moderator } = await setUp();
    const [secret, , own] = await forum.submitAll([
      hidden,
      post('SECRET-boardless', 'SECRET', { author }),
      shown,
    ]);
    const theirs = { post: hidden.id, thread: hidden.threadId, user: 'ann', inspection: secret.id };
    const ours = { post: 'shown', thread: 'open', user: 'ann', inspection: own.id };

    expect(await everythingSeenBy(moderator, theirs)).toMatchObject({
      post: null,
      posts: [null],
      thread: null,
      inspection: null,
    });
    const seen = await everythingSeenBy(moderator, ours);
    expect(JSON.stringify(seen)).not.toContain('SECRET');
    expect(seen.user).toMatchObject({
      posts: { nodes: [{ id: 'shown' }] },
      warnings: [{ post: { id: 'shown' } }],
      sanctions: [{}],
    });
    expect(
      await moderator.ask('{ inspections(filter: { boardIds: ["SECRET-board"] }) { nodes { id } } }'),
    ).toEqual({ nodes: [] });

    const ofAllBoards = await forum.withToken({ role: 'MODERATOR' });
    expect((await everythingSeenBy(ofAllBoards, theirs)).user.warnings).toHaveLength(3);
  });

  test('cannot act outside those boards', async () => {
    const { forum, moderator } = await setUp();
    await forum.submitAll([hidden, shown]);
    const { sanctions } = await forum.user('ann', 'sanctions { id post { id } }');
    const lift = (postId) =>
      `mutation { liftSanction(id: "${sanctions.find((each) => each.post.id === postId).id}") { active } }`;

    expect(await moderator.refusal(`mutation { reinspectPost(id: "${hidden.id}") { id } }`)).toMatchObject({
      code: 'BAD_USER_INPUT',
    });
    expect(await moderator.refusal(lift(hidden.id))).toMatchObject({ code: 'BAD_USER_INPUT' });
    expect(await moderator.reinspect('shown')).toMatchObject({ status: 'COMPLETED' });
    expect(await moderator.ask(lift('shown'))).toEqual({ active: false });
  });

  test.each(['sse', 'ws'])('hears over %s only of those boards, whatever the filter', async (transport) => {
    const { forum, moderator } = await setUp();
    const streams = [
      await moderator.subscribe(UPDATES, {}, transport),
      await moderator.subscribe(UPDATES, { filter: { boardIds: ['SECRET-board', 'mine'] } }, transport),
    ];

    await forum.submit(hidden);
    await forum.submit(shown);

    for (const stream of streams)
      expect((await stream.take(3)).map(({ entityId }) => entityId)).toEqual(Array(3).fill('shown'));
  });

  test('gains and loses a post, with its history, when it is moved', async () => {
    const { forum, moderator } = await setUp();
    const history = async () =>
      (await moderator.ask('{ inspections { nodes { event } } }')).nodes.map(({ event }) => event);
    await forum.submit({ ...shown, boardId: 'other' });
    expect(await history()).toEqual([]);

    await forum.submit(shown);
    expect(await history()).toEqual(['move', 'insert']);

    await forum.submit({ ...shown, boardId: 'other' });
    expect(await history()).toEqual([]);
    expect(await moderator.ask(contract.Post, { id: 'shown' })).toBeNull();
  });

  test('cannot follow an old warning to a post that has moved away', async () => {
    const { forum, moderator } = await setUp();
    await forum.submitAll([shown, { ...shown, boardId: 'other', content: 'SECRET' }]);

    const { data, errors } = await moderator.send('{ user(id: "ann") { warnings { post { content } } } }');

    expect(data).toEqual({ user: { warnings: [{ post: null }] } });
    expect(errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
  });

  test('learns nothing of a thread that has moved on from a post left behind', async () => {
    const { forum, moderator } = await setUp();
    await forum.submitAll([
      { ...shown, threadId: 'both', startsThread: false },
      { ...hidden, threadId: 'both' },
    ]);

    const { thread } = await moderator.post('shown', `thread { ${THREAD} }`);

    expect(thread).toMatchObject({ id: 'both', title: null, posts: { nodes: [{ id: 'shown' }] } });
    expect(JSON.stringify(thread)).not.toContain('SECRET');
  });
});
