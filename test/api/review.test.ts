import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import {
  allPages,
  appeal,
  decideOn,
  idsInQueue,
  moderatorOf,
  queueOf,
  read,
  report,
  review,
  visibilities,
} from '../support/moderation';
import { onWord, post, times } from '../support/stories';

const beadle = useBeadle();
const rules = {
  post: [onWord('hold', ['unapprove']), onWord('flag', ['report']), onWord('remove', ['softDelete'])],
};
const ATTENTION = 'total held ruleReported memberReported appealed boards { boardId total }';

const claim = (client, id) =>
  client.ask('mutation ($id: ID!) { claimPost(id: $id) { claim { mine moderator { name } } } }', { id });

async function forumWith(...posts) {
  const forum = await beadle.newForum(rules);
  for (const each of posts) await forum.submit(each);
  return { forum, ann: await moderatorOf(forum, 'ann'), bob: await moderatorOf(forum, 'bob') };
}

describe('the queue', () => {
  test('holds each post once, with visible ones first, then the most reported, then the longest waiting', async () => {
    const { forum, ann } = await forumWith(
      post('removed', 'remove flag'),
      post('held first', 'hold'),
      post('held later', 'hold'),
      post('appealed', 'remove'),
      post('flagged', 'flag'),
      post('much reported', 'flag', { threadId: 't', title: 'A title', startsThread: true }),
      post('fine', 'hello'),
      post('gone', 'remove'),
    );
    await report(forum, 'much reported', 'm1', 'rude');
    await report(forum, 'much reported', 'm2');
    await appeal(forum, 'appealed', 'It was a joke');

    expect(await queueOf(ann, 'id reasons urgency')).toEqual([
      { id: 'much reported', reasons: ['RULE_REPORT', 'MEMBER_REPORT'], urgency: 'HIGH' },
      { id: 'flagged', reasons: ['RULE_REPORT'], urgency: 'HIGH' },
      { id: 'appealed', reasons: ['APPEAL'], urgency: 'NORMAL' },
      { id: 'held first', reasons: ['HELD'], urgency: 'NORMAL' },
      { id: 'held later', reasons: ['HELD'], urgency: 'NORMAL' },
      { id: 'removed', reasons: ['RULE_REPORT'], urgency: 'LOW' },
    ]);
    const [first, , third] = await queueOf(
      ann,
      'conditionals post { thread { title } appeal { reason open } author { posts { nodes { id } } } }',
    );
    expect(first).toMatchObject({
      conditionals: ['flag'],
      post: { thread: { title: 'A title' }, author: { posts: { nodes: [{ id: 'much reported' }] } } },
    });
    expect(third.post.appeal).toEqual({ reason: 'It was a joke', open: true });

    const paged = await allPages(
      ann,
      'query ($after: String) { reviewQueue(first: 2, after: $after) { nodes { id } pageInfo { hasNextPage endCursor } } }',
    );
    expect(paged).toEqual(await queueOf(ann));
  });

  test('can be narrowed', async () => {
    const { ann, bob } = await forumWith(
      post('1', 'hold', { boardId: 'a', threadId: 't' }),
      post('2', 'flag', { boardId: 'b' }),
    );
    await claim(bob, '2');

    for (const filter of [
      { reasons: ['HELD'] },
      { urgencies: ['NORMAL'] },
      { boardIds: ['a'] },
      { authorId: 'author-of-1' },
      { threadId: 't' },
      { conditional: 'hold' },
      { claimedByOthers: false },
    ])
      expect([filter, await idsInQueue(ann, filter)]).toEqual([filter, ['1']]);
    expect(await idsInQueue(bob, { claimedByOthers: false })).toEqual(['2', '1']);
  });

  test("follows the forum's own decisions, and a move to another board", async () => {
    const { forum } = await forumWith(
      post('1', 'hold', { boardId: 'a' }),
      post('2', 'hold', { boardId: 'a' }),
      post('3', 'hello', { boardId: 'a' }),
    );
    const local = await moderatorOf(forum, 'local', ['a']);

    await forum.decide('1', 'APPROVE');
    await forum.submit(post('2', 'hold', { boardId: 'b' }));
    await forum.decide('3', 'UNAPPROVE');

    expect(await idsInQueue(local)).toEqual(['3']);
    expect(await idsInQueue(forum)).toEqual(['2', '3']);
  });

  test('shows nothing of another forum or board, and nothing to the forum’s own token', async () => {
    const { forum } = await forumWith(post('1', 'hold', { boardId: 'a' }));
    const posts = await read(forum, '1');
    await forum.ask('mutation { addPostNote(id: "1", text: "for moderators") { id } }');

    for (const outsider of [await beadle.newForum(), await moderatorOf(forum, 'far', ['b'])]) {
      expect(await queueOf(outsider)).toEqual([]);
      expect(await outsider.ask('{ attention { total boards { boardId } } }')).toEqual({
        total: 0,
        boards: [],
      });
      expect(await claim(outsider, '1')).toBeNull();
      expect(await decideOn(outsider, posts, 'REMOVE')).toMatchObject([
        { refusal: { reason: 'NOT_FOUND' }, post: null },
      ]);
      expect((await outsider.refusal('mutation { addPostNote(id: "1", text: "x") { id } }')).message).toMatch(
        /^There is no post/,
      );
    }
    const software = await forum.withToken({ role: 'FORUM' });
    expect(await software.post('1', 'notes { id } review { id }')).toEqual({ notes: [], review: null });
    expect(await software.refusal('{ reviewQueue { nodes { id } } }')).toMatchObject({ code: 'FORBIDDEN' });
  });
});

