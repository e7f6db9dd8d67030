import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { findRunningServer } from '../../platform/database/embedded/running-server';
import awkward from '../fixtures/awkward-plugin';
import { ApiClient } from '../support/api-client';
import { contentsOf, migrateOnly, newBackupPath, newOwnedDatabase, schemasOf } from '../support/backups';
import { lockTable, newDatabase, sql } from '../support/database';
import { launch, ROOT, runCli, scratchFolder, stopAll } from '../support/processes';
import { HAS_LINK, LINK, post, when } from '../support/stories';

afterEach(stopAll);

const MESSAGES = { BEADLE_PLUGINS: 'beadle/examples/private-messages' };
const AWKWARD = { BEADLE_PLUGINS: join(ROOT, 'test', 'fixtures', 'awkward-plugin.js') };

async function serve(env) {
  const server = launch(['serve'], { PORT: '0', BEADLE_ADMIN_TOKEN: 'token', ...MESSAGES, ...env });
  return { server, forum: new ApiClient(await server.ready(), 'token') };
}

async function succeeds(args, env) {
  const { status, stderr } = await runCli(args, env);
  expect({ status, stderr }).toEqual({
    status: 0,
    stderr: expect.stringMatching(/^(Backed up|Restored) .+\n$/),
  });
}

async function fails(args, env, cause) {
  const { status, stderr } = await runCli(args, env);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/^beadle: .+\n$/) });
  expect(stderr).toContain(cause);
}

test('a running embedded database moves to DATABASE_URL, back again, and is backed up while stopped', async () => {
  const first = { BEADLE_DATA_DIR: join(scratchFolder(), 'data') };
  const { server, forum } = await serve(first);
  await forum.publish({ post: [when(HAS_LINK, ['unapprove'])] });
  await forum.submit(post('1', LINK));
  await forum.ask(
    'mutation { submitMessage(input: { id: "m", content: "Psst", author: { id: "ann" }, recipientIds: ["bob"] }) { inspection { id } } }',
  );

  const [live, moved, cold] = [newBackupPath(), newBackupPath(), newBackupPath()];
  await succeeds(['backup', live], first);
  expect(fs.statSync(live).mode & 0o777).toBe(0o600);
  expect(fs.readdirSync(dirname(live))).toEqual(['beadle.backup.gz']);
  await fails(['restore', live], { ...first, ...MESSAGES }, 'Another Beadle');
  expect(await forum.submit(post('after', LINK))).toMatchObject({ verdict: 'HOLD' });

  // A copy of the folder names the running server too, and must not be taken for it.
  const copy = scratchFolder();
  for (const name of ['postgres.password', 'postgres/postmaster.pid'])
    fs.cpSync(join(first.BEADLE_DATA_DIR, name), join(copy, name));
  expect(await findRunningServer(copy)).toBeUndefined();
  await server.stop();

  const outside = { DATABASE_URL: await newOwnedDatabase() };
  await succeeds(['restore', live], { ...outside, ...MESSAGES });
  await succeeds(['backup', moved], outside);
  const second = { BEADLE_DATA_DIR: join(scratchFolder(), 'data') };
  await succeeds(['restore', moved], { ...second, ...MESSAGES });
  await succeeds(['backup', cold], second);

  const last = { DATABASE_URL: await newDatabase() };
  await succeeds(['restore', cold], { ...last, ...MESSAGES });
  const { tables } = await contentsOf(last.DATABASE_URL);
  expect(tables).toEqual((await contentsOf(outside.DATABASE_URL)).tables);
  expect(tables['beadle_message.message']).toEqual([expect.stringContaining('Psst')]);

  const again = (await serve(second)).forum;
  expect(await again.post('1', 'visibility')).toEqual({ visibility: 'UNAPPROVED' });
  expect(await again.post('after', 'id')).toBeNull();
  expect(await again.submit(post('2', LINK))).toMatchObject({ verdict: 'HOLD' });
}, 300_000);

