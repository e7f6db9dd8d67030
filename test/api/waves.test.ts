import { LOOK_UP } from '../../services/inspection/waves/sightings';
import { backtest } from '../support/backtests';
import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { erase } from '../support/privacy';
import { contract, minutesAgo, post, times, when } from '../support/stories';

const beadle = useBeadle();

const PITCH =
  'I made 4,000 dollars last week working from home, and you can too. Message me to learn how it works!';
const by = (id, more = {}) => ({ author: { id }, ...more });
const quiet = () => beadle.newForum({ post: [] });
const HOLD_THIRD = { post: [when(['waves:duplicates(1h)', '>=', 2], ['unapprove'])] };

async function counts(forum, input, { kind = 'text', window = '1h', ruleset } = {}) {
  const names = kind === 'text' ? ['duplicates', 'duplicateAuthors'] : ['domainPosts', 'domainAuthors'];
  const tried = typeof input === 'string' ? post('new', input) : input;
  return Object.values(
    await forum.measure(
      names.map((name) => `waves:${name}(${window})`),
      tried,
      { ruleset },
    ),
  );
}

test.each([
  [
    'another sum and other punctuation',
    'I made 7500 dollars last week working from home -- and you can too!!! Message me to learn how it works',
  ],
  [
    'a few other words',
    'I earned 4,000 dollars last month working from home, and you can too. Write me to learn how it works!',
  ],
  ['a greeting and a sign-off', `Hello friends! ${PITCH} Kind regards, Bob`],
  [
    'its sentences swapped',
    'Message me to learn how it works! I made 4,000 dollars last week working from home, and you can too.',
  ],
  ['markup and capitals', `[b]${PITCH.toUpperCase().replace('WEEK', 'W[i]E[/i]EK')}[/b]`],
  [
    'look-alike and invisible letters',
    PITCH.replaceAll('o', 'о').replaceAll('e', 'é').replaceAll('k', 'k\u200B'),
  ],
])('a text with %s is a near-duplicate', async (_, text) => {
  const forum = await quiet();
  await forum.submitAll([post('1', PITCH, by('a')), post('2', PITCH, by('a')), post('3', PITCH, by('b'))]);
  expect(await counts(forum, text)).toEqual([3, 2]);
});

test.each([
  ['a short courtesy', 'Thanks!', 'Thanks!'],
  ['a longer one', 'Thank you, that worked for me!', 'Thank you, that worked for me!'],
  [
    'another text on the subject',
    PITCH,
    'I have been working from home since last week, and I can tell you that it works for me.',
  ],
  [
    'a reply that quotes it',
    PITCH,
    `[quote]${PITCH}[/quote] Please do not fall for this, it is a well-known scam.`,
  ],
])('%s is none', async (_, first, second) => {
  const forum = await quiet();
  await forum.submit(post('1', first));
  expect(await counts(forum, second)).toEqual([0, 0]);
});

test('text without spaces is matched too', async () => {
  const forum = await quiet();
  await forum.submit(
    post('1', '专业办理各类证件，价格优惠，快速出证，全国包邮，有需要的朋友请加我的微信详细咨询'),
  );
  expect(
    await counts(forum, '专业办理各类证件，价格优惠，快速出证，全国包邮，有需要的老板请加我的微信详细咨询'),
  ).toEqual([1, 1]);
});

test('only other posts count, each once, in the window and the forum', async () => {
  const forum = await quiet();
  await (await quiet()).submit(post('elsewhere', PITCH));
  await forum.submit(post('old', PITCH, { createdAt: minutesAgo(90) }));
  await forum.submit(post('edited', PITCH));
  await forum.submit(post('edited', `${PITCH} Really.`));
  await forum.reinspect('edited');

  expect(await counts(forum, PITCH)).toEqual([1, 1]);
  expect(await counts(forum, PITCH, { window: '2h' })).toEqual([2, 2]);
  expect(await counts(forum, post('edited', PITCH))).toEqual([0, 0]);
  expect(await counts(forum, post('new', PITCH, { createdAt: minutesAgo(80) }))).toEqual([1, 1]);
  expect(await counts(forum, post('new', PITCH, { createdAt: '0001-01-01T00:00:00Z' }))).toEqual([0, 0]);
});

