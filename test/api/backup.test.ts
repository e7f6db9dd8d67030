import { createReadStream, createWriteStream, readFileSync } from 'node:fs';
import { Readable, Writable } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { backUpBeadle, restoreBeadle } from '../../gateway/backups';
import { SERVICES } from '../../gateway/services';
import { BackupReader } from '../../platform/backup/backup-reader';
import { readSettings } from '../../platform/settings';
import { ApiClient } from '../support/api-client';
import { contentsOf, migrateOnly, newBackupPath, newOwnedDatabase, schemasOf } from '../support/backups';
import { startOn } from '../support/beadle';
import { lockTable, newDatabase, sql } from '../support/database';
import { deliveriesOf, drain, openFeed } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { idsInQueue, report, review } from '../support/moderation';
import { HAS_LINK, LINK, post, times, when } from '../support/stories';

const RULES = { post: [when(HAS_LINK, ['unapprove', 'user:warn'], { name: 'Links', breaker: false })] };
const STREAM = 'beadle_inspection.status_change_position_seq';

const on = (url) => readSettings({ DATABASE_URL: url, BEADLE_LOG_LEVEL: 'silent' });

async function backUp(url) {
  const path = newBackupPath();
  await backUpBeadle(on(url), createWriteStream(path));
  return path;
}

const restore = (url, path, without = []) =>
  restoreBeadle(on(url), { name: 'The file', open: () => createReadStream(path) }, without);
const restoreBytes = (url, bytes, without = []) =>
  restoreBeadle(on(url), { name: 'The file', open: () => Readable.from([bytes]) }, without);

const running = [];
async function start(url) {
  running.push(await startOn(url));
  return running.at(-1);
}
afterEach(async () => {
  await ApiClient.closeStreams();
  await Promise.all(running.splice(0).map((beadle) => beadle.stop()));
});

/** A Beadle that has done some of everything, and has stopped. */
let source, token, file, bytes;
beforeAll(async () => {
  source = await newDatabase();
  const beadle = await startOn(source);
  const forum = await beadle.operator.newForum(RULES);
  await openFeed(forum);
  await forum.submitAll(
    times(40, (n) => post(`${n}`, n % 10 ? `A tab\t, a line\n\\.\n and 🙂 number ${n}` : LINK)),
  );
  await report(forum, '1', 'ann', 'Rude');
  await review(forum, '0', 'APPROVE');
  await eventually(async () => expect((await deliveriesOf(forum)).length).toBeGreaterThanOrEqual(9));
  await beadle.stop();
  [token, file] = [forum.token, await backUp(source)];
  bytes = readFileSync(file);
});

test('an ordinary owner gets back every row, sequence, index and trigger, and no trigger fires', async () => {
  const target = await newOwnedDatabase();
  const summary = await restore(target, file);

  const [before, after] = [await contentsOf(source), await contentsOf(target)];
  expect(after).toEqual({ ...before, sequences: { ...before.sequences, [STREAM]: expect.any(String) } });
  expect(summary.rows).toBe(Object.values(before.tables).flat().length);
  for (const derived of ['hit', 'status_change', 'audit_entry', 'decision'])
    expect(after.tables[`beadle_inspection.${derived}`]).not.toEqual([]);
  expect(await contentsOf(await restored(await backUp(target)))).toMatchObject({ tables: before.tables });
});

async function restored(path) {
  const url = await newDatabase();
  await restore(url, path);
  return url;
}

test('work goes on after a restore', async () => {
  const forum = new ApiClient((await start(await restored(file))).url, token);

  expect(await forum.submit(post('new', `${LINK} salsify`))).toMatchObject({ verdict: 'HOLD' });
  expect((await idsInQueue(forum)).sort()).toEqual(['1', '10', '20', '30', 'new']);
  const found = (search) =>
    forum.ask(
      'query ($search: String) { inspections(filter: { search: $search }, first: 100) { nodes { id } } }',
      { search },
    );
  expect((await found('salsify')).nodes).toHaveLength(1);
  expect((await found('number')).nodes.length).toBeGreaterThanOrEqual(36);
});

