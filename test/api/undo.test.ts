import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { appeal, idsInQueue, moderatorOf, report, review, undo, visibilities } from '../support/moderation';
import { minutesAgo, onWord, post, times, when } from '../support/stories';

const beadle = useBeadle();
const since = minutesAgo(60);
const ban = (expires) => ({ action: 'user:ban', with: { expires } });

const actionsOf = async (client, { id }, fields = 'name state') =>
  (await client.ask(`query ($id: ID!) { inspection(id: $id) { actions { ${fields} } } }`, { id })).actions;

test('one action is undone alone, and the log says by whom', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['softDelete', 'user:warn'])] });
  const inspection = await forum.submit(post('1', 'bad'));

  await undo(await moderatorOf(forum, 'ann'), { inspectionId: inspection.id, actionIndex: 1 });

  expect(await forum.post('1', 'visibility author { warningPoints }')).toEqual({
    visibility: 'DELETED',
    author: { warningPoints: 0 },
  });
  expect(
    await actionsOf(forum, inspection, 'state undoable undoings { actor { name } conditionals }'),
  ).toEqual([
    { state: 'APPLIED', undoable: true, undoings: [] },
    { state: 'UNDONE', undoable: false, undoings: [{ actor: { name: 'ann' }, conditionals: ['bad'] }] },
  ]);
});

test('a preview changes nothing, and says what the undo of an inspection then does, in every service', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['report', ban('never'), 'thread:lock'])] });
  const { id: inspectionId } = await forum.submit(post('1', 'bad', { threadId: 't' }));
  const state = async () => [
    await idsInQueue(forum),
    await forum.post('1', 'thread { locked } author { banned }'),
  ];
  const before = await state();

  const preview = await undo(forum, { inspectionId }, true);
  expect(await state()).toEqual(before);

  expect(await undo(forum, { inspectionId })).toEqual(preview);
  expect(preview.tallies).toEqual(
    ['report', 'user:ban', 'thread:lock'].map((action) => ({
      action,
      lifted: 1,
      stands: 0,
      alreadyEnded: 0,
    })),
  );
  expect(await state()).toEqual([[], { thread: { locked: false }, author: { banned: false } }]);
  expect((await undo(forum, { inspectionId })).tallies).toEqual([]);
});

test('undoing a conditional leaves what a person or another rule did too', async () => {
  const forum = await beadle.newForum({
    post: [onWord('bad', ['softDelete']), onWord('spam', ['softDelete']), onWord('odd', ['unapprove'])],
  });
  const ann = await moderatorOf(forum, 'ann');
  const texts = {
    alone: 'bad',
    both: 'bad spam',
    edited: 'bad',
    twice: 'bad',
    held: 'bad odd',
    confirmed: 'bad',
    approved: 'bad',
    other: 'spam',
  };
  for (const [id, text] of Object.entries(texts)) await forum.submit(post(id, text));
  await forum.submit(post('edited', 'spam'));
  await forum.submit(post('twice', 'still bad'));
  await review(ann, 'confirmed', 'REMOVE');
  await review(ann, 'approved', 'APPROVE');
  await appeal(forum, 'alone');

  const preview = await undo(forum, { conditional: 'bad', since }, true);
  expect(await undo(forum, { conditional: 'bad', since, until: preview.until })).toEqual(preview);

  expect(
    preview.samples.map(({ inspection, outcome, note }) => [inspection.entityId, outcome, note]),
  ).toEqual([
    ['alone', 'LIFTED', null],
    ['both', 'STANDS', '"spam" calls for it too.'],
    ['edited', 'STANDS', 'The post stays removed, by "spam".'],
    ['twice', 'LIFTED', null],
    ['held', 'LIFTED', 'The post stays held, by "odd".'],
    ['confirmed', 'STANDS', 'The post stays removed, by ann.'],
    ['approved', 'ALREADY_ENDED', 'It had ended already.'],
    ['twice', 'LIFTED', null],
  ]);
  expect(await visibilities(forum, Object.keys(texts))).toEqual([
    'VISIBLE',
    'DELETED',
    'DELETED',
    'VISIBLE',
    'UNAPPROVED',
    'DELETED',
    'VISIBLE',
    'DELETED',
  ]);
  expect(await idsInQueue(forum)).toEqual(['held']);

  await undo(forum, { conditional: 'spam', since });
  expect(await visibilities(forum, ['both', 'edited', 'other', 'confirmed'])).toEqual([
    'VISIBLE',
    'VISIBLE',
    'VISIBLE',
    'DELETED',
  ]);
});

test('only the period is undone', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['softDelete'])] });
  const received = [];
  for (const id of ['1', '2', '3'])
    received.push((await forum.submit(post(id, 'bad'), 'receivedAt')).receivedAt);

  await undo(forum, { conditional: 'bad', since: received[1], until: received[2] });

  expect(await visibilities(forum, ['1', '2', '3'])).toEqual(['DELETED', 'VISIBLE', 'DELETED']);
});

