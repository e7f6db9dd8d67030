import { useBeadle } from '../support/beadle';
import {
  allPages,
  appeal,
  ended,
  idsInQueue,
  moderatorOf,
  report,
  review,
  undo,
} from '../support/moderation';
import { erase, exportOf, startErasing, tablesWith } from '../support/privacy';
import { onWord, post, times } from '../support/stories';

const beadle = useBeadle({ BEADLE_PLUGINS: 'beadle/examples/private-messages' });
const PAGE = 'pageInfo { hasNextPage endCursor }';

const auditOf = (client, filter = {}) =>
  allPages(
    client,
    `query ($filter: AuditFilter, $after: String) { auditLog(filter: $filter, first: 3, after: $after) {
    nodes { action summary actor { name } conditionals userId subjectId details } ${PAGE} } }`,
    { filter },
  );

describe('the audit log', () => {
  let forum, ann;
  beforeAll(async () => {
    forum = await beadle.newForum({ post: [onWord('bad', ['unapprove', 'user:warn'])] });
    ann = await moderatorOf(forum, 'ann', ['a']);
    const { id: inspectionId } = await forum.submit(post('1', 'bad', { boardId: 'a' }));
    await undo(ann, { inspectionId, actionIndex: 1 });
    await review(ann, '1', 'SPAM', { sanction: { action: 'BAN', expires: '1d', reason: 'Adverts' } });
    const [{ id }] = (await ann.user('author-of-1', 'sanctions { id }')).sanctions;
    await ann.ask(`mutation { liftSanction(id: "${id}") { id } }`);
    await forum.submit(post('2', 'hello', { boardId: 'b' }));
    await forum.decide('2', 'DELETE');
    await forum.ask('mutation { updateLogSettings(input: { retentionDays: 30 }) { retentionDays } }');
  });

  test('tells in order what people and rules did, in every service', async () => {
    const told = (await auditOf(forum))
      .toReversed()
      .map(({ actor, conditionals, summary }) => `${actor?.name ?? conditionals}: ${summary}`);

    expect(told.slice(told.indexOf('first admin: Published version 1 of the ruleset') + 1)).toEqual([
      expect.stringMatching(/^first admin: .*token/),
      'bad: Applied unapprove',
      'bad: Applied user:warn',
      'ann: Undid user:warn',
      'ann: Marked the post as spam',
      'ann: Applied user:ban',
      "ann: Lifted the user's ban",
      'first admin: Removed the post on the forum',
      'first admin: Changed what the log keeps',
    ]);
  });

  test("can be narrowed, and is limited to the viewer's forum, boards and role", async () => {
    const actions = async (client, filter) => (await auditOf(client, filter)).map(({ action }) => action);

    expect(await actions(forum, { byPeople: false })).toEqual(['user:warn', 'unapprove']);
    expect(await actions(forum, { actorId: ann.tokenId, conditional: 'bad' })).toEqual(['undo']);
    expect(await actions(forum, { userId: 'author-of-2' })).toEqual(['submitPostEvent']);
    expect(await actions(forum, { until: '2020-01-01T00:00:00Z' })).toEqual([]);
    expect(await actions(ann)).toEqual([
      'liftSanction',
      'user:ban',
      'decidePosts',
      'undo',
      'user:warn',
      'unapprove',
    ]);
    expect(await actions(await moderatorOf(forum, 'bob'))).not.toContain('updateLogSettings');
    expect(await actions(await beadle.newForum(), { userId: 'author-of-1' })).toEqual([]);
  });

  test.each([
    "UPDATE beadle_post.audit_entry SET summary = 'Nothing'",
    'UPDATE beadle_post.audit_entry SET actor = NULL, user_id = NULL',
    'DELETE FROM beadle_inspection.audit_entry',
    'TRUNCATE beadle_user.audit_entry',
  ])('refuses %s', (statement) => expect(beadle.sql(statement)).rejects.toThrow('append-only'));
});