test('what was under way at the backup is finished once after the restore', async () => {
  const beadle = await start(await newDatabase());
  const forum = await beadle.operator.newForum(RULES);
  await openFeed(forum);
  await forum.submit(post('done', LINK));
  const waiting = await eventually(async () => {
    const deliveries = await deliveriesOf(forum, { states: ['PENDING'] });
    expect(deliveries).toHaveLength(2);
    return deliveries;
  });
  const stall = await lockTable(beadle.databaseUrl, 'beadle_user.effect');
  const submit = (id) =>
    forum.ask('mutation ($input: PostInput!) { submitPost(input: $input) { id } }', {
      input: post(id, LINK),
    });
  await submit('half done');
  await stall.untilSomeoneWaits();
  await submit('waiting');
  const path = await backUp(beadle.databaseUrl).finally(stall.release);
  await running.pop().stop();

  const target = await restored(path);
  expect(await sql(target, 'SELECT FROM beadle_user.effect')).toHaveLength(1);
  const again = new ApiClient((await start(target)).url, forum.token);
  const inspections = () =>
    again.ask('{ inspections(filter: { conditional: "Links" }) { nodes { status } } }');
  await eventually(async () =>
    expect((await inspections()).nodes).toEqual(times(3, () => ({ status: 'COMPLETED' }))),
  );

  const delivered = await drain(again);
  expect(delivered.map(({ type, targetId }) => `${type} ${targetId}`).sort()).toEqual([
    ...['done', 'half done', 'waiting'].map((id) => `post.unapprove ${id}`),
    ...['done', 'half done', 'waiting'].map((id) => `user.warn author-of-${id}`),
  ]);
  expect(delivered.map(({ id }) => id)).toEqual(expect.arrayContaining(waiting.map(({ id }) => id)));
});

test('a backup shows all services at one moment, and holds up no verdict', async () => {
  const beadle = await start(await newDatabase());
  const forum = await beadle.operator.newForum(RULES);
  await forum.submit(post('before', LINK));
  // More than the streams buffer, and before the services that a post writes to.
  await sql(
    beadle.databaseUrl,
    'CREATE TABLE beadle_accounts.ballast AS SELECT gen_random_uuid() FROM generate_series(1, 100000)',
  );

  const parts = [];
  const slowDisk = new Writable({
    write(part, _, done) {
      if (parts.push(part) === 1) forum.submit(post('during', LINK)).then(() => done(), done);
      else done();
    },
  });
  await backUpBeadle(on(beadle.databaseUrl), slowDisk);
  const text = gunzipSync(Buffer.concat(parts)).toString();
  expect(await forum.post('during', 'visibility')).toEqual({ visibility: 'UNAPPROVED' });
  expect([text.includes('author-of-before'), text.includes('author-of-during')]).toEqual([true, false]);
});

test('a backup that loses its connection fails', async () => {
  const url = await restored(file);
  await sql(
    url,
    'CREATE TABLE beadle_accounts.ballast AS SELECT gen_random_uuid() FROM generate_series(1, 100000)',
  );
  const cutting = new Writable({
    write(_part, _, done) {
      const cut = `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'beadle backup'`;
      sql(url, cut).then(() => done(), done);
    },
  });
  await expect(backUpBeadle(on(url), cutting)).rejects.toThrow(/terminat|queryable|ECONNRESET/);
});

test('a subscriber whose cursor is newer than the backup hears all that follows the restore', async () => {
  const follow = (forum, after) =>
    forum.subscribe(
      'subscription ($after: String) { inspectionUpdated(after: $after, filter: { statuses: [COMPLETED] }) { id streamCursor } }',
      { after },
    );
  let cursor;
  // The second time, the cursor comes from an earlier restore of the same backup.
  for (const url of [await newDatabase(`TEMPLATE ${new URL(source).pathname.slice(1)}`), null, null]) {
    const forum = new ApiClient((await start(url ?? (await restored(file)))).url, token);
    const stream = await follow(forum, cursor);
    const { id } = await forum.submit(post('later', 'text'));
    const [event] = await stream.take(1);
    expect(event.id).toBe(id);
    cursor = event.streamCursor;
  }
});

test('an older backup is restored as it was, and the next start migrates it', async () => {
  const old = await newDatabase();
  const earlier = SERVICES.filter(({ name }) => name !== 'delivery');
  await migrateOnly(
    old,
    earlier.map((service) => ({ ...service, migrations: service.migrations.slice(0, 1) })),
  );
  await sql(old, `INSERT INTO beadle_accounts.forum VALUES (gen_random_uuid(), 'of-old', now())`);

  const target = await restored(await backUp(old));
  const { tables, structure } = await contentsOf(old);
  expect(await contentsOf(target)).toMatchObject({ tables, structure });

  const { operator } = await start(target);
  expect(await operator.ask('{ forums { name } }')).toContainEqual({ name: 'of-old' });
  expect((await contentsOf(target)).structure).toEqual((await contentsOf(source)).structure);
});

