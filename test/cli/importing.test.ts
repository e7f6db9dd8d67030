import iconv from 'iconv-lite';
import { useBeadle } from '../support/beadle';
import { runCli, scratchFile } from '../support/processes';
import { post, times } from '../support/stories';

const beadle = useBeadle();
const imported = (name, content, ...options) =>
  runCli(['ruleset', 'import', scratchFile(name, content), ...options]);

test("Wedge's filters and Flarum's criteria are told apart, and what is lost goes to standard error", async () => {
  const xml =
    '<rules>\n<rule for="posts">\n  <criteria for="prevent" msg="2"><links gt="3"/></criteria></rule></rules>';
  const wedge = await imported('export', iconv.encode(xml, 'utf-16le', { addBOM: true }));
  const flarum = await imported(
    'export',
    '[{ "name": "All", "actions": [{ "type": "activate_email", "gain": true }] }]',
  );

  expect(JSON.parse(wedge.stdout).post).toMatchObject([{ actions: ['prevent'] }]);
  expect(wedge.stderr).toMatch(/export:3:3: warning: .*message 2/);
  expect(JSON.parse(flarum.stdout)).toEqual({
    user: [{ name: 'All', onGain: ['activateEmail'], onLoss: [] }],
  });
  expect(await imported('broken.xml', '<rules>')).toMatchObject({ status: 1, stdout: '' });
});

test('a file of words becomes a list', async () => {
  const { stdout, stderr } = await imported(
    'words.txt',
    iconv.encode('# Ours\r\ncafé\r\n\r\n #sale \r\none, two\r\ncafé\r\n*\r\n', 'windows-1252'),
    '--list',
    'ads',
  );

  expect(JSON.parse(stdout)).toEqual({
    $settings: { lists: { ads: { words: ['café', '#sale', 'one, two'] } } },
  });
  expect(stderr).toMatch(/:7:1: warning: "\*" is left out/);
});

test("Discourse's watched words become a list, without what would widen it", async () => {
  const { stdout, stderr } = await imported(
    'watched-words.csv',
    '\uFEFFbet*\n"buy, now",hello\nUS,,true\nsay "hi"\n',
  );

  expect(JSON.parse(stdout).$settings.lists.imported.words).toEqual(['bet*', 'buy, now', 'say "hi"']);
  expect(stderr).toMatch(/without its replacement "hello"[^]*"US" is left out: it is case-sensitive/);
});

test.each([';', '\t'])(
  "Discourse's words open after a spreadsheet has saved them with %j",
  async (delimiter) => {
    const saved = 'sep=;\nbuy, now;;FALSE\nUS;;TRUE\n\\bfo+\\b;;FALSE\nc++;;FALSE\n'.replaceAll(
      ';',
      delimiter,
    );
    const { stdout, stderr } = await imported('words.csv', saved);

    expect(JSON.parse(stdout).$settings.lists.imported.words).toEqual(['buy, now', 'c++']);
    expect(stderr).toMatch(/case-sensitive[^]*looks like a regular expression/);
  },
);

test('ruleset check runs the examples with no server', async () => {
  const rules = [
    {
      all: [
        ['links:count', '>', 0],
        ['user:postCount', '<', 5],
        ['thread:replyCount', '<', 9],
      ],
    },
  ];
  const example = { content: 'www.a.example', author: { postCount: 1 }, thread: { replyCount: 2 } };
  const check = (matches) =>
    runCli([
      'ruleset',
      'check',
      scratchFile(
        'rules.json',
        JSON.stringify({ post: [{ rules, actions: [], examples: [{ ...example, matches }] }] }),
      ),
    ]);

  expect(await check(true)).toMatchObject({ status: 0, stdout: '0 errors, 0 warnings.\n' });
  expect(await check(false)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('should not match, and does: links:count is 1'),
  });
});

test('recalculate shows its progress and what changed', async () => {
  const forum = await beadle.newForum();
  await forum.submitAll(times(3, (n) => post(`${n}`, 'x')));
  await forum.publish({ user: [{ name: 'Everyone', onGain: ['activateEmail'] }] });
  const recalculate = (...options) =>
    runCli(['recalculate', ...options], { BEADLE_URL: beadle.url, BEADLE_TOKEN: forum.token });

  expect((await recalculate('--dry-run')).stdout).toMatch(
    /^Dry run over 3 users. Nothing was changed.\n\nCriterion +Would gain +Would lose\nEveryone +3 +0\n$/,
  );
  expect(await recalculate()).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Recalculated 3 users.[^]*Everyone +3/),
    stderr: expect.stringContaining('3/3 users'),
  });
  expect(await forum.user('author-of-2', 'emailConfirmed')).toEqual({ emailConfirmed: true });
});
