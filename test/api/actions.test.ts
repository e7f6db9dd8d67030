import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { ALWAYS, contract, HAS_LINK, LINK, post, when } from '../support/stories';

const beadle = useBeadle();
const byAnn = (id, content, more = {}) => post(id, content, { author: { id: 'ann' }, ...more });
const states = ({ actions }) => Object.fromEntries(actions.map(({ name, state }) => [name, state]));
const secondsLong = ({ createdAt, expiresAt }) =>
  expiresAt && (Date.parse(expiresAt) - Date.parse(createdAt)) / 1000;

test('the verdict and the visibility are those of the strongest action, whatever the order', async () => {
  const forum = await beadle.newForum({
    post: [when(HAS_LINK, ['softDelete']), when(ALWAYS, ['unapprove', 'report'])],
  });

  expect(await forum.submit(post('1', LINK))).toMatchObject({ verdict: 'REMOVE' });
  expect(await forum.submit(post('2', 'hello'))).toMatchObject({ verdict: 'HOLD' });
  expect(await forum.ask('{ posts(ids: ["1", "2"]) { visibility } }')).toEqual([
    { visibility: 'DELETED' },
    { visibility: 'UNAPPROVED' },
  ]);
});

test('a post has one open report at a time', async () => {
  const forum = await beadle.newForum({
    post: [when(ALWAYS, [{ action: 'report', with: { reason: 'Look' } }], { name: 'All' })],
  });
  await forum.submit(post('1', 'one'));

  expect((await forum.submit(post('1', 'two'))).actions).toEqual([
    { name: 'report', state: 'SKIPPED', note: 'The post already has an open report.' },
  ]);
  await forum.decide('1', 'APPROVE');
  await forum.submit(post('1', 'three'));

  const report = { reason: 'Look', conditionals: ['All'] };
  expect(await forum.post('1', 'reports { open reason conditionals }')).toEqual({
    reports: [
      { ...report, open: false },
      { ...report, open: true },
    ],
  });
});

test('a warning names its post and its inspection, and the strictest settings win', async () => {
  const warn = (settings) => [{ action: 'user:warn', with: settings }];
  const forum = await beadle.newForum({
    post: [
      when(ALWAYS, warn({ points: 1, expires: '30d' })),
      when(HAS_LINK, warn({ points: 3, expires: '1d', reason: 'No links' })),
    ],
  });
  const { id } = await forum.submit(byAnn('1', LINK));

  const { warnings } = await forum.user(
    'ann',
    'warnings { points reason createdAt expiresAt conditionals post { content } inspectionId }',
  );

  expect(warnings).toMatchObject([
    {
      points: 3,
      reason: 'No links',
      conditionals: ['post #1', 'post #2'],
      post: { content: LINK },
      inspectionId: id,
    },
  ]);
  expect(secondsLong(warnings[0])).toBe(30 * 86_400);
});

test.each([
  [
    'user:moderatePosts',
    { verdict: 'HOLD', matchedConditionals: ["The author's posts are moderated"] },
    { postsModerated: true, banned: false, suspended: false },
    3600,
  ],
  [
    'user:ban',
    { verdict: 'BLOCK', matchedConditionals: ['The author is banned or suspended'] },
    { postsModerated: false, banned: true, suspended: true },
    86_400,
  ],
  ['user:suspend', { verdict: 'BLOCK' }, { postsModerated: false, banned: false, suspended: true }, null],
])('%s stops new posts until it is lifted', async (action, outcome, standing, seconds) => {
  const forum = await beadle.newForum({ post: [when(HAS_LINK, [action])] });
  await forum.submit(byAnn('0', 'earlier'));
  expect(await forum.submit(byAnn('1', LINK))).toMatchObject({ verdict: 'ALLOW' });

  expect(await forum.submit(byAnn('2', 'innocent'))).toMatchObject(outcome);
  expect(await forum.submit(post('3', 'by another'))).toMatchObject({ verdict: 'ALLOW' });
  expect(await forum.reinspect('0')).toMatchObject({ verdict: 'ALLOW' });
  const { sanctions, ...user } = await forum.user(
    'ann',
    'postsModerated banned suspended sanctions { id createdAt expiresAt }',
  );
  expect(user).toEqual(standing);
  expect(sanctions.map(secondsLong)).toEqual([seconds]);

  await forum.ask('mutation ($id: ID!) { liftSanction(id: $id) { active } }', sanctions[0]);
  await forum.reinspect('1');
  expect(await forum.submit(byAnn('4', 'innocent'))).toMatchObject({ verdict: 'ALLOW' });
});

