import { execSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { ApiClient } from '../support/api-client';
import { eventually } from '../support/eventually';
import {
  freePorts,
  launch,
  listenAnywhere,
  ROOT,
  runCli,
  scratchFile,
  scratchFolder,
  stopAll,
} from '../support/processes';
import { contract, HAS_LINK, LINK, post, times, when } from '../support/stories';

afterEach(stopAll);

const tokenIn = ({ stdout }) => /BEADLE_TOKEN=(\S+)/.exec(stdout)?.[1];
const postgresIn = (folder) =>
  Number(fs.readFileSync(join(folder, 'postgres', 'postmaster.pid'), 'utf8').split('\n')[0]);
const isStopped = (folder) => !fs.existsSync(join(folder, 'postgres', 'postmaster.pid'));

/** The folder is private, as a home is: when the tests run as root, PostgreSQL's user cannot pass through it. */
async function serveEmbedded(folder = join(scratchFolder(), 'my data'), env = {}) {
  const server = launch(['serve'], { PORT: '0', BEADLE_DATA_DIR: folder, ...env });
  return Object.assign(server, { folder, url: await server.ready() });
}

test('the first start shows a token and a request that gets a post moderated, and later starts keep both working', async () => {
  const first = await serveEmbedded();
  const token = tokenIn(first);
  const [, address, authorization, body] = /curl (\S+).*Authorization: ([^"]+)".*-d '([^']+)'/s.exec(
    first.stdout,
  );

  const answer = await fetch(address, { method: 'POST', headers: { authorization }, body });

  expect((await answer.json()).data.submitPost.inspection).toEqual({
    verdict: 'HOLD',
    actions: [{ name: 'unapprove', state: 'APPLIED' }],
  });
  expect(await runCli(['serve'], { PORT: '0', BEADLE_DATA_DIR: first.folder })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^beadle: Another Beadle \(process \d+\) is using .*\n$/),
  });
  expect(await first.stop()).toMatchObject({ status: 0, stderr: '' });
  expect(isStopped(first.folder)).toBe(true);

  const second = await serveEmbedded(first.folder);
  expect(second.stdout).not.toContain(token);
  expect(
    await new ApiClient(second.url, token).post(JSON.parse(body).variables.input.id, 'visibility'),
  ).toEqual({ visibility: 'UNAPPROVED' });
});

test('after kill -9, of Beadle or of PostgreSQL too, every acknowledged post is inspected and acted on once', async () => {
  const env = { BEADLE_ADMIN_TOKEN: 'token' };
  let server = await serveEmbedded(undefined, env);
  const forum = () => new ApiClient(server.url, 'token');
  const submit = (prefix) =>
    forum().ask(contract.SubmitPosts, {
      inputs: times(300, (n) => post(`${prefix}${n}`, LINK, { author: { id: 'ann' } })),
    });
  await forum().publish({ post: [when(HAS_LINK, ['softDelete', 'user:warn'], { breaker: false })] });

  await submit('a');
  await server.stop('SIGKILL');
  await eventually(() => expect(isStopped(server.folder)).toBe(true));
  server = await serveEmbedded(server.folder, env);

  await submit('b');
  server.child.kill('SIGSTOP');
  process.kill(postgresIn(server.folder), 'SIGKILL');
  await server.stop('SIGKILL');
  server = await serveEmbedded(server.folder, env);

  await submit('c');
  process.kill(postgresIn(server.folder), 'SIGKILL');

  await eventually(async () =>
    expect(
      await forum().ask(
        '{ inspections(filter: { statuses: [COMPLETED], entityIds: ["c299"] }) { nodes { verdict } } }',
      ),
    ).toEqual({ nodes: [{ verdict: 'REMOVE' }] }),
  );
  await eventually(async () =>
    expect(
      await forum().ask('{ inspections(filter: { statuses: [PENDING, RUNNING, FAILED] }) { nodes { id } } }'),
    ).toEqual({ nodes: [] }),
  );
  const { warnings } = await forum().user('ann', 'warnings { post { id visibility } }');
  expect(warnings).toHaveLength(900);
  expect(
    new Set(warnings.filter((each) => each.post.visibility === 'DELETED').map((each) => each.post.id)).size,
  ).toBe(900);
});

const onLinux = process.platform === 'linux' ? test : test.skip;