describe('reports and appeals', () => {
  test('three reports hide a post, and approval protects it until it is edited', async () => {
    const { forum, ann } = await forumWith(post('1', 'hello'));
    await report(forum, '1', 'm1');
    await report(forum, '1', 'm2');
    expect(await visibilities(forum, ['1'])).toEqual(['VISIBLE']);
    await report(forum, '1', 'm3');
    expect(await queueOf(ann, 'reasons conditionals')).toEqual([
      { reasons: ['HELD', 'MEMBER_REPORT'], conditionals: ['Several members reported it'] },
    ]);

    await review(ann, '1', 'APPROVE');
    for (const member of ['m4', 'm5', 'm6']) expect(await report(forum, '1', member)).toBeNull();
    expect([await visibilities(forum, ['1']), await idsInQueue(ann)]).toEqual([['VISIBLE'], []]);

    await forum.submit(post('1', 'hello again'));
    for (const member of ['m4', 'm5', 'm6']) await report(forum, '1', member);
    expect(await visibilities(forum, ['1'])).toEqual(['UNAPPROVED']);
  });

  test.each([
    [1, 'UNAPPROVED'],
    [5, 'VISIBLE'],
    [null, 'VISIBLE'],
  ])('with reportsToHide at %s, four reports leave a post %s', async (reportsToHide, visibility) => {
    const forum = await beadle.newForum({ $settings: { reportsToHide } });
    await forum.submit(post('1', 'hello'));
    for (const member of ['m1', 'm2', 'm3', 'm4']) await report(forum, '1', member);

    expect(await visibilities(forum, ['1'])).toEqual([visibility]);
  });

  test('an author appeals once for each text, and only for a hidden post', async () => {
    const { forum, ann } = await forumWith(post('1', 'remove'), post('2', 'hello'));

    expect(await appeal(forum, '1')).toEqual({ inspection: { event: 'appeal' } });
    await review(ann, '1', 'REMOVE');
    expect(await appeal(forum, '1')).toBeNull();
    expect([await idsInQueue(ann), await ann.post('1', 'appeal { open }')]).toEqual([
      [],
      { appeal: { open: false } },
    ]);

    await forum.submit(post('1', 'sorry'));
    await appeal(forum, '1');
    expect(await idsInQueue(ann)).toEqual(['1']);
    expect((await forum.refusal('mutation { appealPost(id: "2") { id } }')).message).toMatch(
      /nothing to appeal/,
    );
  });
});