describe("a user's data", () => {
  /** Leaves the mark, which is also the user's id, in every place that a user can reach. */
  async function forumKnowing(mark) {
    const warning = { action: 'user:warn', with: { reason: '{user:name} wrote {text:content}' } };
    const forum = await beadle.newForum({
      post: [onWord('bad', ['unapprove', 'report', warning]), onWord('vile', ['prevent'])],
      user: [
        {
          name: 'Known',
          rules: [{ all: [['user:name', 'contains', 'name']] }],
          onGain: [{ action: 'flag', with: { reason: '{user:bio}' } }],
        },
      ],
      message: [onWord('bad', ['withhold'], { name: 'message' })],
    });
    const author = {
      id: mark,
      name: `${mark} name`,
      email: `${mark}@mail.example`,
      bio: `${mark} bio`,
      groups: [`${mark} group`],
    };
    await forum.submitUser(author, 'register');
    await forum.submit(
      post('own', `${mark} bad`, {
        author,
        threadId: 't',
        title: `${mark} title`,
        startsThread: true,
        ip: '192.0.2.7',
      }),
    );
    await forum.submit(post('own', `${mark} bad edit`, { author }));
    for (const writer of [{ id: 'guest' }, author])
      await forum.submit(post('adopted', `${mark} as a guest`, { author: writer }));
    await forum.submit(post('reply', 'hello', { threadId: 't', thread: { authorId: mark } }));
    await forum.ask('mutation ($input: PostInput!) { screenPost(input: $input) { verdict } }', {
      input: { content: `${mark} vile`, author },
    });
    await forum.ask(
      'mutation ($input: MessageInput!) { submitMessage(input: $input) { inspection { id } } }',
      {
        input: { id: 'm', content: `${mark} bad`, author, recipientIds: ['r'] },
      },
    );
    await report(forum, 'reply', mark, `${mark} reason`);
    await report(forum, 'own', 'informant');
    await appeal(forum, 'own', `${mark} appeal`);
    await review(forum, 'own', 'HOLD', {
      note: `${mark} note`,
      sanction: { action: 'WARN', reason: `${mark} told` },
    });
    await forum.ask(`mutation { addUserNote(id: "${mark}", text: "${mark} user note") { id } }`);
    await undo(forum, { conditional: 'bad', since: '2020-01-01T00:00:00Z' });
    const draft = JSON.stringify(JSON.stringify({ user: [{ name: 'New', onGain: ['flag'] }] }));
    await ended(
      forum,
      'recalculation',
      await forum.ask(`mutation { recalculate(dryRun: true, ruleset: ${draft}) { id } }`),
      'id',
    );
    return forum;
  }

  test("is exported from every service, with nobody else's", async () => {
    const forum = await forumKnowing('exported');
    const records = await exportOf(forum, 'exported');
    const text = JSON.stringify(records);

    for (const part of [
      'name',
      'bio',
      'group',
      'title',
      'bad edit',
      'vile',
      'reason',
      'appeal',
      'note',
      'told',
      'user note',
    ])
      expect(text).toContain(`exported ${part}`);
    expect(text).toMatch(/exported@mail.example/);
    expect(text).toContain('192.0.2.7');
    expect(text).not.toMatch(/informant|hello/);
    expect(new Set(records.map(({ service }) => service))).toEqual(
      new Set(['inspection', 'message', 'post', 'records', 'thread', 'user']),
    );
    expect(records.filter(({ kind }) => kind === 'post revision').map(({ data }) => data.number)).toEqual([
      1, 1, 2,
    ]);
    expect(await exportOf(await beadle.newForum(), 'exported')).toEqual([]);
    expect(
      await (await moderatorOf(forum, 'ann')).refusal('{ exportUser(id: "exported") { nodes { kind } } }'),
    ).toMatchObject({ code: 'FORBIDDEN' });
    expect(
      (await forum.refusal('{ exportUser(id: "exported", after: "x") { nodes { kind } } }')).message,
    ).toMatch(/not a cursor/);
  });

  test("is erased from every table, and others' data stays", async () => {
    const forum = await forumKnowing('forgotten');
    await exportOf(forum, 'forgotten');
    const entries = (await auditOf(forum)).length;
    expect((await tablesWith(beadle, 'forgotten')).length).toBeGreaterThan(18);

    expect(await erase(forum, 'forgotten')).toEqual({
      status: 'COMPLETED',
      error: null,
      skippedServices: [],
    });

    expect(await tablesWith(beadle, 'forgotten')).toEqual([]);
    expect(await auditOf(forum)).toHaveLength(entries + 1);
    expect(await idsInQueue(forum)).toEqual(['reply']);
    expect(
      await forum.post(
        'reply',
        'content thread { title author { id } } reports { byRule reporter { id } reason }',
      ),
    ).toEqual({
      content: 'hello',
      thread: { title: null, author: null },
      reports: [{ byRule: false, reporter: null, reason: null }],
    });
    expect((await forum.ask('{ conditionalStatistics(names: ["bad"]) { hits } }'))[0].hits).toBe(0);
  });

  test('is erased in one forum only, however much there is', async () => {
    const [forum, other] = [await beadle.newForum({}), await beadle.newForum({})];
    await forum.submitAll(times(600, (index) => post(String(index), 'prolific', { author: { id: 'x' } })));
    await other.submit(post('1', 'kept', { author: { id: 'x' } }));

    await erase(forum, 'x');

    expect(await tablesWith(beadle, 'prolific')).toEqual([]);
    expect(await other.post('1', 'content inspections { nodes { id } }')).toMatchObject({
      content: 'kept',
      inspections: { nodes: [{}] },
    });
  });

  test('is erased also from an inspection that was under way', async () => {
    const forum = await beadle.newForum({ post: [onWord('bad', ['thread:lock', 'user:warn'])] });
    const lock = await beadle.lock('beadle_thread.effect');
    await forum.ask(
      'mutation { submitPost(input: { id: "1", threadId: "t", content: "bad", author: { id: "hurried", name: "hurried" } }) { id } }',
    );
    await lock.untilSomeoneWaits();

    const erasure = await startErasing(forum, 'hurried');
    expect(erasure.status).toBe('RUNNING');
    await lock.release();

    await ended(forum, 'erasure', erasure, 'id');
    expect(await tablesWith(beadle, 'hurried')).toEqual([]);
  });
});