test('an undo of many pages reaches all, and its preview knows what the later pages lift', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['softDelete'], { breaker: false })] });
  await forum.submitAll(times(250, (index) => post(String(index), 'bad')));
  await forum.submit(post('0', 'bad again'));

  for (const preview of [true, false]) {
    expect(await undo(forum, { conditional: 'bad', since }, preview)).toMatchObject({
      total: 251,
      done: 251,
      tallies: [{ action: 'softDelete', lifted: 251, stands: 0, alreadyEnded: 0 }],
    });
  }
  expect(new Set(await visibilities(forum, ['0', '199', '200', '249']))).toEqual(new Set(['VISIBLE']));
});

test('a page that is run again after a crash gives the same result', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['softDelete'])] });
  const inspection = await forum.submit(post('1', 'bad'));
  const lock = await beadle.lock('beadle_inspection.hit');

  const undoing = undo(forum, { inspectionId: inspection.id });
  await lock.untilSomeoneWaits();
  await beadle.sql(
    "SELECT pg_terminate_backend(pid) FROM pg_locks WHERE NOT granted AND relation = 'beadle_inspection.hit'::regclass",
  );
  await lock.release();

  expect((await undoing).tallies).toEqual([{ action: 'softDelete', lifted: 1, stands: 0, alreadyEnded: 0 }]);
  expect(await actionsOf(forum, inspection, 'undoings { conditionals }')).toEqual([
    { undoings: [{ conditionals: ['bad'] }] },
  ]);
});

test('of a ban that two conditionals asked for, the milder is left', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', [ban('never')]), onWord('rude', [ban('1h')])] });
  await forum.submit(post('1', 'bad rude'));

  await undo(forum, { conditional: 'bad', since });

  const [sanction] = (await forum.user('author-of-1', 'sanctions { conditionals createdAt expiresAt }'))
    .sanctions;
  expect([sanction.conditionals, Date.parse(sanction.expiresAt) - Date.parse(sanction.createdAt)]).toEqual([
    ['rude'],
    3_600_000,
  ]);
});

test('a conditional whose action was skipped as done already is a cause of it too', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['softDelete']), onWord('odd', ['report'])] });
  await forum.submit(post('1', 'bad spam'));
  await forum.submit(post('2', 'odd'));
  await forum.publish({ post: [onWord('spam', ['softDelete']), onWord('rude', ['report'])] });
  await forum.reinspect('1');
  await forum.submit(post('2', 'rude'));

  for (const conditional of ['bad', 'odd']) await undo(forum, { conditional, since });

  expect([await visibilities(forum, ['1']), await idsInQueue(forum)]).toEqual([['DELETED'], ['2']]);

  for (const conditional of ['spam', 'rude']) await undo(forum, { conditional, since });
  expect([await visibilities(forum, ['1']), await idsInQueue(forum)]).toEqual([['VISIBLE'], []]);
});

test('such a cause can still be undone if its action was asked for again after a crash', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['softDelete'])] });
  await forum.submit(post('1', 'bad spam'));
  await forum.publish({ post: [onWord('spam', ['softDelete'])] });
  const { id } = await forum.reinspect('1');

  // As a crash leaves it: the post service has done its part, and its answer is not in the log.
  await beadle.sql(
    `UPDATE beadle_inspection.inspection SET status = 'RUNNING', finished_at = NULL,
       actions = jsonb_build_array((actions -> 0) - 'joined' || '{"state": "PENDING"}')
     WHERE id = $1`,
    [id],
  );
  await eventually(async () =>
    expect(await actionsOf(forum, { id }, 'state')).toEqual([{ state: 'SKIPPED' }]),
  );

  for (const conditional of ['bad', 'spam']) await undo(forum, { conditional, since });
  expect(await visibilities(forum, ['1'])).toEqual(['VISIBLE']);
});

test('what a person undid is not done again, until the text changes', async () => {
  const forum = await beadle.newForum({
    post: [onWord('bad', ['softDelete'], { events: ['insert', 'update', 'report'] })],
  });
  await undo(forum, { inspectionId: (await forum.submit(post('1', 'bad'))).id });

  const skipped = [{ name: 'softDelete', state: 'SKIPPED', note: 'A moderator has undone this.' }];
  expect((await forum.reinspect('1')).actions).toEqual(skipped);
  expect((await report(forum, '1', 'm1')).inspection.actions).toEqual(skipped);
  expect((await forum.submit(post('1', 'bad again'))).actions).toMatchObject([{ state: 'APPLIED' }]);
});

test('a user whose group a moderator took back is exempt from the criterion that would restore it', async () => {
  const forum = await beadle.newForum({
    user: [{ name: 'Everyone', onGain: [{ action: 'addToGroup', with: { group: 'members' } }] }],
  });
  const { id: inspectionId } = await forum.submitUser({ id: 'x', groups: [] }, 'register');

  await undo(forum, { inspectionId });
  await forum.submitUser({ id: 'x', name: 'renamed', groups: [] }, 'login');

  expect(await forum.user('x', 'groups criteria { name }')).toEqual({
    groups: [],
    criteria: [{ name: 'Everyone' }],
  });
});

