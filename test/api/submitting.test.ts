import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { ALWAYS, contract, HAS_LINK, LINK, minutesAgo, post, times, when } from '../support/stories';

const beadle = useBeadle();
const noLinks = { post: [when(HAS_LINK, ['softDelete', 'user:warn'], { name: 'No links' })] };

test('a post with a link is removed and its author warned by the time the forum gets its answer', async () => {
  const forum = await beadle.newForum(noLinks);
  const input = post('1', LINK, {
    threadId: 't',
    boardId: 'b',
    author: { id: 'u', groups: ['new'], emailConfirmed: true },
  });

  const { id, inspection } = await forum.ask(contract.SubmitPost, { input });

  expect(inspection).toEqual({
    id,
    status: 'COMPLETED',
    verdict: 'REMOVE',
    actions: [
      { name: 'softDelete', state: 'APPLIED' },
      { name: 'user:warn', state: 'APPLIED' },
    ],
  });
  const warnings = [{ id: expect.any(String) }];
  expect(await forum.ask(contract.Post, { id: '1' })).toEqual({
    id: '1',
    content: LINK,
    visibility: 'DELETED',
    inspectionStatus: 'ACTIONS_TAKEN',
    thread: { id: 't', locked: false, pinned: false },
    author: { id: 'u', groups: ['new'], warnings },
    inspections: { nodes: [{ id, event: 'insert', status: 'COMPLETED', verdict: 'REMOVE' }] },
  });
  expect(await forum.ask(contract.User, { id: 'u' })).toEqual({
    id: 'u',
    groups: ['new'],
    suspended: false,
    emailConfirmed: true,
    warnings,
  });
});

test('a batch is readable at once and inspected in the background', async () => {
  const forum = await beadle.newForum(noLinks);
  await forum.ask(contract.SubmitPosts, { inputs: [post('1', 'hello'), post('2', LINK)] });

  expect(await forum.ask(contract.Post, { id: '1' })).toMatchObject({
    content: 'hello',
    thread: null,
    author: { id: 'author-of-1' },
  });
  await eventually(async () =>
    expect(await forum.ask('{ posts(ids: ["2", "unknown", "1"]) { inspectionStatus } }')).toEqual([
      { inspectionStatus: 'ACTIONS_TAKEN' },
      null,
      { inspectionStatus: 'INSPECTED' },
    ]),
  );
});

test('changed text is an update that keeps the old revision and whatever was left out', async () => {
  const forum = await beadle.newForum({ post: [when(['Δcore:mycodeLinkCount', '>=', '1'], ['report'])] });
  await forum.submit(post('1', 'hello', { title: 'Hi', boardId: 'b', format: 'MARKDOWN' }));

  const edit = await forum.submit(post('1', `hello, ${LINK}`), 'revision data previousData');

  expect(edit).toMatchObject({
    event: 'update',
    revision: 2,
    actions: [{ name: 'report' }],
    previousData: { content: 'hello' },
  });
  expect(
    await forum.post('1', 'title boardId format revisions { nodes { number content editedAt } }'),
  ).toEqual({
    title: 'Hi',
    boardId: 'b',
    format: 'MARKDOWN',
    revisions: {
      nodes: [
        { number: 2, content: `hello, ${LINK}`, editedAt: expect.any(String) },
        { number: 1, content: 'hello', editedAt: null },
      ],
    },
  });
});

test('the same text again, or an edit older than the last, is no new event', async () => {
  const forum = await beadle.newForum(noLinks);
  const first = await forum.submit(post('1', LINK, { editedAt: minutesAgo(1) }));

  expect(await forum.submit(post('1', LINK, { attachments: [] }))).toEqual(first);
  expect(await forum.submit(post('1', 'old text', { editedAt: minutesAgo(5) }))).toEqual(first);
  expect(await forum.post('1', 'content revision author { warningPoints }')).toEqual({
    content: LINK,
    revision: 1,
    author: { warningPoints: 1 },
  });
});

test('a repeat still says how new the text is, and a null field of an attachment is no edit', async () => {
  const forum = await beadle.newForum();
  await forum.submit(post('1', 'A', { editedAt: minutesAgo(30), attachments: [{ name: 'a' }] }));
  await forum.submit(post('1', 'A', { editedAt: minutesAgo(10), attachments: [{ name: 'a', width: null }] }));
  await forum.submit(post('1', 'B', { editedAt: minutesAgo(20) }));

  expect(await forum.post('1', 'content revision')).toEqual({ content: 'A', revision: 1 });
});