describe("a plugin's tables", () => {
  const source = {};
  beforeAll(async () => {
    const url = (source.DATABASE_URL = await newDatabase());
    await migrateOnly(url, awkward.services);
    await sql(
      url,
      String.raw`
      INSERT INTO beadle_awkward.parent ("Odd ""Name""", mood, share, at, span, bytes)
        VALUES (E'a\tb\r\n', 'cross', 0.1::float8 + 0.2, '2026-02-01 12:00:00.000001Z', '-1 day +2 hours', '\x000a5c2e0a');
      INSERT INTO beadle_awkward.child VALUES (1, 2);
      INSERT INTO beadle_awkward.line VALUES ('\.'), (''), (NULL), ('\N'), (repeat('long ', 200000));
      INSERT INTO beadle_awkward.part VALUES (7);
      REFRESH MATERIALIZED VIEW beadle_awkward.tally;
      ALTER DATABASE ${new URL(url).pathname.slice(1)} SET DateStyle = 'SQL, DMY';
      ALTER DATABASE ${new URL(url).pathname.slice(1)} SET extra_float_digits = -5`,
    );
  });

  test("come through a pipe whatever their kind, and whatever the server's defaults", async () => {
    const target = await newOwnedDatabase();
    const backup = launch(['backup', '-'], source, { stdio: ['ignore', 'pipe', 'pipe'] });
    const restore = launch(['restore', '-'], { DATABASE_URL: target, ...AWKWARD });
    backup.child.stdout.setEncoding('latin1').on('data', (text) => restore.child.stdin.write(text, 'latin1'));
    expect(await backup.exited).toMatchObject({ status: 0 });
    restore.child.stdin.end();

    expect(await restore.exited).toMatchObject({ status: 0 });
    expect(await contentsOf(target)).toEqual(await contentsOf(source.DATABASE_URL));
  });

  test('need their plugin, or are left out on request', async () => {
    const [file, target] = [newBackupPath(), { DATABASE_URL: await newDatabase() }];
    await succeeds(['backup', file], source);

    await fails(['restore', file], target, 'Name the plugin in BEADLE_PLUGINS');
    await succeeds(['restore', file, '--without', 'beadle_awkward'], target);
    expect(await schemasOf(target.DATABASE_URL)).toEqual([]);
  });

  test('replace an earlier backup only on request, and only when they are all written', async () => {
    const file = newBackupPath();
    fs.writeFileSync(file, 'earlier');
    await fails(['backup', file], source, 'pass --force');

    const stall = await lockTable(source.DATABASE_URL, 'beadle_awkward.line', 'ACCESS EXCLUSIVE');
    const backup = launch(['backup', file, '--force'], source);
    await stall.untilSomeoneWaits();
    expect(await backup.stop('SIGINT')).toMatchObject({ status: 130 });
    await stall.release();
    expect(fs.readdirSync(dirname(file))).toEqual(['beadle.backup.gz']);
    expect(fs.readFileSync(file, 'utf8')).toBe('earlier');

    await succeeds(['backup', file, '--force'], source);
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
  });
});

test('a mistaken path or setting is named, and creates nothing', async () => {
  const folder = scratchFolder();
  const [file, env] = [join(folder, 'backup.gz'), { BEADLE_DATA_DIR: join(folder, 'data') }];

  await fails(['backup', file], env, 'There is no database in');
  await fails(['backup', file], { DATABASE_URL: await newDatabase() }, "holds nothing of Beadle's");
  await fails(['backup', join(folder, 'no', 'backup.gz')], env, 'its folder does not exist');
  await fails(['backup', folder, '--force'], env, 'is not a plain file');
  await fails(['restore', file], env, 'does not exist');
  await fails(['restore', folder], env, 'is a folder');
  expect(fs.readdirSync(folder)).toEqual([]);
});
