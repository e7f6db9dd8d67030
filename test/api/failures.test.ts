import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { contract, HAS_LINK, LINK, post, when } from '../support/stories';

const beadle = useBeadle({ BEADLE_LOG_LEVEL: 'silent' });
const noLinks = { post: [when(HAS_LINK, ['softDelete', 'user:warn'])] };
const HIDDEN = 'Something went wrong in Beadle. Its log has the details.';

/** Makes the database itself refuse certain rows, until the returned function is called. */
async function refuse(table, condition) {
  await beadle.sql(`ALTER TABLE ${table} ADD CONSTRAINT refusal CHECK (NOT (${condition})) NOT VALID`);
  return () => beadle.sql(`ALTER TABLE ${table} DROP CONSTRAINT refusal`);
}

const inspectionsOf = async (forum, id) =>
  (await forum.post(id, 'inspections { nodes { status error actions { state } } }')).inspections.nodes;

test('a database error reaches the client with no SQL or stack, and spares the requests batched with it', async () => {
  const forum = await beadle.newForum();
  const allow = await refuse('beadle_post.revision', "content = 'poison'");
  const blocker = await beadle.lock('beadle_post.post');
  const answers = Promise.all(
    ['a', 'b', 'poison', 'c', 'd'].map((text) =>
      forum.send(contract.SubmitPost, { input: post(text, text) }),
    ),
  );
  await blocker.untilSomeoneWaits();
  await blocker.release();

  const [a, b, poison, c, d] = await answers;

  expect(poison.errors).toMatchObject([{ message: HIDDEN }]);
  expect(poison.errors[0].extensions).toEqual({
    code: 'INTERNAL_SERVER_ERROR',
    requestId: expect.any(String),
  });
  expect([a, b, c, d].map(({ data }) => data.submitPost.inspection.status)).toEqual(
    Array(4).fill('COMPLETED'),
  );
  await allow();
});

test('an inspection that always fails is set aside visibly, blocks no other, and can be run again', async () => {
  const forum = await beadle.newForum(noLinks);
  const allow = await refuse('beadle_user.effect', "target_id = 'author-of-1'");

  await forum.submitAll([post('1', LINK), post('1', 'edited'), post('2', LINK)]);

  await eventually(async () =>
    expect(await inspectionsOf(forum, '1')).toEqual([
      { status: 'COMPLETED', error: null, actions: [] },
      { status: 'FAILED', error: HIDDEN, actions: [{ state: 'APPLIED' }, { state: 'FAILED' }] },
    ]),
  );
  expect(await inspectionsOf(forum, '2')).toMatchObject([{ status: 'COMPLETED' }]);
  await allow();
  expect(await forum.reinspect('1')).toMatchObject({ status: 'COMPLETED' });
});

test('losing every database connection in the middle of the actions loses and repeats nothing', async () => {
  const forum = await beadle.newForum(noLinks);
  const stream = await forum.subscribe(
    'subscription { inspectionUpdated(filter: { statuses: [COMPLETED] }) { entityId } }',
  );
  const blocker = await beadle.lock('beadle_user.effect');
  await forum.ask(contract.SubmitPosts, { inputs: [post('1', LINK)] });
  await blocker.untilSomeoneWaits();

  await beadle.sql(
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND application_name LIKE 'beadle %'",
  );
  await blocker.release();

  expect(await stream.take(1)).toEqual([{ entityId: '1' }]);
  expect(await inspectionsOf(forum, '1')).toEqual([
    { status: 'COMPLETED', error: null, actions: [{ state: 'APPLIED' }, { state: 'APPLIED' }] },
  ]);
  expect(await forum.user('author-of-1', 'warningPoints')).toEqual({ warningPoints: 1 });
});
