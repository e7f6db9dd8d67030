import { useBeadle } from '../support/beadle';
import { drain, openFeed } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { lower, refusalsAt } from '../support/limits';
import { runCli, scratchFile } from '../support/processes';
import { HAS_LINK, LINK, post, times, when } from '../support/stories';

const beadle = useBeadle();
const replay = (forum, text, ...options) =>
  runCli(['replay', scratchFile('export', text), ...options], {
    BEADLE_URL: beadle.url,
    BEADLE_TOKEN: forum.token,
  });

const ruleset = {
  post: [
    when(HAS_LINK, ['unapprove', 'user:warn'], { name: 'Links' }),
    when(['user:warningPoints', '>=', '2'], ['softDelete'], { name: 'Third strike' }),
  ],
};

test('nothing is replayed into a connected forum unless that is asked for', async () => {
  const forum = await beadle.newForum(ruleset);
  await openFeed(forum);
  const csv = `id,author,content\n1,ann,${LINK}`;

  expect(await replay(forum, csv)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Pass --deliver'),
  });
  expect(await forum.post('1', 'id')).toBeNull();
  expect(await replay(forum, csv, '--deliver')).toMatchObject({ status: 0 });
  expect(await drain(forum)).toHaveLength(2);
});

test('an export is moderated while a subscriber hears of each post, and replaying it again acts on nothing', async () => {
  const forum = await beadle.newForum(ruleset);
  const stream = await forum.subscribe(
    'subscription { inspectionUpdated(filter: { statuses: [COMPLETED] }) { entityId } }',
  );
  const csv = [
    'COMMENT_ID,AUTHOR,CONTENT',
    ...times(250, (n) => `${n},user ${n},${n % 5 ? 'hello' : LINK}`),
  ].join('\n');

  const { status, stdout, stderr } = await replay(forum, csv);

  expect(status).toBe(0);
  expect(stderr).toMatch(/█ 250\/250 posts/);
  expect(stdout.replace(/ +/g, ' ')).toBe(
    'Moderated 250 posts.\n\nVerdict Posts\nALLOW 200\nHOLD 50\nREMOVE 0\nBLOCK 0\n\nConditional Posts\nLinks 50\n\nAction applied Posts\nunapprove 50\nuser:warn 50\n',
  );
  expect(new Set((await stream.take(250)).map(({ entityId }) => entityId)).size).toBe(250);

  expect(JSON.parse((await replay(forum, csv, '--json')).stdout)).toMatchObject({
    moderated: 250,
    repeated: 250,
  });
  expect(await forum.user('user 0', 'warningPoints')).toEqual({ warningPoints: 1 });
  expect(JSON.parse((await replay(forum, csv, '--json', '--id-prefix', 'again-')).stdout)).toMatchObject({
    moderated: 250,
    repeated: 0,
  });
});

test("each of an author's posts sees what the ones before it led to, and a repeated id is an edit", async () => {
  const forum = await beadle.newForum(ruleset);
  const rows = [
    [1, LINK],
    [2, 'hello'],
    [2, LINK],
    [3, 'innocent'],
  ].map(([n, text]) => JSON.stringify({ n, who: { login: 'ann' }, says: text }));

  const { stdout } = await replay(
    forum,
    rows.join('\n'),
    '--map',
    'id=n,content=says',
    '--map',
    'author=who.login',
    '--json',
  );

  expect(JSON.parse(stdout)).toMatchObject({
    verdicts: { ALLOW: 1, HOLD: 2, REMOVE: 1 },
    conditionals: { Links: 2, 'Third strike': 1 },
  });
  expect(await forum.post('2', 'revision')).toEqual({ revision: 2 });
});

test('bad rows are reported by number, and the rest go on', async () => {
  const forum = await beadle.newForum();
  const csv = [
    'id,author,date,text',
    '1,a,2024-01-31,fine',
    '2,b,someday,fine',
    `${'3'.repeat(300)},c,,fine`,
    '4,d,,"never closed',
    '5,e,,"fine"',
  ].join('\n');

  const { status, stdout, stderr } = await replay(forum, csv);

  expect(status).toBe(2);
  expect(stderr.match(/^Row.*/gm)).toEqual([
    'Row 3: "someday" in "date" is not a date, such as 2024-01-31 18:30.',
    'Row 5: a quote is not closed, or a quote inside quotes is not doubled.',
    'Row 4: id has 300 characters; the limit is 200.',
  ]);
  expect(stdout).toMatch(/^Moderated 2 posts.\nLeft out 3 rows/);
  expect(await forum.ask('{ posts(ids: ["1", "5"]) { content } }')).toEqual([
    { content: 'fine' },
    { content: 'fine' },
  ]);
});

test('replaying a corrected file sends only what is new in it', async () => {
  const forum = await beadle.newForum(ruleset);
  const file = (author) => `id,author,content\n1,a,${LINK}\n1,a,${LINK} edited\n2,${author},hello`;
  await replay(forum, file(''));

  const { stdout } = await replay(forum, file('b'), '--json');

  expect(JSON.parse(stdout)).toMatchObject({ moderated: 3, repeated: 2 });
  expect(await forum.post('1', 'revision author { warningPoints }')).toEqual({
    revision: 2,
    author: { warningPoints: 2 },
  });
});

test('a replay that is told to wait does so, and leaves nothing out', async () => {
  const forum = await beadle.newForum(ruleset);
  lower({ operationsInFlight: 2 });
  const blocker = await beadle.lock('beadle_post.post');
  const raid = forum.submit(post('raid', 'Hello'));
  await blocker.untilSomeoneWaits();

  const replaying = replay(forum, 'id,author,content\n1,ann,Hello\n2,ann,Again');
  await eventually(async () => expect(await refusalsAt(beadle, 'operationsInFlight')).toBeGreaterThan(0));
  await blocker.release();
  await raid;

  expect(await replaying).toMatchObject({ status: 0 });
  expect(await forum.user('ann', 'posts { nodes { id } }')).toEqual({
    posts: { nodes: [{ id: '2' }, { id: '1' }] },
  });
});