test('timed actions expire, and a short one never shortens a long one', async () => {
  const lasting = (expires) =>
    ['user:warn', 'user:moderatePosts', 'user:ban'].map((action) => ({ action, with: { expires } }));
  const forum = await beadle.newForum({ post: [when(HAS_LINK, lasting('never'))] });
  await forum.submit(post('1', LINK, { author: { id: 'bob' } }));
  await forum.publish({ post: [when(HAS_LINK, lasting('0.2s'))] });
  await forum.submit(post('2', LINK, { author: { id: 'bob' } }));
  await forum.submit(byAnn('3', LINK));
  const fields =
    'banned postsModerated warningPoints warnings { active } sanctions(includeEnded: true) { active }';

  await eventually(async () =>
    expect(await forum.user('ann', fields)).toEqual({
      banned: false,
      postsModerated: false,
      warningPoints: 0,
      warnings: [],
      sanctions: [{ active: false }, { active: false }],
    }),
  );
  expect(await forum.submit(byAnn('4', 'back again'))).toMatchObject({ verdict: 'ALLOW' });
  expect(await forum.user('bob', fields)).toMatchObject({
    banned: true,
    postsModerated: true,
    warningPoints: 1,
  });
});

test('only an allowed post locks or pins its thread', async () => {
  const forum = await beadle.newForum({
    post: [when(ALWAYS, ['thread:lock', 'thread:pin']), when(HAS_LINK, ['unapprove'])],
  });
  const thread = async (id) => (await forum.post(id, 'thread { locked pinned }')).thread;

  expect(states(await forum.submit(post('1', LINK, { threadId: 't' })))).toEqual({
    'thread:lock': 'SKIPPED',
    'thread:pin': 'SKIPPED',
    unapprove: 'APPLIED',
  });
  await forum.submit(post('1', 'edited, but still held'));
  expect(await thread('1')).toEqual({ locked: false, pinned: false });
  await forum.submit(post('2', 'fine', { threadId: 't' }));
  expect(await thread('1')).toEqual({ locked: true, pinned: true });
  expect((await forum.submit(post('3', 'no thread'))).actions[0]).toMatchObject({
    state: 'SKIPPED',
    note: expect.stringMatching(/which thread/),
  });

  await forum.publish({ post: [when(ALWAYS, ['thread:unlock'])] });
  await forum.submit(post('4', 'open it', { threadId: 't' }));
  expect(await thread('1')).toEqual({ locked: false, pinned: true });
});

test('a shadow conditional is logged but never acts, and one that is off does not run', async () => {
  const forum = await beadle.newForum({
    post: [
      when(ALWAYS, ['softDelete'], { name: 'Trial', mode: 'shadow' }),
      when(ALWAYS, ['softDelete'], { mode: 'off' }),
    ],
  });

  const inspection = await forum.submit(post('1', 'x'), 'trace { mode builtIn }');

  expect(inspection).toMatchObject({ verdict: 'ALLOW', actions: [], matchedConditionals: ['Trial'] });
  expect(inspection.trace.filter(({ builtIn }) => !builtIn)).toMatchObject([{ mode: 'SHADOW' }]);
});