test('each mutation of one request sees what those before it did', async () => {
  const forum = await beadle.newForum(noLinks);
  const submit = (content) => `submitPost(input: { id: "1", content: "${content}", author: { id: "u" } }) {
    inspection { subject { ... on Post { visibility author { warningPoints } } } } }`;

  const { data } = await forum.send(`mutation { a: ${submit('hello')} b: ${submit(LINK)} }`);

  expect([data.a, data.b].map(({ inspection }) => inspection.subject)).toEqual([
    { visibility: 'VISIBLE', author: { warningPoints: 0 } },
    { visibility: 'DELETED', author: { warningPoints: 1 } },
  ]);
});

test('editing an old reply does not move its thread back', async () => {
  const forum = await beadle.newForum();
  const place = (boardId) => ({ threadId: 't', boardId });
  await forum.submitAll([post('1', 'x', place('a')), post('2', 'x', place('a'))]);
  await forum.submit(post('1', 'x', place('b')));
  await forum.submit(post('2', 'edited'));

  expect(await forum.ask('{ thread(id: "t") { boardId } }')).toEqual({ boardId: 'b' });
});

describe('an idempotency key', () => {
  test('returns the first result, even when the repeats race or differ', async () => {
    const forum = await beadle.newForum(noLinks);
    const send = (content) => forum.ask(contract.SubmitPost, { input: post('1', content), key: 'k' });

    const racing = await Promise.all(times(8, () => send(LINK)));

    expect(await send('something else')).toEqual(racing[0]);
    expect(racing).toEqual(times(8, () => racing[0]));
    expect(await forum.post('1', 'content author { warningPoints }')).toEqual({
      content: LINK,
      author: { warningPoints: 1 },
    });
  });

  test('keeps a late retry from undoing an edit, also if it first came with known text', async () => {
    const forum = await beadle.newForum();
    await forum.submit(post('1', 'first'));
    const retry = () => forum.ask(contract.SubmitPost, { input: post('1', 'first'), key: 'k' });
    const receipt = await retry();
    await forum.submit(post('1', 'second'));

    expect(await retry()).toEqual(receipt);
    expect(await forum.post('1', 'content')).toEqual({ content: 'second' });
  });

  test('can be given for each post of a batch, and belongs to one forum', async () => {
    const [forum, other] = [await beadle.newForum(), await beadle.newForum()];
    const query =
      'mutation ($inputs: [PostInput!]!) { submitPosts(inputs: $inputs, idempotencyKeys: ["a", "b"]) { id repeated } }';
    const inputs = [post('1', 'first'), post('1', 'second')];
    const receipts = await forum.ask(query, { inputs });

    expect(await forum.ask(query, { inputs })).toEqual(receipts.map(({ id }) => ({ id, repeated: true })));
    expect(await forum.refusal(query, { inputs: [inputs[0]] })).toMatchObject({ code: 'BAD_USER_INPUT' });
    expect(await other.ask(query, { inputs })).toMatchObject([{ repeated: false }, { repeated: false }]);
  });
});

test("one post's edits are inspected in order, each against the one before", async () => {
  const forum = await beadle.newForum({ post: [when(['Δcore:mycodeLinkCount', '=', '1'], ['user:warn'])] });

  const inspections = await forum.submitAll(
    times(6, (n) => post('1', `${LINK} `.repeat(n + 1))),
    'revision finishedAt',
  );

  expect(inspections.map(({ revision, actions }) => [revision, actions.length])).toEqual(
    times(6, (n) => [n + 1, Math.min(n, 1)]),
  );
  const finished = inspections.map(({ finishedAt }) => finishedAt);
  expect(new Set(finished).size).toBe(6);
  expect(finished).toEqual(finished.toSorted());
});

test('NUL and lone surrogates are inspected and stored, wherever they stand', async () => {
  const odd = 'a\0b\uD800';
  const stored = 'a\uFFFDb\uFFFD';
  const forum = await beadle.newForum({
    $settings: { wordFilters: [{ pattern: 'darn*' }] },
    post: [
      when(['core:wordfilterCount', '=', '1'], [{ action: 'user:warn', with: { reason: odd } }], {
        name: odd,
      }),
    ],
  });
  const author = { id: odd, name: odd, groups: [odd] };
  const input = {
    id: odd,
    threadId: odd,
    boardId: odd,
    startsThread: true,
    title: odd,
    content: `darn${odd}`,
    author,
    attachments: [{ name: odd }],
  };

  const { inspection } = await forum.ask(contract.SubmitPost, { input, key: odd });

  expect(inspection).toMatchObject({ status: 'COMPLETED', actions: [{ state: 'APPLIED' }] });
  expect(await forum.post(odd, 'content thread { title } author { groups warnings { reason } }')).toEqual({
    content: `darn${stored}`,
    thread: { title: stored },
    author: { groups: [stored], warnings: [{ reason: stored }] },
  });
  expect(
    await forum.ask('query ($c: String) { inspections(filter: { conditional: $c }) { nodes { id } } }', {
      c: odd,
    }),
  ).toEqual({
    nodes: [{ id: inspection.id }],
  });
});