describe('a restore refuses', () => {
  const edited = (change) => gzipSync(change(gunzipSync(bytes).toString()));
  const flipped = (index) =>
    bytes.map((byte, at) => (at === (index + bytes.length) % bytes.length ? byte ^ 4 : byte));

  test.each([
    ['an empty file', () => Buffer.alloc(0), 'is empty'],
    ['a file of one byte', () => bytes.subarray(0, 1), 'is cut short'],
    ['half a file', () => bytes.subarray(0, bytes.length / 2), 'is cut short'],
    ['a file without its last byte', () => bytes.subarray(0, -1), 'is cut short'],
    ['a file packed anew without its last table', () => edited((text) => text.slice(0, -3)), 'is cut short'],
    ['a changed bit near the start', () => flipped(100), 'is damaged'],
    ['a changed bit in the middle', () => flipped(bytes.length >> 1), 'is damaged'],
    ['a wrong checksum', () => flipped(-6), 'is damaged'],
    ['two backups in one file', () => Buffer.concat([bytes, bytes]), 'goes on after its last table'],
    ['a file that went through UTF-8', () => Buffer.from(bytes.toString()), 'saved or copied as text'],
    [
      'a file packed anew with CRLF',
      () => edited((text) => text.replaceAll('\n', '\r\n')),
      'other line ends',
    ],
    ['a file packed anew with CR', () => edited((text) => text.replaceAll('\n', '\r')), 'other line ends'],
    ['a file packed anew with a BOM', () => edited((text) => `\ufeff${text}`), 'another encoding'],
    [
      'a file packed anew in UTF-16',
      () => edited((text) => Buffer.from(`\ufeff${text}`, 'utf16le')),
      'another encoding',
    ],
    [
      'a file packed anew in UTF-16BE',
      () => edited((text) => Buffer.from(text, 'utf16le').swap16()),
      'another encoding',
    ],
    ['an unpacked backup', () => gunzipSync(bytes), 'has been unpacked'],
    ['another kind of file', () => Buffer.from('id,content\n'), 'is not a Beadle backup'],
    ['another gzip file', () => gzipSync('id,content\n'), 'not one that "beadle backup" wrote'],
    ['a dump', () => Buffer.from('PGDMP\x01'), 'was written by pg_dump'],
    [
      'a newer format',
      () => edited((text) => text.replace('"version":1', '"version":2')),
      'from a newer Beadle',
    ],
    [
      'a newer migration',
      () => edited((text) => text.replace('"beadle_post":[', '"beadle_post":["Future9999999999999",')),
      'from a newer Beadle or plugin (Future9999999999999, in beadle_post)',
    ],
    [
      'a row that does not fit',
      () => edited((text) => text.replace(/\\\.\n$/, 'nonsense\n$&')),
      'invalid input syntax',
    ],
  ])('%s, and leaves nothing', async (_, make, cause) => {
    const target = await newDatabase();
    await expect(restoreBytes(target, make())).rejects.toThrow(cause);
    expect(await schemasOf(target)).toEqual([]);
  });

  test('a database that holds data, or is in use', async () => {
    const target = await restored(file);
    const before = await contentsOf(target);
    await expect(restore(target, file)).rejects.toThrow("holds a Beadle's data already");
    expect(await contentsOf(target)).toEqual(before);

    await start(target);
    await expect(restore(target, file)).rejects.toThrow('A Beadle is using the database');
  });

  test('the second of two that start together', async () => {
    const target = await newDatabase();
    await Promise.allSettled([restore(target, file), restore(target, file)]).then((results) =>
      expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']),
    );
    expect((await contentsOf(target)).tables).toEqual((await contentsOf(source)).tables);
  });

  test('a table that no migration makes, until it is told to leave it out', async () => {
    const url = await restored(file);
    await sql(url, 'CREATE TABLE beadle_post.copy AS TABLE beadle_post.post');
    const [path, target] = [await backUp(url), await newDatabase()];

    await expect(restore(target, path)).rejects.toThrow('--without beadle_post.copy');
    await restore(target, path, ['beadle_post.copy', 'beadle_post.post']);
    expect((await contentsOf(target)).tables).toEqual((await contentsOf(source)).tables);
  });
});

test('rows are read the same wherever the file is split', async () => {
  const [manifest] = gunzipSync(bytes).toString().split('\n', 1);
  const row = fc.constantFrom('\n', '\\\\.\n', '.\n', 'a\t\\N\n', '\\\\\n');
  const table = fc.array(row, { maxLength: 4 }).map((rows) => rows.join(''));
  const property = fc.asyncProperty(
    fc.array(table, { maxLength: 4 }),
    fc.integer({ min: 1, max: 7 }),
    async (tables, size) => {
      const text = tables.map((rows) => `${rows}\\.\n`).join('');
      // Each member of a gzip file comes out as a chunk of its own.
      const pieces = [`${manifest}\n`, ...(text.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [])];
      const reader = new BackupReader('The file', Readable.from(pieces.map((piece) => gzipSync(piece))));
      await reader.manifest();
      for (const rows of tables)
        expect(Buffer.concat(await Readable.from(reader.rows()).toArray()).toString()).toBe(rows);
      await reader.finish();
    },
  );
  await fc.assert(property, { seed: 7, numRuns: 100 });
});
