import { DataSource, EntitySchema } from 'typeorm';
import { postService } from '../../services/post/post.service';
import { AuditRow } from '../../platform/audit/audit.entity';
import { audit } from '../../platform/audit/audit';
import { createDataSource, migrate } from '../../platform/database/data-source';
import { insertRows } from '../../platform/database/insert-rows';
import { pipelined, read, write } from '../../platform/database/statements';
import { createLogger, Metrics } from '../../platform/telemetry';
import { newDatabase } from '../support/database';

const forumId = crypto.randomUUID();
const ADD = 'INSERT INTO numbers VALUES ($1)';
let database;

beforeAll(async () => {
  database = await createDataSource(
    postService,
    await newDatabase(),
    createLogger('silent'),
    new Metrics(),
  ).initialize();
  await migrate(database, postService);
  await database.query('CREATE TABLE numbers (n int PRIMARY KEY)');
});
afterEach(() => database.query('TRUNCATE numbers'));
afterAll(() => database.destroy());

const stored = (manager = database.manager) => read(manager, 'SELECT n FROM numbers ORDER BY n', []);

test('a read sees the writes before it, which nobody else sees until the commit', async () => {
  const seen = await pipelined(database, async (manager) => {
    await write(manager, ADD, [1]);
    return [await stored(manager), await stored()];
  });

  expect([...seen, await stored()]).toEqual([[{ n: 1 }], [], [{ n: 1 }]]);
});

test.each([
  ['the commit', () => undefined],
  ['a read', stored],
  ["a read of TypeORM's", (manager) => manager.count(AuditRow)],
])('a write that fails before %s undoes the rest, and its own error is thrown', async (_, next) => {
  const failing = pipelined(database, async (manager) => {
    for (const n of [1, 2, 1]) await write(manager, ADD, [n]);
    await next(manager);
  });

  await expect(failing).rejects.toMatchObject({ code: '23505' });
  expect(await stored()).toEqual([]);
});

test("a throw undoes what was sent, also within a transaction that a plugin's code begins", async () => {
  const failing = pipelined(database, async (manager) => {
    await write(manager, ADD, [1]);
    await manager.transaction((inner) => inner.query(ADD, [2]));
    throw new Error('Changed my mind.');
  });

  await expect(failing).rejects.toThrow('Changed my mind.');
  expect(await stored()).toEqual([]);
});

test('a transaction whose connection is lost is not taken for committed', async () => {
  const failing = pipelined(database, async (manager) => {
    await write(manager, ADD, [1]);
    await write(manager, 'SELECT pg_terminate_backend(pg_backend_pid())', []);
  });

  await expect(failing).rejects.toMatchObject({ code: '57P01' });
  expect(await stored()).toEqual([]);
});

test('half of a character is stored as U+FFFD, and a backslash stays what it is', async () => {
  await audit(database.manager, { forumId, actor: null, action: 'test', summary: 'a\ud83d \\ud83d 😀' });

  expect(await database.manager.findOneBy(AuditRow, { forumId })).toMatchObject({
    summary: 'a\ufffd \\ud83d 😀',
    actor: null,
  });
});

test("a plugin's columns are stored as TypeORM would store them", async () => {
  const entity = new EntitySchema({
    name: 'unusual',
    columns: {
      id: { type: 'int', primary: true },
      secret: { type: 'text', transformer: { to: (text) => text && `sealed ${text}`, from: (text) => text } },
      tags: { type: 'simple-array' },
      mood: { type: 'text', nullable: true, default: 'calm' },
    },
  });
  const own = await new DataSource({
    type: 'postgres',
    url: await newDatabase(),
    entities: [entity],
    synchronize: true,
  }).initialize();

  await insertRows(own.manager, entity, [{ id: 1, secret: 'word', tags: ['a', 'b'] }], 'replace');

  expect(await own.query('SELECT * FROM unusual')).toEqual([
    { id: 1, secret: 'sealed word', tags: 'a,b', mood: 'calm' },
  ]);
  await own.destroy();
});