describe('deciding', () => {
  test.each([
    ['APPROVE', 'VISIBLE', 'approve', []],
    ['HOLD', 'UNAPPROVED', 'unapprove', ['1']],
    ['REMOVE', 'DELETED', 'delete', []],
    ['SPAM', 'DELETED', 'delete', []],
  ])('%s leaves a post %s, and is logged with who decided', async (decision, visibility, event, queue) => {
    const { ann } = await forumWith(post('1', 'hold flag'));

    expect(await review(ann, '1', decision, { note: 'Seen it' })).toMatchObject({
      refusal: null,
      post: { visibility },
      submission: { inspection: { event, decision, actor: { name: 'ann' } } },
    });
    expect(await idsInQueue(ann)).toEqual(queue);
    expect(
      await ann.post('1', 'lastDecision { decision onForum actor { name } } notes { text author { name } }'),
    ).toEqual({
      lastDecision: { decision, onForum: false, actor: { name: 'ann' } },
      notes: [{ text: 'Seen it', author: { name: 'ann' } }],
    });
  });

  test('of moderators who decide at the same moment one wins, and the others are told who', async () => {
    const { forum } = await forumWith(post('1', 'hold'));
    const moderators = await Promise.all(times(6, (index) => moderatorOf(forum, `mod${index}`)));
    const seen = await read(forum, '1');

    const results = (
      await Promise.all(
        moderators.map((each) => decideOn(each, seen, 'REMOVE', { sanction: { action: 'WARN' } })),
      )
    ).flat();

    const winner = results.findIndex(({ refusal }) => !refusal);
    expect(results.filter(({ refusal }) => refusal).map(({ refusal }) => refusal)).toEqual(
      Array(5).fill({ reason: 'ALREADY_DECIDED', message: `mod${winner} has already removed the post.` }),
    );
    expect((await forum.user('author-of-1', 'warnings { id }')).warnings).toHaveLength(1);
  });

  test('in bulk, what has been edited, decided or claimed since is refused, and the rest goes ahead', async () => {
    const ids = ['edited', 'decided', 'claimed', 'untouched'];
    const { forum, ann, bob } = await forumWith(...ids.map((id) => post(id, 'hold')));
    const seen = await read(ann, ...ids);
    await forum.submit(post('edited', 'hold, and now buy my pills'));
    await forum.decide('decided', 'DELETE');
    await claim(bob, 'claimed');

    expect((await decideOn(ann, seen, 'APPROVE', { note: 'ok' })).map(({ refusal }) => refusal)).toEqual([
      { reason: 'TEXT_CHANGED', message: expect.stringContaining('edited since you read it') },
      { reason: 'ALREADY_DECIDED', message: 'A moderator on the forum has already removed the post.' },
      { reason: 'CLAIMED', message: expect.stringContaining('bob is reviewing') },
      null,
    ]);
    expect(await visibilities(ann, ids)).toEqual(['UNAPPROVED', 'DELETED', 'UNAPPROVED', 'VISIBLE']);
    expect(await ann.post('edited', 'notes { id }')).toEqual({ notes: [] });
  });

  test('a sanction reaches each author once, in an unmonitored board too, and criteria hear of it', async () => {
    const forum = await beadle.newForum({
      $settings: { monitoredBoards: ['elsewhere'] },
      user: [{ name: 'Warned', rules: [{ all: [['user:warningPoints', '>=', 5]] }], onGain: ['suspend'] }],
    });
    for (const [id, author] of [
      ['1', 'x'],
      ['2', 'x'],
      ['3', 'y'],
    ])
      await forum.submit(post(id, 'hello', { boardId: 'a', author: { id: author } }));
    const ann = await moderatorOf(forum, 'ann', ['a']);

    await decideOn(ann, await read(ann, '1', '2', '3'), 'SPAM', {
      sanction: { action: 'WARN', points: 5, expires: '30d', reason: 'No adverts' },
    });

    for (const [author, id] of [
      ['x', '1'],
      ['y', '3'],
    ]) {
      expect(
        await ann.user(author, 'suspended warnings { points reason expiresAt actor { name } post { id } }'),
      ).toEqual({
        suspended: true,
        warnings: [
          {
            points: 5,
            reason: 'No adverts',
            expiresAt: expect.any(String),
            actor: { name: 'ann' },
            post: { id },
          },
        ],
      });
    }
  });

  test('an appeal is not closed by someone who has not seen it', async () => {
    const { forum, ann } = await forumWith(post('1', 'hold'));
    const seen = await read(ann, '1');
    await appeal(forum, '1');

    expect(await decideOn(ann, seen, 'REMOVE')).toMatchObject([{ refusal: { reason: 'APPEALED' } }]);
  });

  test('no rule removes a text that a moderator is holding, and no report reopens one that they removed', async () => {
    const forum = await beadle.newForum({ post: [onWord('bad', ['softDelete'], { events: ['report'] })] });
    await forum.submit(post('1', 'bad'));
    await report(forum, '1', 'm1');
    await review(forum, '1', 'HOLD');

    expect((await report(forum, '1', 'm2')).inspection.actions).toMatchObject([
      { state: 'SKIPPED', note: 'A moderator is holding the post for review.' },
    ]);
    await review(forum, '1', 'REMOVE');
    expect([await report(forum, '1', 'm1'), await idsInQueue(forum)]).toEqual([null, []]);
  });

  test("no rule ends a moderator's suspension", async () => {
    const forum = await beadle.newForum({
      user: [{ events: ['login'], rules: [{ all: [['core:1', '=', 1]] }], actions: ['unsuspend'] }],
    });
    await forum.submitUser({ id: 'x' }, 'register');
    const ann = await moderatorOf(forum, 'ann');
    await ann.ask(
      'mutation { sanctionUser(id: "x", sanction: { action: SUSPEND, expires: "never" }) { inspection { id } } }',
    );

    expect((await forum.submitUser({ id: 'x' }, 'login')).actions).toEqual([
      {
        name: 'unsuspend',
        state: 'SKIPPED',
        note: 'It would end the suspend by ann, which outranks a rule.',
      },
    ]);
    expect(await forum.user('x', 'suspended')).toEqual({ suspended: true });
  });

  test.each([
    [
      'decidePosts(posts: [{ id: "1", reviewVersion: "new" }], decision: APPROVE) { postId }',
      /reviewVersion is not one that a post can have/,
    ],
    [
      'decidePosts(posts: [], decision: SPAM, sanction: { action: BAN, expires: "soon" }) { postId }',
      /sanction.expires must be a number and a unit/,
    ],
    [
      'decidePosts(posts: [], decision: SPAM, sanction: { action: BAN, expires: "1d", points: 2 }) { postId }',
      /only for a warning/,
    ],
    [
      'decidePosts(posts: [], decision: SPAM, sanction: { action: WARN, points: -2 }) { postId }',
      /points must be from 0/,
    ],
    [
      'decidePosts(posts: [], decision: SPAM, sanction: { action: BAN }) { postId }',
      /sanction.expires must be/,
    ],
    ['addPostNote(id: "1", text: " ") { id }', /text must not be empty/],
    ['sanctionUser(id: "nobody", sanction: { action: BAN, expires: "1d" }) { id }', /There is no user/],
    ['addUserNote(id: "nobody", text: "x") { id }', /There is no user/],
  ])('%s is refused with its cause', async (mutation, message) => {
    expect(await beadle.operator.refusal(`mutation { ${mutation} }`)).toEqual({
      code: 'BAD_USER_INPUT',
      message: expect.stringMatching(message),
    });
  });

  test('a moderator of some boards can write a note on a user, but sanction them only for a post', async () => {
    const { forum, ann } = await forumWith(post('1', 'hello'));
    const local = await moderatorOf(forum, 'local', ['a']);

    await local.ask('mutation { addUserNote(id: "author-of-1", text: "Watch them") { id } }');

    expect(await ann.user('author-of-1', 'notes { text author { name } }')).toEqual({
      notes: [{ text: 'Watch them', author: { name: 'local' } }],
    });
    expect(
      await local.refusal(
        'mutation { sanctionUser(id: "author-of-1", sanction: { action: BAN, expires: "1d" }) { id } }',
      ),
    ).toMatchObject({ code: 'FORBIDDEN' });
  });
});