describe("the forum's own decisions", () => {
  const noLinks = { post: [when(HAS_LINK, ['softDelete', 'report', 'user:warn'])] };

  test.each(['APPROVE', 'RESTORE'])('%s outranks the rules until the text changes', async (event) => {
    const forum = await beadle.newForum(noLinks);
    await forum.submit(byAnn('1', LINK));

    expect(await forum.decide('1', event)).toMatchObject({
      event: event.toLowerCase(),
      verdict: 'ALLOW',
      actions: [],
    });
    const again = await forum.reinspect('1');

    expect(again.verdict).toBe('ALLOW');
    expect(again.actions.map(({ note }) => note)).toEqual(
      Array(3).fill('A moderator has approved the post.'),
    );
    expect(await forum.post('1', 'visibility reports { open }')).toEqual({
      visibility: 'VISIBLE',
      reports: [{ open: false }],
    });

    await forum.submit(byAnn('1', `${LINK} and more`));
    expect(await forum.post('1', 'visibility')).toEqual({ visibility: 'DELETED' });
  });

  test('an approval that overtakes a waiting inspection overrules all of it', async () => {
    const forum = await beadle.newForum({ post: [when(HAS_LINK, ['softDelete', 'user:ban'])] });
    const blocker = await beadle.lock('beadle_user.user');
    await forum.ask(contract.SubmitPosts, { inputs: [byAnn('1', 'hello'), byAnn('1', LINK)] });
    await forum.ask('mutation { submitPostEvent(id: "1", event: APPROVE) { post { inspectionStatus } } }');
    await blocker.release();

    await forum.reinspect('1');

    const { nodes } = await forum.ask(
      '{ inspections(filter: { events: ["update"] }) { nodes { verdict actions { state } } } }',
    );
    expect(nodes.at(-1)).toEqual({ verdict: 'ALLOW', actions: [{ state: 'SKIPPED' }, { state: 'SKIPPED' }] });
    expect(await forum.user('ann', 'banned')).toEqual({ banned: false });
  });

  test('an approval that overtakes a running inspection still keeps the post visible', async () => {
    const forum = await beadle.newForum({ post: [when(HAS_LINK, ['softDelete'])] });
    const blocker = await beadle.lock('beadle_user.user');
    await forum.ask(contract.SubmitPosts, { inputs: [post('1', LINK)] });
    await blocker.untilSomeoneWaits();
    await forum.ask('mutation { submitPostEvent(id: "1", event: APPROVE) { id } }');
    await blocker.release();

    await forum.reinspect('1');
    const { visibility, inspections } = await forum.post(
      '1',
      'visibility inspections { nodes { actions { state } } }',
    );
    expect(visibility).toBe('VISIBLE');
    expect(inspections.nodes.at(-1)).toEqual({ actions: [{ state: 'SKIPPED' }] });
  });

  test('are events that a conditional runs on only if it names them', async () => {
    const forum = await beadle.newForum({
      post: [when(ALWAYS, ['report']), when(ALWAYS, ['user:warn'], { events: ['delete'] })],
    });
    await forum.submit(byAnn('1', 'hello'));

    expect(states(await forum.decide('1', 'UNAPPROVE'))).toEqual({});
    expect(await forum.post('1', 'visibility')).toEqual({ visibility: 'UNAPPROVED' });
    expect(states(await forum.decide('1', 'DELETE'))).toEqual({ 'user:warn': 'APPLIED' });
    expect(await forum.post('1', 'visibility reports { open }')).toEqual({
      visibility: 'DELETED',
      reports: [{ open: false }],
    });
  });

  test("hold on through a moderator's edit, which is not held against the author", async () => {
    const forum = await beadle.newForum({ post: [when(HAS_LINK, ['unapprove', 'user:warn'])] });
    const amend = (id) => forum.submit(post(id, `${LINK} [moved]`, { editedByModerator: true }));
    await forum.submitAll([post('plain', 'hello'), post('approved', LINK)]);
    await forum.decide('approved', 'APPROVE');

    for (const id of ['plain', 'approved'])
      expect(await amend(id)).toMatchObject({ event: 'amend', actions: [] });
    await forum.reinspect('approved');
    expect(await forum.post('approved', 'visibility content')).toEqual({
      visibility: 'VISIBLE',
      content: `${LINK} [moved]`,
    });
    expect(await forum.submit(post('approved', `${LINK} again`))).toMatchObject({
      event: 'update',
      verdict: 'HOLD',
    });
    expect(await amend('unknown')).toMatchObject({ event: 'insert', verdict: 'HOLD' });
  });

  test('about an unknown post are refused', async () => {
    const forum = await beadle.newForum();
    expect(await forum.refusal('mutation { submitPostEvent(id: "9", event: DELETE) { id } }')).toEqual({
      code: 'BAD_USER_INPUT',
      message: 'There is no post with the id "9".',
      reason: 'NOT_FOUND',
    });
  });
});

test('re-inspection uses the new ruleset and the old event, and repeats no action', async () => {
  const newLink = ['Δcore:mycodeLinkCount', '>=', '1'];
  const forum = await beadle.newForum({ post: [when(newLink, ['user:warn'])] });
  await forum.submit(byAnn('1', 'hello'));
  await forum.submit(byAnn('1', LINK));
  await forum.publish({ post: [when(newLink, ['user:warn', 'unapprove'], { events: ['update'] })] });

  const again = await forum.reinspect('1');

  expect(again).toMatchObject({ event: 'update', reinspection: true, rulesetVersion: 2, verdict: 'HOLD' });
  expect(states(again)).toEqual({ 'user:warn': 'SKIPPED', unapprove: 'APPLIED' });
  expect(await forum.user('ann', 'warningPoints')).toEqual({ warningPoints: 1 });
});
