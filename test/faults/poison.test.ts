import { join } from 'node:path';
import { ApiClient } from '../support/api-client';
import { newDatabase, sql } from '../support/database';
import { deliveriesOf, drain, openFeed, resend } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { launch, ROOT } from '../support/processes';
import { contract, onWord, post, times, when } from '../support/stories';
import { PATIENCE_MS } from './patience';

jest.setTimeout(3 * PATIENCE_MS);

const SETTINGS = {
  PORT: '0',
  BEADLE_ADMIN_TOKEN: 'operator',
  BEADLE_PLUGINS: join(ROOT, 'test', 'fixtures', 'harmful-plugin.js'),
};

let server, databaseUrl, forum;

async function start() {
  server = launch(['serve'], { ...SETTINGS, DATABASE_URL: databaseUrl });
  forum = new ApiClient(await server.ready(PATIENCE_MS), 'operator');
}

beforeEach(async () => {
  databaseUrl = await newDatabase();
  await start();
});
afterEach(() => server.stop('SIGKILL'));

/** Makes the database itself refuse certain rows. */
const refuse = (table, condition) =>
  sql(databaseUrl, `ALTER TABLE ${table} ADD CONSTRAINT refusal CHECK (NOT (${condition})) NOT VALID`);

/** The first version of "bad", between other posts, and then an edit of it. */
const submitAmongOthers = (content) =>
  forum.ask(contract.SubmitPosts, {
    inputs: [post('before', 'hello'), post('bad', content), post('after', 'hello'), post('bad', 'mended')],
  });

async function expectOnlyItSetAside() {
  const { nodes } = await forum.ask('{ inspections { nodes { entityId status error } } }');
  expect(nodes.reverse()).toEqual([
    { entityId: 'before', status: 'COMPLETED', error: null },
    { entityId: 'bad', status: 'FAILED', error: expect.any(String) },
    { entityId: 'after', status: 'COMPLETED', error: null },
    { entityId: 'bad', status: 'COMPLETED', error: null },
  ]);
}

describe('a submission is set aside visibly, and blocks neither other posts nor its own edit,', () => {
  test('if it fails as it is taken in', async () => {
    await refuse('beadle_inspection.sighting', "entity_id = 'bad' AND position = 2");

    await submitAmongOthers('see https://shop.example/deal');

    await eventually(expectOnlyItSetAside, PATIENCE_MS);
  });

  test('if one of its actions never ends', async () => {
    await forum.publish({ post: [onWord('poison', ['hang'])] });

    await submitAmongOthers('poison');

    await eventually(expectOnlyItSetAside, PATIENCE_MS);
  });

  test('if one of its actions fails', async () => {
    await forum.publish({ post: [onWord('poison', ['fail']), onWord('hello', ['fail'])] });

    await submitAmongOthers('poison');

    await eventually(expectOnlyItSetAside, PATIENCE_MS);
  });

  test('if it kills its process every time', async () => {
    await forum.publish({ post: [when(['harmful:survives', '=', false], ['report'])] });
    let deaths = 0;

    await submitAmongOthers('poison').catch(() => 'The answer may die with the process.');

    await eventually(async () => {
      // As an orchestrator would. It may die again before it is ready.
      if (server.child.signalCode && ++deaths < 10) await start();
      await expectOnlyItSetAside();
    }, 2 * PATIENCE_MS);
    expect(deaths).toBeGreaterThan(1);
  });
});

test('a plugin that hangs for many posts lets other actions through before it has been tried for each', async () => {
  await forum.publish({
    post: [onWord('poison', ['hang'], { breaker: false }), onWord('spam', ['unapprove'])],
  });

  await forum.ask(contract.SubmitPosts, {
    inputs: [...times(40, (n) => post(`${n}`, 'poison')), post('last', 'spam')],
  });

  await eventually(
    async () =>
      expect(await forum.post('last', 'inspectionStatus')).toEqual({ inspectionStatus: 'ACTIONS_TAKEN' }),
    PATIENCE_MS,
  );
  const tried = await sql(databaseUrl, 'SELECT FROM beadle_inspection.inspection WHERE failures > 0');
  expect(tried.length).toBeLessThan(20);
});

test('a delivery that cannot be queued fails visibly, and blocks no other', async () => {
  await forum.publish({
    post: [onWord('spam', [{ action: 'report', with: { reason: '{{text:content}}' } }])],
  });
  await openFeed(forum);
  await refuse('beadle_delivery.delivery', "settings::text LIKE '%poison%'");

  await forum.submitAll(times(5, (n) => post(`${n}`, n === 2 ? 'spam poison' : 'spam')));

  expect((await drain(forum)).map(({ targetId }) => targetId).sort()).toEqual(['0', '1', '3', '4']);
  const [failed] = await deliveriesOf(forum, { targetId: '2' });
  expect(failed).toMatchObject({ state: 'FAILED', note: expect.stringContaining('could not be queued') });
  expect(await resend(forum, [failed.id])).toMatchObject([{ refusal: expect.stringContaining('not kept') }]);
});
