import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ApiClient } from '../support/api-client';
import { newDatabase } from '../support/database';
import { drain, openFeed } from '../support/endpoints';
import { undo } from '../support/moderation';
import { freePorts, launch, ROOT, runCli, scratchFile, scratchFolder, stopAll } from '../support/processes';
import { ALWAYS, contract, HAS_LINK, LINK, post, when } from '../support/stories';

afterEach(stopAll);

const SHOP = join(ROOT, 'examples', 'plugins', 'shop.js');
const MESSAGES = 'beadle/examples/private-messages';

async function serve(env, services = []) {
  const server = launch(['serve', ...services], { PORT: '0', BEADLE_ADMIN_TOKEN: 'token', ...env });
  return { server, forum: new ApiClient(await server.ready(), 'token') };
}

const shopRules = {
  post: [
    {
      name: 'Order numbers',
      rules: [{ any: [['shop:orderNumberCount', '>', 0], HAS_LINK] }],
      actions: ['unapprove'],
    },
    when(HAS_LINK, ['report'], { name: 'Links' }),
  ],
  user: [
    {
      name: 'Customer',
      rules: [
        {
          all: [
            ['shop:isCustomer', '=', true],
            ['user:warningPoints', '=', 0],
          ],
        },
      ],
      onGain: [
        { action: 'addToGroup', with: { group: 'customers' } },
        { action: 'issueCoupon', with: { percent: 10 } },
      ],
      onLoss: [{ action: 'removeFromGroup', with: { group: 'customers' } }],
    },
  ],
};

test("a plugin's assessment, event and action work; without it, its conditionals are skipped and nobody loses a criterion", async () => {
  const env = { DATABASE_URL: await newDatabase(), SHOP_COUPONS: scratchFolder() };
  let { server, forum } = await serve({ ...env, BEADLE_PLUGINS: SHOP });
  expect(await forum.ask(contract.ValidateRuleset, { source: JSON.stringify(shopRules) })).toEqual([]);
  await forum.publish(shopRules);

  expect(await forum.submit(post('1', 'where is ORD-123456?'))).toMatchObject({ verdict: 'HOLD' });
  expect(await forum.submitUser({ id: 'ann' }, 'purchase')).toMatchObject({
    criteriaGained: ['Customer'],
    actions: [{ state: 'APPLIED' }, { state: 'APPLIED' }],
  });
  expect(
    readdirSync(env.SHOP_COUPONS).map((name) =>
      JSON.parse(readFileSync(join(env.SHOP_COUPONS, name), 'utf8')),
    ),
  ).toEqual([{ userId: 'ann', percent: 10 }]);

  await server.stop();
  ({ server, forum } = await serve({ ...env, BEADLE_PLUGINS: './deleted-plugin.js' }));
  await forum.publish(shopRules);

  expect(server.stderr).toContain('The plugin ./deleted-plugin.js cannot be found');
  const skipped = 'The plugin that provided "shop" is missing.';
  const inspection = await forum.submit(post('2', LINK), 'trace { name skipped }');
  expect(inspection).toMatchObject({ verdict: 'ALLOW', matchedConditionals: ['Links'] });
  expect(inspection.trace).toContainEqual({ name: 'Order numbers', skipped });
  expect(
    (await forum.ask('{ ruleset { diagnostics { code } } }')).diagnostics.filter(
      ({ code }) => code === 'CONDITIONAL_SKIPPED',
    ),
  ).toHaveLength(2);
  await forum.submitUser({ id: 'ann', warningPoints: 9 }, 'login');
  expect(await forum.user('ann', 'groups criteria { name }')).toEqual({
    groups: ['customers'],
    criteria: [{ name: 'Customer' }],
  });
});

test("a plugin's attributes count in an outlook and in a reputation", async () => {
  const { forum } = await serve({ DATABASE_URL: await newDatabase(), BEADLE_PLUGINS: SHOP });
  await forum.publish({
    $settings: { reputation: { 'shop:isCustomer': 5 } },
    post: [when(['shop:orderNumberCount', '>', 0], ['prevent'])],
  });
  await forum.submitUser({ id: 'ann' }, 'purchase');

  expect(await forum.ask('{ postingOutlook(input: { author: { id: "ann" } }) { outlook } }')).toEqual({
    outlook: 'DEPENDS_ON_TEXT',
  });
  expect(await forum.user('ann', 'metrics(names: ["user:reputation"]) { value }')).toEqual({
    metrics: [{ value: 5 }],
  });
});

