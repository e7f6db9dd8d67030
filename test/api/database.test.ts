import privateMessages from '../../examples/plugins/private-messages';
import { SERVICES } from '../../gateway/services';
import { createDataSource, migrate, SqlMigration } from '../../platform/database/data-source';
import { createLogger, Metrics } from '../../platform/telemetry';
import { startOn, useBeadle } from '../support/beadle';
import { newDatabase, sql } from '../support/database';

const beadle = useBeadle();

// When this fails, it prints the SQL that a new migration needs.
test.each([...SERVICES, ...privateMessages.services])(
  'the migrations of $name give exactly what its entities describe',
  async (service) => {
    const database = await createDataSource(
      service,
      beadle.databaseUrl,
      createLogger('silent'),
      new Metrics(),
    ).initialize();
    await migrate(database, service);
    const { upQueries } = await database.driver.createSchemaBuilder().log();
    await database.destroy();

    expect(upQueries.map(({ query }) => query)).toEqual([]);
  },
);

describe('a transaction that has gone silent', () => {
  const connect = (service, url) =>
    createDataSource(service, url, createLogger('silent'), new Metrics()).initialize();
  const IMPATIENT = `?options=${encodeURIComponent('-c idle_in_transaction_session_timeout=300')}`;

  test('loses its locks after two minutes', async () => {
    const database = await connect(SERVICES[0], beadle.databaseUrl);
    const rows = await database
      .query('SHOW idle_in_transaction_session_timeout')
      .finally(() => database.destroy());

    expect(rows).toEqual([{ idle_in_transaction_session_timeout: '2min' }]);
  });

  test('is spared if it guards a long migration', async () => {
    class Slow extends SqlMigration {
      name = 'Slow1797840000000';
      sql = 'SELECT pg_sleep(1)';
    }
    const service = { name: 'slow', entities: [], migrations: [Slow] };
    const database = await connect(service, (await newDatabase()) + IMPATIENT);

    await expect(migrate(database, service).finally(() => database.destroy())).resolves.toBeUndefined();
  });
});

test('a connection that is lost while it changes hands fails its next query, and not the process', async () => {
  const database = await createDataSource(
    SERVICES[0],
    beadle.databaseUrl,
    createLogger('silent'),
    new Metrics(),
  ).initialize();
  const connection = await database.driver.master.connect();
  const ended = new Promise((resolve) => connection.on('end', resolve));

  await beadle.sql('SELECT pg_terminate_backend($1)', [connection.processID]);
  await ended;

  await expect(connection.query('SELECT 1')).rejects.toThrow('not queryable');
  connection.release(true);
  await database.destroy();
});

test("options in the database's address are added to Beadle's own", async () => {
  const url = `${beadle.databaseUrl}?options=-c%20work_mem%3D5MB`;
  const database = await createDataSource(
    SERVICES[0],
    url,
    createLogger('silent'),
    new Metrics(),
  ).initialize();
  const settings = await database.query(
    "SELECT current_setting('work_mem') AS given, current_setting('jit') AS own",
  );
  await database.destroy();

  expect(settings).toEqual([{ given: '5MB', own: 'off' }]);
});

test('replicas that start together on an empty database migrate once, and make one token', async () => {
  const url = await newDatabase();

  const replicas = await Promise.all([1, 2, 3].map(() => startOn(url, { BEADLE_ADMIN_TOKEN: '' })));
  await Promise.all(replicas.map((replica) => replica.stop()));

  expect(replicas.filter(({ newAdminToken }) => newAdminToken)).toHaveLength(1);
  const { migrations } = SERVICES.find(({ name }) => name === 'post');
  expect(await sql(url, 'SELECT FROM beadle_post.migrations')).toHaveLength(migrations.length);
});

test('a database that a newer release has upgraded is refused', async () => {
  await beadle.sql(
    "INSERT INTO beadle_user.migrations (timestamp, name) VALUES (9999999999999, 'Future9999999999999')",
  );
  await expect(startOn(beadle.databaseUrl)).rejects.toThrow('upgraded by a newer Beadle');
});

test('a database that is not UTF-8 is refused', async () => {
  const url = await newDatabase("TEMPLATE template0 ENCODING 'SQL_ASCII' LOCALE_PROVIDER libc LOCALE 'C'");
  await expect(startOn(url)).rejects.toThrow("is encoded as SQL_ASCII; create it with ENCODING 'UTF8'");
});
