import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { SERVICES } from '../../gateway/services';
import { startBeadle } from '../../gateway/start-beadle';
import { readSettings } from '../../platform/settings';
import { startOn } from '../support/beadle';
import { lockTable, newDatabase, sql } from '../support/database';
import { drain, openFeed } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { freePorts } from '../support/processes';
import { ALWAYS, post, times, when } from '../support/stories';

const QUIET = { BEADLE_LOG_LEVEL: 'silent' };
const READY = { code: 200, status: 'ready' };

const open = [];
const closing = (thing) => (open.unshift(thing), thing);
afterEach(async () => {
  for (const thing of open.splice(0)) await thing.stop();
});

async function readiness({ url }) {
  const response = await fetch(`${url}/readyz`);
  return { code: response.status, ...(await response.json()) };
}
const until = (beadle, expected) => eventually(async () => expect(await readiness(beadle)).toEqual(expected));

async function gauges({ url }) {
  const text = await (await fetch(`${url}/metrics`)).text();
  const found = text.matchAll(/^beadle_((?:inspections|deliveries)_(?:pending|failed)\w*) (.+)$/gm);
  return Object.fromEntries(Array.from(found, ([, name, value]) => [name, Number(value)]));
}

/** Stands between Beadle and a database, and can hold all traffic back or hang up on it. */
async function newLine(databaseUrl) {
  const { hostname, port } = new URL(databaseUrl);
  const sockets = new Set();
  let state = 'up';
  const apply = (socket) => socket[{ up: 'resume', hanging: 'pause', gone: 'destroy' }[state]]();
  const server = createServer((near) => {
    const far = connect(Number(port), hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('data', (data) => to.write(data)).on('error', () => {});
      from.on('close', () => (sockets.delete(from), to.destroy()));
      apply(from);
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const set = (next) => ((state = next), sockets.forEach(apply));
  const url = Object.assign(new URL(databaseUrl), { host: `127.0.0.1:${server.address().port}` }).href;
  return { url, set, stop: () => (set('gone'), server.close()) };
}

test('it is not ready while its database hangs, is gone or is read-only, and is ready again after', async () => {
  const url = await newDatabase();
  const line = closing(await newLine(url));
  const beadle = closing(await startOn(line.url, QUIET));
  closing({ stop: () => line.set('up') });
  await until(beadle, READY);

  for (const state of ['hanging', 'gone']) {
    line.set(state);
    await until(beadle, { code: 503, status: 'database unreachable' });
    expect((await fetch(`${beadle.url}/healthz`)).status).toBe(200);
    await eventually(async () => expect(await gauges(beadle)).toEqual({}));
    line.set('up');
    await until(beadle, READY);
  }

  for (const [readOnly, expected] of [
    ['on', { code: 503, status: 'database read-only' }],
    ['off', READY],
  ]) {
    const change = `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET default_transaction_read_only = ${readOnly}`;
    await sql(process.env.TEST_DATABASE_URL, change);
    line.set('gone');
    line.set('up');
    await until(beadle, expected);
  }
});

test('it stays ready while requests hold every connection of a service', async () => {
  const beadle = closing(await startOn(await newDatabase(), QUIET));
  const stall = await lockTable(beadle.databaseUrl, 'beadle_accounts.forum');
  const creating = Promise.allSettled(times(12, () => beadle.operator.newForum()));
  closing({ stop: () => stall.release().then(() => creating) });
  await eventually(async () => {
    const own = await sql(
      beadle.databaseUrl,
      `SELECT wait_event_type FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'beadle accounts'`,
    );
    expect(own).toEqual(times(6, () => ({ wait_event_type: 'Lock' })));
  });

  expect(await readiness(beadle)).toEqual(READY);
});

test('it says that it is draining, and takes posts until the delay is over', async () => {
  const beadle = await startOn(await newDatabase(), { BEADLE_STOP_DELAY_SECONDS: '5' });
  const stopping = beadle.stop();
  closing({ stop: () => stopping });

  expect(await readiness(beadle)).toEqual({ code: 503, status: 'draining' });
  expect(await beadle.operator.submit(post('1', 'text'))).toMatchObject({ status: 'COMPLETED' });
  await stopping;
  await expect(readiness(beadle)).rejects.toThrow('fetch failed');
});

test('a gateway apart is ready while the services that a verdict needs can answer it', async () => {
  const line = closing(await newLine(await newDatabase()));
  const [corePort, recordsPort] = await freePorts(2);
  const names = SERVICES.map(({ name }) => name);
  const start = (only, port, more = {}) =>
    startBeadle(
      readSettings({
        ...QUIET,
        PORT: String(port),
        DATABASE_URL: line.url,
        BEADLE_SERVICE_SECRET: 'a-secret-for-the-tests',
        BEADLE_SERVICE_URLS: names
          .map((name) => `${name}=http://127.0.0.1:${name === 'records' ? recordsPort : corePort}`)
          .join(),
        ...more,
      }),
      only,
    );
  const core = names.filter((name) => name !== 'records');
  const [, records, gateway] = await Promise.all(
    [start(core, corePort), start(['records'], recordsPort), start(['gateway'], 0)].map((each) =>
      each.then(closing),
    ),
  );
  closing({ stop: () => line.set('up') });
  await until(gateway, READY);
  expect((await fetch(`${records.url}/readyz/own`)).status).toBe(401);

  line.set('hanging');
  await until(gateway, { code: 503, status: 'services down', down: names });
  line.set('up');
  await until(gateway, READY);

  await records.stop();
  await until(gateway, { ...READY, down: ['records'] });
  const stranger = closing(
    await start(['records'], recordsPort, { BEADLE_SERVICE_SECRET: 'another-secret-altogether' }),
  );
  await until(stranger, READY);
  expect(await readiness(gateway)).toEqual({ ...READY, down: ['records'] });
});

test('the gauges show what waits, for how long, and what was set aside', async () => {
  const beadle = closing(await startOn(await newDatabase()));
  const forum = await beadle.operator.newForum({ post: [when(ALWAYS, ['unapprove'], { breaker: false })] });
  const shows = (expected) => eventually(async () => expect(await gauges(beadle)).toEqual(expected));
  const calm = {
    ...{ inspections_pending: 0, inspections_pending_age_seconds: 0, inspections_failed: 0 },
    ...{ deliveries_pending: 0, deliveries_pending_age_seconds: 0 },
  };
  await shows(calm);

  await openFeed(forum);
  const ids = (await forum.submitAll(times(4, (n) => post(`${n}`, 'text')))).map(({ id }) => id);
  await eventually(async () => expect(await gauges(beadle)).toMatchObject({ deliveries_pending: 4 }));
  const change = (set, which) =>
    sql(beadle.databaseUrl, `UPDATE beadle_inspection.inspection SET ${set} WHERE id = ANY($1)`, [which]);
  await change(`status = 'FAILED'`, ids.slice(0, 1));
  await change(
    `status = 'PENDING', finished_at = NULL, due_at = 'infinity', received_at = now() - interval '3000 s'`,
    ids.slice(1, 3),
  );
  await sql(beadle.databaseUrl, `UPDATE beadle_delivery.delivery SET created_at = now() - interval '9000 s'`);
  const waiting = {
    inspections_pending: 2,
    inspections_pending_age_seconds: expect.closeTo(3000, -3),
    inspections_failed: 1,
  };
  await shows({
    ...waiting,
    deliveries_pending: 4,
    deliveries_pending_age_seconds: expect.closeTo(9000, -3),
  });

  await drain(forum);
  await shows({ ...calm, ...waiting });
});