describe('a claim', () => {
  test('goes to one of two who ask at once, and lapses by itself', async () => {
    const { ann, bob } = await forumWith(post('contested', 'hold'));

    const answers = await Promise.all(
      [ann, bob].map((each) => each.send('mutation { claimPost(id: "contested") { id } }')),
    );
    expect(answers.flatMap(({ errors = [] }) => errors)).toMatchObject([
      { extensions: { code: 'CONFLICT', reason: 'CLAIMED' } },
    ]);

    await beadle.sql("UPDATE beadle_post.review SET claimed_until = now() WHERE id = 'contested'");
    const loser = answers[0].errors ? ann : bob;
    expect(await queueOf(loser, 'claim { mine }')).toEqual([{ claim: null }]);
    expect(await review(loser, 'contested', 'APPROVE')).toMatchObject({ refusal: null });
  });

  test('outlasts a new report, and is released by its holder or forced by an admin', async () => {
    const { forum, ann, bob } = await forumWith(post('1', 'hold'));
    const release = (client, force = false) =>
      client.send('mutation ($force: Boolean) { releasePost(id: "1", force: $force) { claim { mine } } }', {
        force,
      });
    await claim(ann, '1');
    await report(forum, '1', 'm1');

    expect((await release(bob)).data.releasePost).toEqual({ claim: { mine: false } });
    expect((await release(bob, true)).errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
    expect((await release(ann)).data.releasePost).toEqual({ claim: null });
    expect(await claim(bob, '1')).toEqual({ claim: { mine: true, moderator: { name: 'bob' } } });
    expect((await release(forum, true)).data.releasePost).toEqual({ claim: null });
  });
});

test.each(['sse', 'ws'])(
  "the count of what needs attention is live over %s, and limited to the viewer's boards",
  async (transport) => {
    const { forum, ann } = await forumWith(post('1', 'hold flag', { boardId: 'a' }));
    const local = await moderatorOf(forum, 'local', ['a']);
    const stream = await local.subscribe(`subscription { attentionUpdated { ${ATTENTION} } }`, {}, transport);
    const one = {
      total: 1,
      held: 1,
      ruleReported: 1,
      memberReported: 0,
      appealed: 0,
      boards: [{ boardId: 'a', total: 1 }],
    };
    expect(await stream.take(1)).toEqual([one]);

    await forum.submit(post('2', 'hold', { boardId: 'b' }));
    await claim(ann, '1');
    expect(await stream.take(2)).toEqual([one, one]);

    await review(ann, '1', 'APPROVE');
    await eventually(() => expect(stream.events.at(-1)).toMatchObject({ total: 0, boards: [] }));
    expect(await ann.ask('{ attention { total } }')).toEqual({ total: 1 });
  },
);