test('posts that arrive together count those before them, and so does a backtest of a rule written later', async () => {
  const raid = times(5, (n) => post(`${n}`, `${PITCH} ${n}`));
  const [forum, unruled] = [await beadle.newForum(HOLD_THIRD), await quiet()];
  await unruled.submitAll(raid);

  expect((await forum.submitAll(raid)).map(({ verdict }) => verdict)).toEqual([
    'ALLOW',
    'ALLOW',
    'HOLD',
    'HOLD',
    'HOLD',
  ]);
  expect((await forum.ask(contract.ScreenPost, { input: post(undefined, PITCH) })).verdict).toBe('HOLD');
  expect(Object.keys((await backtest(unruled, HOLD_THIRD)).changes).sort()).toEqual(['2', '3', '4']);
});

test('a domain is counted across its subdomains, for the busiest link, and not if it is excepted', async () => {
  const forum = await quiet();
  const links = [
    'https://a.shop.co.uk/1',
    'http://B.SHOP.co.uk/2',
    '[url=https://shop.co.uk]x[/url]',
    'https://other.co.uk',
    'https://one.blogspot.com',
  ];
  await forum.submitAll(links.map((link, n) => post(`${n}`, link, by(`${n % 2}`))));
  const domain = (text, more) => counts(forum, text, { kind: 'domain', ...more });

  expect(await domain('https://other.co.uk/x https://www.shop.co.uk/9')).toEqual([3, 2]);
  expect(await domain('https://two.blogspot.com')).toEqual([0, 0]);
  expect(await domain('[quote]https://shop.co.uk[/quote] no')).toEqual([0, 0]);
  expect(
    await domain('https://shop.co.uk', { ruleset: { $settings: { linkExceptionHosts: ['shop.co.uk'] } } }),
  ).toEqual([0, 0]);
});

test('counts stop at 100, and a look-up reads the index and not the recent posts', async () => {
  const forum = await quiet();
  const word = (seed) =>
    (Math.imul(seed + 1, 2654435761) >>> 0).toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit]);
  await forum.submitAll(times(120, (n) => post(`raid ${n}`, PITCH)));
  await forum.submitAll(
    times(600, (n) => post(`${n}`, times(10, (place) => word(n * 10 + place)).join(' '))),
  );
  expect(await counts(forum, PITCH)).toEqual([100, 100]);

  await beadle.sql('ANALYZE beadle_inspection.sighting, beadle_inspection.sighting_key');
  const [{ keys }] = await beadle.sql("SELECT keys FROM beadle_inspection.sighting WHERE entity_id = '599'");
  const asked = [{ place: 0, keys, since: minutesAgo(60), until: minutesAgo(-1), contentType: 'post' }];
  const plan = (
    await beadle.sql(`EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF) ${LOOK_UP}`, [JSON.stringify(asked)])
  ).map((row) => row['QUERY PLAN']);
  expect(plan.filter((line) => / on sighting/.test(line))).toEqual([
    expect.stringMatching(/Index Only Scan Backward using sighting_key_pkey.*rows=1(\.00)? loops=16/),
    expect.stringMatching(/Index Scan using sighting_pkey.*rows=1(\.00)? loops=1\b/),
  ]);
});

test('sightings go with their author, and after 30 days, which is the longest window', async () => {
  const forum = await quiet();
  await forum.submitAll([post('1', PITCH, by('leaver')), post('aged', PITCH), post('3', PITCH)]);
  await erase(forum, 'leaver');
  await beadle.sql(
    "UPDATE beadle_inspection.sighting SET received_at = now() - interval '31 days' WHERE entity_id = 'aged'",
  );
  await forum.ask('mutation { updateLogSettings(input: {}) { retentionDays } }');

  await eventually(async () => expect(await counts(forum, PITCH)).toEqual([1, 1]));
  expect(
    await beadle.sql(
      'SELECT FROM beadle_inspection.sighting_key WHERE position NOT IN (SELECT position FROM beadle_inspection.sighting)',
    ),
  ).toEqual([]);
  const source = JSON.stringify({ post: [when(['waves:duplicates(31d)', '>', 1], ['report'])] });
  expect(await forum.ask(contract.ValidateRuleset, { source })).toMatchObject([
    { severity: 'ERROR', message: expect.stringMatching(/30d at most/) },
  ]);
});