test('text that looks like SQL or a query parameter stays text', async () => {
  const forum = await beadle.newForum({ post: [when(ALWAYS, ['report', 'user:warn'])] });
  const text = `'); DROP TABLE post; -- :forumId $1 {"a",b} \\ NULL`;

  await forum.submit({
    id: text,
    threadId: text,
    boardId: text,
    content: text,
    author: { id: text, groups: [text] },
  });

  expect(await forum.post(text, 'content reports { open } author { groups posts { nodes { id } } }')).toEqual(
    {
      content: text,
      reports: [{ open: true }],
      author: { groups: [text], posts: { nodes: [{ id: text }] } },
    },
  );
});

test.each([
  [{ content: 'x', author: { id: 'u' } }, 'BAD_USER_INPUT', /inputs\[1\]\.id is required/],
  [post(' ', 'x'), 'BAD_USER_INPUT', /inputs\[1\]\.id must not be empty/],
  [
    post('2', 'x', { author: { id: 'u'.repeat(201) } }),
    'LIMIT_EXCEEDED',
    /author\.id has 201 characters; the limit is 200/,
  ],
  [post('2', 'x'.repeat(500_001)), 'LIMIT_EXCEEDED', /content has 500001 characters/],
  [post('2', 'x', { createdAt: 'yesterday' }), 'BAD_USER_INPUT', /createdAt.*2026-01-31T18:30:00Z/],
  [post('2', 'x', { createdAt: '0000-01-01T00:00:00Z' }), 'BAD_USER_INPUT', /DateTime/],
  [post('2', 'x', { format: 'RTF' }), 'BAD_USER_INPUT', /RTF/],
  [{ id: '2', content: 'x'.repeat(100_000) }, 'BAD_USER_INPUT', /^.{50,600}"author".{0,100}$/],
])(
  'a bad post is refused with its cause, and nothing of its batch is stored: %#',
  async (bad, code, message) => {
    const forum = await beadle.newForum();

    expect(await forum.refusal(contract.SubmitPosts, { inputs: [post('1', 'fine'), bad] })).toEqual({
      code,
      message: expect.stringMatching(message),
    });
    expect(await forum.post('1', 'id')).toBeNull();
  },
);

test('the largest batch is taken whole, an empty one is no error, and a larger one is refused', async () => {
  const forum = await beadle.newForum({ post: [{ ...noLinks.post[0], breaker: false }] });
  const inputs = times(1001, (n) => post(`${n}`, LINK));

  expect(await forum.submitAll([])).toEqual([]);
  expect(await forum.refusal(contract.SubmitPosts, { inputs })).toMatchObject({ code: 'LIMIT_EXCEEDED' });
  expect((await forum.submitAll(inputs.slice(1))).map(({ verdict }) => verdict)).toEqual(
    times(1000, () => 'REMOVE'),
  );
});

test('a thread and a user keep their revisions, and list their posts', async () => {
  const forum = await beadle.newForum();
  const first = { threadId: 't', boardId: 'b', startsThread: true };
  await forum.submit(
    post('1', 'x', { ...first, title: 'Old', author: { id: 'u', name: 'Ann', postCount: 1 } }),
  );
  await forum.submit(post('2', 'x', { threadId: 't', title: 'RE: Old', author: { id: 'u', postCount: 2 } }));
  await forum.submit(post('1', 'x', { title: 'New', author: { id: 'u', name: 'Anne' } }));

  expect(
    await forum.ask(
      '{ thread(id: "t") { title boardId author { name } revisions { nodes { title } } posts { nodes { id } } } }',
    ),
  ).toEqual({
    title: 'New',
    boardId: 'b',
    author: { name: 'Anne' },
    revisions: { nodes: [{ title: 'New' }, { title: 'Old' }] },
    posts: { nodes: [{ id: '2' }, { id: '1' }] },
  });
  expect(
    await forum.user(
      'u',
      'postCount revisions { nodes { number name } } posts(first: 1) { nodes { id } pageInfo { hasNextPage } }',
    ),
  ).toEqual({
    postCount: 2,
    revisions: {
      nodes: [
        { number: 2, name: 'Anne' },
        { number: 1, name: 'Ann' },
      ],
    },
    posts: { nodes: [{ id: '2' }], pageInfo: { hasNextPage: true } },
  });
});
