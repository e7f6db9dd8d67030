import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { SERVICES } from '../../gateway/services';
import { ApiClient } from '../support/api-client';
import { lockTable, newDatabase, sql } from '../support/database';
import { PRIVATE_ALLOWED, setEndpoint, untilStates, useReceivers } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { freePorts, launch, stopAll } from '../support/processes';
import { contract, onWord, post, times } from '../support/stories';
import { errorsIn } from './deployment';
import { PATIENCE_MS } from './patience';

jest.setTimeout(2 * PATIENCE_MS);

const newReceiver = useReceivers();
let databaseUrl;

beforeEach(async () => (databaseUrl = await newDatabase()));
afterEach(() => ApiClient.closeStreams().then(stopAll));

async function serve() {
  const settings = {
    ...PRIVATE_ALLOWED,
    PORT: '0',
    DATABASE_URL: databaseUrl,
    BEADLE_ADMIN_TOKEN: 'operator',
  };
  const server = launch(['serve'], settings);
  return Object.assign(server, { forum: new ApiClient(await server.ready(PATIENCE_MS), 'operator') });
}

/** Resolves once it takes no new connection, so that what a test does next happens during the drain. */
async function beginStop({ child, forum }) {
  child.kill('SIGTERM');
  await eventually(async () => {
    const socket = connect(new URL(forum.url).port, '127.0.0.1');
    await expect(once(socket, 'connect').finally(() => socket.destroy())).rejects.toThrow();
  });
}

async function expectCleanEnd({ exited }) {
  const { status, stderr } = await exited;
  expect({ status, errors: errorsIn(stderr) }).toEqual({ status: 0, errors: [] });
}

describe('after SIGTERM', () => {
  test('requests under way get their verdicts, and the next start finishes what was only acknowledged', async () => {
    const server = await serve();
    const { forum } = server;
    const spam = (id) => post(id, `spam ${id}`, { author: { id: 'ann' } });
    await forum.publish({ post: [onWord('spam', ['user:warn'], { breaker: false })] });
    await Promise.all(['ws', 'sse'].map((kind) => forum.subscribe(contract.InspectionUpdates, {}, kind)));
    const blocker = await lockTable(databaseUrl, 'beadle_user.effect');
    const waiting = forum.submit(spam('waiting'));
    await blocker.untilSomeoneWaits();
    await forum.ask(contract.SubmitPosts, { inputs: times(600, (n) => spam(`${n}`)) });

    await beginStop(server);
    await blocker.release();

    expect(await waiting).toMatchObject({ verdict: 'ALLOW', error: null });
    await expectCleanEnd(server);
    const next = await serve();
    await eventually(
      async () => expect(await next.forum.user('ann', 'warningPoints')).toEqual({ warningPoints: 601 }),
      PATIENCE_MS,
    );
  });

  test('a request whose client has left ends before the database is closed', async () => {
    const server = await serve();
    const blocker = await lockTable(databaseUrl, 'beadle_post.post');
    const leaving = new AbortController();
    const abandoned = fetch(`${server.forum.url}/graphql`, {
      method: 'POST',
      headers: { ...server.forum.credentials, 'content-type': 'application/json' },
      body: JSON.stringify({ query: contract.SubmitPost, variables: { input: post('1', 'hello') } }),
      signal: leaving.signal,
    });
    await blocker.untilSomeoneWaits();
    leaving.abort();
    await expect(abandoned).rejects.toThrow();

    await beginStop(server);
    // Time in which a stop that did not wait would close the database.
    await sleep(1000);
    await blocker.release();

    await expectCleanEnd(server);
    expect(await sql(databaseUrl, 'SELECT id FROM beadle_post.post')).toEqual([{ id: '1' }]);
  });

  test('a delivery on its way is finished and recorded, so it is not sent again', async () => {
    const server = await serve();
    let answer;
    const receiver = await newReceiver(() => new Promise((resolve) => (answer = resolve)));
    await server.forum.publish({ post: [onWord('spam', ['softDelete'])] });
    await setEndpoint(server.forum, 'forum', { kind: 'WEBHOOK', url: receiver.url });
    await server.forum.submit(post('1', 'spam'));
    await receiver.until(1);

    await beginStop(server);
    answer();

    await expectCleanEnd(server);
    expect(await untilStates((await serve()).forum, ['DELIVERED'])).toMatchObject([{ attempts: 1 }]);
  });

  test('a process that is still waiting for the other services ends at once', async () => {
    const [port] = await freePorts(1);
    const gateway = launch(['serve', 'gateway'], {
      PORT: '0',
      BEADLE_SERVICE_SECRET: 'a-secret-that-the-services-share',
      BEADLE_SERVICE_URLS: SERVICES.map(({ name }) => `${name}=http://127.0.0.1:${port}`).join(),
    });
    await eventually(() => expect(gateway.stderr).toContain('Waiting for the'), PATIENCE_MS);

    gateway.child.kill('SIGTERM');

    await expectCleanEnd(gateway);
  });
});

test('processes that start together on an empty database run each migration once', async () => {
  await Promise.all(times(3, serve));

  for (const { name, migrations } of SERVICES) {
    const applied = await sql(databaseUrl, `SELECT name FROM beadle_${name}.migrations ORDER BY id`);
    expect(applied).toEqual(migrations.map((Migration) => ({ name: new Migration().name })));
  }
});