onLinux('a PostgreSQL that outlived both Beadle and its watchdog is taken over', async () => {
  const first = await serveEmbedded();
  const orphan = postgresIn(first.folder);
  const children = fs
    .readFileSync(`/proc/${first.child.pid}/task/${first.child.pid}/children`, 'utf8')
    .trim()
    .split(' ')
    .map(Number);
  process.kill(
    children.find((pid) => pid !== orphan),
    'SIGKILL',
  );
  await first.stop('SIGKILL');
  expect(isStopped(first.folder)).toBe(false);

  const second = await serveEmbedded(first.folder);

  expect(postgresIn(first.folder)).not.toBe(orphan);
  expect(await new ApiClient(second.url, tokenIn(first)).ask('{ viewer { role } }')).toEqual({
    role: 'ADMIN',
  });
});

onLinux('killing `npm start` stops Beadle and its database', async () => {
  const folder = join(scratchFolder(), 'data');
  const npm = execSync('command -v npm', { encoding: 'utf8' }).trim();
  const server = launch(
    ['start'],
    { PORT: '0', BEADLE_DATA_DIR: folder, HOME: scratchFolder(), npm_config_update_notifier: 'false' },
    { command: [npm], cwd: ROOT },
  );
  await server.ready();

  await server.stop('SIGKILL');

  expect(isStopped(folder)).toBe(true);
});

describe('a start that cannot work ends in one clear line', () => {
  async function expectLine(args, env, line) {
    const { status, stdout, stderr } = await runCli(['serve', ...args], { PORT: '0', ...env });
    expect({ status, stdout, lines: stderr.trimEnd().split('\n') }).toEqual({
      status: 1,
      stdout: '',
      lines: [expect.stringMatching(line)],
    });
    return stderr;
  }

  test('a busy port, before anything is created', async () => {
    const [busy, folder] = [await listenAnywhere(), join(scratchFolder(), 'data')];
    await expectLine(
      [],
      { PORT: busy.port, BEADLE_DATA_DIR: folder },
      `^beadle: Port ${busy.port} is already in use`,
    ).finally(busy.close);
    expect(fs.existsSync(folder)).toBe(false);
  });

  test('an unreachable database, without its password', async () => {
    const [port] = await freePorts(1);
    const DATABASE_URL = `postgres://beadle:hunter2@127.0.0.1:${port}/forum`;
    expect(
      await expectLine([], { DATABASE_URL }, `database at 127.0.0.1:${port}/forum: .*ECONNREFUSED`),
    ).not.toContain('hunter2');
  });

  test('a database that does not exist', async () => {
    const url = Object.assign(new URL(process.env.TEST_DATABASE_URL), { pathname: 'nowhere' });
    await expectLine([], { DATABASE_URL: url.href }, /database "nowhere" does not exist/);
  });

  test('a data folder that is a file', () =>
    expectLine([], { BEADLE_DATA_DIR: scratchFile('data', '') }, /Cannot keep data in .*BEADLE_DATA_DIR/));

  test.each([
    [[], { PORT: 'eighty' }, /PORT must be a number from 0 to 65535, not "eighty"/],
    [[], { DATABASE_URL: 'mysql://127.0.0.1/forum' }, /DATABASE_URL must look like postgres:/],
    [
      [],
      { BEADLE_ADMIN_TOKEN: 'two words', BEADLE_LOG_LEVEL: 'loud' },
      /BEADLE_ADMIN_TOKEN must be .*; BEADLE_LOG_LEVEL must be one of/,
    ],
    [[], { BEADLE_PUBLIC_URL: 'https://example.org/beadle' }, /BEADLE_PUBLIC_URL must look like .* no path/],
    [[], { BEADLE_PROXY_HOPS: 'true' }, /BEADLE_PROXY_HOPS must be the number of proxies/],
    [[], { BEADLE_SERVICE_URLS: 'post' }, /BEADLE_SERVICE_URLS must look like/],
    [['posts'], {}, /There is no service "posts". Choose from gateway, accounts, post/],
    [['post'], {}, /set BEADLE_SERVICE_SECRET .*; DATABASE_URL/],
    [['gateway'], { BEADLE_SERVICE_SECRET: 'x'.repeat(16) }, /set BEADLE_SERVICE_URLS with accounts=/],
  ])('serve %j with %j', expectLine);
});