test('undoing an action brings back what it had ended, unless another would have ended that too', async () => {
  const on = (event, action) => when(['core:1', '=', 1], [action], { events: [event] });
  const forum = await beadle.newForum({ user: [on('register', 'suspend'), on('login', 'unsuspend')] });
  await forum.submitUser({ id: 'x' }, 'register');
  const logins = [await forum.submitUser({ id: 'x' }, 'login'), await forum.submitUser({ id: 'x' }, 'login')];

  const suspended = [];
  for (const { id: inspectionId } of logins) {
    await undo(forum, { inspectionId });
    suspended.push((await forum.user('x', 'suspended')).suspended);
  }

  expect(suspended).toEqual([false, true]);
});

test("a criterion hears that a warning was undone, and a moderator's sanction can be undone too", async () => {
  const forum = await beadle.newForum({
    user: [
      {
        name: 'Warned',
        rules: [{ all: [['user:warningPoints', '>=', 1]] }],
        onGain: ['suspend'],
        onLoss: ['unsuspend'],
      },
    ],
  });
  await forum.submit(post('1', 'hello'));
  const { submission } = await review(forum, '1', 'REMOVE', { sanction: { action: 'WARN' } });
  expect(await forum.user('author-of-1', 'suspended')).toEqual({ suspended: true });

  await undo(forum, { inspectionId: submission.inspection.id });
  // One user's events are inspected in order, so this waits for that of the undo.
  await forum.submitUser({ id: 'author-of-1' }, 'read');

  expect(await forum.post('1', 'visibility author { suspended }')).toEqual({
    visibility: 'DELETED',
    author: { suspended: false },
  });
});

test('of a refusal, only what was done to the author can be undone', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['prevent', 'user:warn'])] });
  const { inspection } = await forum.ask(
    'mutation { screenPost(input: { content: "bad", author: { id: "x" } }) { inspection { id } } }',
  );

  expect((await undo(forum, { inspectionId: inspection.id })).tallies).toMatchObject([
    { action: 'user:warn', lifted: 1 },
  ]);
});

test('nobody undoes outside their forum, boards or role, and a wrong request names its fault', async () => {
  const forum = await beadle.newForum({ post: [onWord('bad', ['softDelete'])] });
  const { id: inspectionId } = await forum.submit(post('1', 'bad', { boardId: 'a' }));
  const [stranger, far] = [await beadle.newForum(), await moderatorOf(forum, 'far', ['b'])];
  const START =
    'mutation ($input: UndoInput!, $preview: Boolean) { startUndo(input: $input, preview: $preview) { id } }';

  for (const [client, input, message] of [
    [stranger, { inspectionId }, /no inspection with that id/],
    [far, { inspectionId }, /no inspection with that id/],
    [far, { conditional: 'bad', since }, /needs the role ADMIN/],
    [forum, {}, /Name an inspection or a conditional/],
    [forum, { inspectionId, conditional: 'bad', since }, /not both/],
    [forum, { inspectionId, since }, /only with a conditional/],
    [forum, { inspectionId, actionIndex: 1 }, /has no action at 1/],
    [forum, { conditional: 'Bad', since }, /No conditional named "Bad"/],
    [forum, { conditional: 'bad' }, /from when on/],
    [forum, { conditional: 'bad', since: minutesAgo(-5) }, /period is empty/],
  ])
    expect((await client.refusal(START, { input })).message).toMatch(message);

  await stranger.publish({ post: [onWord('bad', ['softDelete'])] });
  expect((await undo(stranger, { conditional: 'bad', since })).total).toBe(0);
  const { id } = await forum.ask(START, { input: { inspectionId }, preview: true });
  for (const outsider of [stranger, far])
    expect(await outsider.ask(`{ undo(id: "${id}") { id } }`)).toBeNull();
  expect(await visibilities(forum, ['1'])).toEqual(['DELETED']);
});

test('undoing a ban brings back the posts that were removed for it, unless another sanction stood then', async () => {
  const forum = await beadle.newForum({
    post: [onWord('bad', [ban('never')]), onWord('vile', ['user:suspend'])],
  });
  const written = [
    ['x', 'bad'],
    ['x', 'innocent'],
    ['x', 'bad too'],
    ['y', 'bad'],
    ['y', 'before'],
    ['y', 'vile'],
    ['y', 'after'],
    ['z', 'vile'],
    ['z', 'later'],
  ];
  for (const [id, text] of written) await forum.submit(post(`${id} ${text}`, text, { author: { id } }));

  const preview = await undo(forum, { conditional: 'bad', since }, true);
  expect(await undo(forum, { conditional: 'bad', since, until: preview.until })).toEqual(preview);

  expect(preview.tallies).toMatchObject([
    { action: 'user:ban', lifted: 3 },
    { action: 'prevent', lifted: 3 },
  ]);
  expect(await visibilities(forum, ['x innocent', 'x bad too', 'y before', 'y after', 'z later'])).toEqual([
    'VISIBLE',
    'VISIBLE',
    'VISIBLE',
    'DELETED',
    'DELETED',
  ]);
});