test('assessments that need each other do not wait for each other', async () => {
  const assessment = (
    name,
    other,
  ) => `{ name: '${name}', description: '', version: '1', about: null, cost: 0, needs: () => ['${other}:n'],
    load: (all) => all, attributes: { n: { type: 'NUMBER', description: '', measure: ({ values }) => values['${other}:n'] ?? 7 } } }`;
  const plugin = scratchFile(
    'circle.js',
    `module.exports = { name: 'circle', assessments: [${assessment('hen', 'egg')}, ${assessment('egg', 'hen')}] };`,
  );
  const { forum } = await serve({ DATABASE_URL: await newDatabase(), BEADLE_PLUGINS: plugin });
  await forum.publish({ post: [when(['hen:n', '=', 7], ['unapprove'])] });

  expect(await forum.submit(post('1', 'x'))).toMatchObject({ verdict: 'HOLD' });
});

test('an assessment that throws is unknown, and the other conditionals still act', async () => {
  const attributes = "{ score: { type: 'NUMBER', description: '', measure() { throw new Error('boom'); } } }";
  const plugin = scratchFile(
    'broken.mjs',
    `export default { name: 'broken', assessments: [{ name: 'broken', description: '', version: '1', about: null, cost: 0, load: (all) => all, attributes: ${attributes} }] };`,
  );
  const { forum } = await serve({ DATABASE_URL: await newDatabase(), BEADLE_PLUGINS: plugin });
  await forum.publish({
    post: [when({ not: [['broken:score', '>', 1]] }, ['softDelete']), when(ALWAYS, ['unapprove'])],
  });

  expect(await forum.submit(post('1', 'x'))).toMatchObject({ status: 'COMPLETED', verdict: 'HOLD' });
});

test.each([
  ['throw new Error("no key")', /failed to load: no key/],
  [
    'module.exports = { name: "x", assessments: [{ name: "x" }] }',
    /malformed at "assessments.0.description"/,
  ],
  [
    'module.exports = { name: "x", actions: { user: [{ name: "warn", description: "", settings: [] }] } }',
    /"user:warn" is declared twice/,
  ],
])('a broken plugin is named in one line: %s', async (source, line) => {
  const { status, stderr } = await runCli(['ruleset', 'check', scratchFile('rules.json', '{}')], {
    BEADLE_PLUGINS: scratchFile('plugin.js', source),
  });
  expect({ status, lines: stderr.trimEnd().split('\n') }).toEqual({
    status: 1,
    lines: [expect.stringMatching(line)],
  });
});

describe('the example content type', () => {
  async function moderatesMessages(forum) {
    await openFeed(forum);
    await forum.publish({
      $settings: { lists: { scam: { words: ['gift card'] } } },
      message: [
        {
          rules: [
            {
              all: [
                ['words:scam', '>', 0],
                ['message:recipientCount', '>', 2],
                ['user:postCount', '<', 5],
              ],
            },
          ],
          actions: ['withhold', 'user:warn'],
        },
      ],
    });
    const stream = await forum.subscribe(
      'subscription { inspectionUpdated(filter: { statuses: [COMPLETED] }) { verdict subject { ... on Message { id withheld } } } }',
    );
    const send = (id, recipientIds) =>
      forum.ask(
        'mutation ($input: MessageInput!) { submitMessage(input: $input) { inspection { verdict } } }',
        {
          input: { id, recipientIds, content: 'a free gift card', author: { id: 'ann', postCount: 0 } },
        },
      );

    expect([await send('1', ['a']), await send('2', ['a', 'b', 'c'])]).toEqual([
      { inspection: { verdict: 'ALLOW' } },
      { inspection: { verdict: 'HOLD' } },
    ]);
    expect(
      await forum.ask('{ message(id: "2") { withheld inspectionStatus author { warningPoints } } }'),
    ).toEqual({
      withheld: true,
      inspectionStatus: 'ACTIONS_TAKEN',
      author: { warningPoints: 1 },
    });
    expect((await stream.take(2))[1]).toEqual({ verdict: 'HOLD', subject: { id: '2', withheld: true } });
    await ApiClient.closeStreams();

    await undo(forum, { conditional: 'message #1', since: '2020-01-01T00:00:00Z' });
    const told = (await drain(forum)).filter(({ targetId }) => targetId === '2');
    expect(told.map(({ type }) => type)).toEqual(['message.withhold', 'message.release']);
  }

  test('is moderated as a plugin', async () => {
    await moderatesMessages(
      (await serve({ DATABASE_URL: await newDatabase(), BEADLE_PLUGINS: MESSAGES })).forum,
    );
  });

  test('is moderated from a process of its own, by a Beadle that knows only its address', async () => {
    const [port] = await freePorts(1);
    const env = { DATABASE_URL: await newDatabase(), BEADLE_SERVICE_SECRET: 'a-secret-that-they-share' };
    const [{ forum }] = await Promise.all([
      serve({ ...env, BEADLE_SERVICE_URLS: `message=http://127.0.0.1:${port}` }),
      serve({ ...env, PORT: port, BEADLE_PLUGINS: MESSAGES }, ['message']),
    ]);
    await moderatesMessages(forum);
  });
});
