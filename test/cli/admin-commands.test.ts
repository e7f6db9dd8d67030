import { ApiClient } from '../support/api-client';
import { OPERATOR_TOKEN, useBeadle } from '../support/beadle';
import { freePorts, runCli, scratchFile } from '../support/processes';
import { HAS_LINK, LINK, post, when } from '../support/stories';
import { Visitor } from '../support/visitor';

const beadle = useBeadle();
const as = (token, ...args) => runCli(args, { BEADLE_URL: beadle.url, BEADLE_TOKEN: token });

const BROKEN = '{\n\t"post": [{ "rules": [{ "all": [["core:1", "==", "1"]] }], "actions": ["reprot"] }]\n}';

test('ruleset check needs no server, and points at each problem', async () => {
  const file = scratchFile('rules.json', BROKEN);

  const { status, stdout } = await runCli(['ruleset', 'check', file]);

  const lines = stdout.replaceAll(file, 'rules.json').split('\n');
  expect(status).toBe(1);
  expect(lines[0]).toBe('rules.json:2:44: error: There is no operator "==". Write "=". [UNKNOWN_OPERATOR]');
  expect(lines[1].slice(lines[2].indexOf('^'))).toMatch(/^"=="/);
  expect(lines[3]).toMatch(/^rules.json:2:72: warning: .*Did you mean "report"\?/);
  expect(lines.at(-2)).toBe('1 error, 1 warning.');
});

test('ruleset publish takes a file saved as UTF-16, and a broken one changes nothing', async () => {
  const forum = await beadle.newForum();
  const source = JSON.stringify({ post: [when(HAS_LINK, ['unapprove'], { name: 'Δ für Links' })] });

  const published = await as(
    forum.token,
    'ruleset',
    'publish',
    scratchFile('rules.json', Buffer.from(`\uFEFF${source}`, 'utf16le')),
  );
  const refused = await as(forum.token, 'ruleset', 'publish', scratchFile('rules.json', BROKEN));

  expect(published).toMatchObject({ status: 0, stdout: 'Published as version 1.\n' });
  expect(refused).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(':2:44: error'),
    stderr: expect.stringContaining('in force is unchanged'),
  });
  expect((await as(forum.token, 'ruleset', 'show')).stdout).toBe(source);
  expect(await forum.submit(post('1', LINK))).toMatchObject({ matchedConditionals: ['Δ für Links'] });
});

test('a forum and its tokens are created, listed and revoked', async () => {
  const admin = (await as(OPERATOR_TOKEN, 'forum', 'create', 'brewers')).stdout.trim();
  const created = await as(
    admin,
    'token',
    'create',
    '--role',
    'moderator',
    '--boards',
    '2, 5',
    '--name',
    'Night\u001B[2J shift',
  );
  const moderator = new ApiClient(beadle.url, created.stdout.trim());

  expect((await as(OPERATOR_TOKEN, 'forum', 'list')).stdout).toMatch(/^brewers +\d{4}-/m);
  expect(await moderator.ask('{ viewer { boardIds forum { name } } }')).toEqual({
    boardIds: ['2', '5'],
    forum: { name: 'brewers' },
  });
  const [, id] = /^(\S+) +Night\uFFFD\[2J shift +moderator +2,5/m.exec(
    (await as(OPERATOR_TOKEN, 'token', 'list', '--forum', 'brewers')).stdout,
  );

  expect(await as(admin, 'token', 'revoke', id)).toMatchObject({ status: 0 });
  expect(await moderator.refusal('{ viewer { role } }')).toMatchObject({ code: 'UNAUTHENTICATED' });
});

test("the operator invites a forum's admin, and lets them back in when they are locked out", async () => {
  const { name } = await beadle.newForum();
  const account = (...args) => as(OPERATOR_TOKEN, 'account', ...args, '--forum', name);
  const admin = new Visitor(beadle.url);

  const invited = await account('invite', 'Keeper@example.org', '--role', 'admin');
  expect(invited.stdout).toMatch(new RegExp(`^${beadle.url}/invitation#\\S+\n$`));
  await admin.accept(invited.stdout.trim(), { name: 'keeper' });
  expect((await account('list')).stdout).toMatch(/^keeper@example.org +keeper +admin +all +active +\d{4}-/m);

  expect(await account('disable', 'KEEPER@example.org')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('last admin'),
  });
  await account('disable', 'keeper@example.org', '--force');
  expect(await admin.isSignedIn()).toBe(false);

  await account('enable', 'keeper@example.org');
  await admin.accept((await account('reset', 'keeper@example.org')).stdout.trim());
  expect(await admin.isSignedIn()).toBe(true);
  expect((await account('reset', 'nobody@example.org')).stderr).toMatch(/No account has the address/);
});

test('each thing that can go wrong is one line that says what to do', async () => {
  const [port] = await freePorts(1);
  const failures = [
    [await as('', 'token', 'list'), /A token is needed. Set BEADLE_TOKEN/],
    [await as('wrong', 'token', 'list'), /The token is not known/],
    [
      await runCli(['forum', 'list'], { PORT: port, BEADLE_ADMIN_TOKEN: 'x' }),
      `Cannot reach Beadle at http://127.0.0.1:${port}/graphql`,
    ],
    [await as('x', 'forum', 'list', '--url', 'localhost:4000'), /is not an address/],
    [await runCli(['ruleset', 'check', 'missing.json']), /Cannot read missing.json: there is no such file/],
  ];

  for (const [{ status, stderr }, line] of failures) {
    expect({ status, lines: stderr.trimEnd().split('\n') }).toEqual({
      status: 1,
      lines: [expect.stringMatching(line)],
    });
  }
});
