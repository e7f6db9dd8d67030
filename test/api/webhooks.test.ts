import { createHmac } from 'node:crypto';
import { startOn, useBeadle } from '../support/beadle';
import { ApiClient } from '../support/api-client';
import { newDatabase, sql } from '../support/database';
import {
  deliveriesOf,
  drain,
  endpointsOf,
  PRIVATE_ALLOWED,
  resend,
  SET_ENDPOINT,
  setEndpoint,
  untilStates,
  useReceivers,
} from '../support/endpoints';
import { eventually } from '../support/eventually';
import { moderatorOf, review } from '../support/moderation';
import { ALWAYS, contract, onWord, post, times, when } from '../support/stories';

const newReceiver = useReceivers();
const beadle = useBeadle({ ...PRIVATE_ALLOWED, BEADLE_PUBLIC_URL: 'https://beadle.example' });

const HOLD_ALL = { post: [when(ALWAYS, ['unapprove'], { events: ['insert'] })] };
const TEST = 'mutation ($name: String!) { testEndpoint(name: $name) { ok problem } }';
const never = () => new Promise(() => {});

async function calling(receiver, on = beadle) {
  const forum = await on.operator.newForum(HOLD_ALL);
  const { secret } = await setEndpoint(forum, 'forum', { kind: 'WEBHOOK', url: receiver.url });
  return Object.assign(forum, { secret });
}

/** By the specification, and not by the library that signs. */
function isSignedBy(secret, { headers, body }) {
  const key = Buffer.from(secret.replace('whsec_', ''), 'base64');
  const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
  return headers['webhook-signature']
    .split(' ')
    .includes(`v1,${createHmac('sha256', key).update(signed).digest('base64')}`);
}

const untilNoted = (forum, note) =>
  eventually(async () => {
    const [delivery] = await deliveriesOf(forum);
    expect(delivery.note).toContain(note);
    return delivery;
  });

describe("the forum's webhook", () => {
  test('gets each action, signed, with the same data as the API shows', async () => {
    const receiver = await newReceiver();
    const forum = await calling(receiver);
    await forum.submit(post('ü "1"', 'text'));

    const [call] = await receiver.until(1);
    expect(isSignedBy(forum.secret, call)).toBe(true);
    const [delivery] = await untilStates(forum, ['DELIVERED']);
    const { nodes } = await forum.ask(
      `{ deliveries { nodes { ${Object.keys(call.json.data).join(' ').replace('actor', 'actor { id }')} } } }`,
    );
    expect(call.json).toEqual({ type: 'post.unapprove', timestamp: nodes[0].createdAt, data: nodes[0] });
    expect([call.headers['webhook-id'], call.json.data.targetId]).toEqual([delivery.id, 'ü "1"']);
  });

  test("is retried under the same id, while its target's later ones wait and others do not", async () => {
    let broken = true;
    const receiver = await newReceiver(({ json }) =>
      broken && json.data.targetId === '1' ? { status: 500 } : {},
    );
    const forum = await calling(receiver);
    await forum.submit(post('1', 'text'));
    await review(forum, '1', 'APPROVE');
    await forum.submit(post('2', 'text'));
    await untilStates(forum, ['PENDING', 'PENDING', 'DELIVERED']);
    await untilNoted(forum, 'HTTP 500');

    broken = false;
    const [held, approved] = await untilStates(forum, ['DELIVERED', 'DELIVERED', 'DELIVERED']);
    const ids = receiver.calls
      .filter(({ json }) => json.data.targetId === '1')
      .map(({ headers }) => headers['webhook-id']);
    expect(ids).toEqual([...times(held.attempts, () => held.id), approved.id]);
    expect(held.attempts).toBeGreaterThan(1);
  });

  test('backs off further each time, and is given up on in the end', async () => {
    const forum = await calling(await newReceiver(() => ({ status: 500, body: 'Out of disk' })));
    await forum.submit(post('1', 'text'));
    const { id } = await untilNoted(forum, 'HTTP 500: Out of disk');
    const skipTo = async (attempts) => {
      const skip = `UPDATE beadle_delivery.delivery SET attempts = $2, due_at = now(), note = NULL
        WHERE id = $1 AND claimed_by IS NULL RETURNING id`;
      await eventually(async () => expect(await beadle.sql(skip, [id, attempts - 1])).toHaveLength(1));
      return untilNoted(forum, 'HTTP 500');
    };
    const hoursTo = ({ nextAttemptAt }) => (Date.parse(nextAttemptAt) - Date.now()) / 3_600_000;

    expect(hoursTo(await skipTo(7))).toBeCloseTo(1, 0);
    expect(hoursTo(await skipTo(12))).toBeGreaterThan(20);
    expect(await skipTo(14)).toMatchObject({
      state: 'FAILED',
      note: 'Given up after 14 attempts. The endpoint answered HTTP 500: Out of disk',
    });
  });

  test.each([
    ['seconds', () => '7200'],
    ['a date', () => new Date(Date.now() + 7_200_000).toUTCString()],
  ])('is left alone, for all its deliveries, for a Retry-After in %s', async (_, written) => {
    const receiver = await newReceiver(() => ({ status: 429, headers: { 'retry-after': written() } }));
    const forum = await calling(receiver);
    await forum.submit(post('1', 'text'));
    const { nextAttemptAt } = await untilNoted(forum, 'HTTP 429');

    const [{ pausedUntil }] = await endpointsOf(forum);
    for (const time of [nextAttemptAt, pausedUntil])
      expect((Date.parse(time) - Date.now()) / 3_600_000).toBeCloseTo(2, 1);
    await forum.submit(post('2', 'text'));
    const bystander = await calling(await newReceiver());
    await bystander.submit(post('1', 'text'));
    await untilStates(bystander, ['DELIVERED']);
    expect(receiver.calls).toHaveLength(1);
  });

  test('that hangs delays no other forum, and none of its own other endpoints', async () => {
    const [dead, chat, alive] = [await newReceiver(never), await newReceiver(), await newReceiver()];
    const [unlucky, lucky] = [await calling(dead), await calling(alive)];
    await unlucky.submitAll(times(40, (n) => post(`${n}`, 'text')));
    await dead.until(1);

    await setEndpoint(unlucky, 'chat', { kind: 'WEBHOOK', url: chat.url });
    await unlucky.publish({
      post: [when(ALWAYS, [{ action: 'webhook', with: { endpoint: 'chat', message: 'm' } }])],
    });
    await Promise.all([unlucky, lucky].map((forum) => forum.submit(post('new', 'text'))));
    await Promise.all([chat.until(1), alive.until(1)]);
    expect((await deliveriesOf(unlucky, { endpoint: 'forum' })).filter(({ note }) => note)).toEqual([]);
  });

  test('that is slow for one target serves the others meanwhile, and that call cannot be resent', async () => {
    const receiver = await newReceiver(({ json }) => (json.data.targetId === 'slow' ? never() : {}));
    const forum = await calling(receiver);
    await forum.submit(post('slow', 'text'));
    await receiver.until(1);
    await forum.submit(post('quick', 'text'));

    const [slow] = await untilStates(forum, ['PENDING', 'DELIVERED']);
    expect(slow).toMatchObject({ attempts: 1, note: null });
    expect(await resend(forum, [slow.id])).toMatchObject([{ refusal: 'It is being tried now.' }]);
  });

  test('that is down is tried with one delivery at a time, and gets them all once it is back', async () => {
    const receiver = await newReceiver(() => ({ status: 503 }));
    const forum = await calling(receiver);
    await forum.submitAll(times(60, (n) => post(`${n}`, 'text')));
    await eventually(async () => expect((await endpointsOf(forum))[0].pausedUntil).not.toBeNull());
    expect(receiver.calls.length).toBeLessThan(40);

    receiver.answer = undefined;
    await untilStates(
      forum,
      times(60, () => 'DELIVERED'),
    );
    expect(await endpointsOf(forum)).toMatchObject([{ lastError: null, pausedUntil: null }]);
  });

  test.each([
    [422, { reason: 'No such post.' }, 'No such post.'],
    [409, { errors: ['Held already.'] }, 'Held already.'],
    [400, 'Plain\0 words', 'Plain\uFFFD words'],
    [400, '<html>A long page</html>', 'It was rejected with HTTP 400.'],
    [400, 'No route for /hook here', 'No route for … here'],
    [422, 'null', 'It was rejected with HTTP 422.'],
  ])('rejects a delivery with %i and %j', async (status, body, note) => {
    const receiver = await newReceiver(() => ({ status, body }));
    const forum = await calling(receiver);
    await forum.submit(post('1', 'text'));
    const [failed] = await untilStates(forum, ['FAILED']);
    expect(failed).toMatchObject({ note, attempts: 1 });

    receiver.answer = undefined;
    await resend(await moderatorOf(forum, 'Mo'), [failed.id]);
    await untilStates(forum, ['DELIVERED']);
  });

  test('that answers 410 is not called again until it passes a test', async () => {
    const receiver = await newReceiver(() => ({ status: 410 }));
    const forum = await calling(receiver);
    await forum.submit(post('1', 'text'));
    await untilNoted(forum, 'HTTP 410');
    expect(await endpointsOf(forum)).toMatchObject([{ gone: true }]);
    expect(await forum.ask(TEST, { name: 'forum' })).toEqual({
      ok: false,
      problem: 'The endpoint answered HTTP 410.',
    });

    receiver.answer = undefined;
    expect(await forum.ask(TEST, { name: 'forum' })).toEqual({ ok: true, problem: null });
    await untilStates(forum, ['DELIVERED']);
    expect(receiver.calls.map(({ json }) => json.type)).toEqual([
      'post.unapprove',
      'endpoint.test',
      'endpoint.test',
      'post.unapprove',
    ]);
  });

  test('is signed with both secrets after a rotation, and neither can be read back', async () => {
    const receiver = await newReceiver();
    const forum = await calling(receiver);
    const { secret } = await forum.ask('mutation { rotateEndpointSecret(name: "forum") { secret } }');
    await forum.submit(post('1', 'text'));

    const [call] = await receiver.until(1);
    expect([secret, forum.secret].map((each) => isSignedBy(each, call))).toEqual([true, true]);
    expect(await setEndpoint(forum, 'forum', { kind: 'WEBHOOK' })).toMatchObject({ secret: null });
    expect(JSON.stringify(await forum.ask('{ auditLog { nodes { details } } }'))).not.toMatch(/whsec|\/hook/);
  });

  test('hands what waits to a feed that replaces it, and keeps it as failed if it is removed', async () => {
    const forum = await calling(await newReceiver(() => ({ status: 503 })));
    await forum.submit(post('1', 'text'));
    const { id } = await untilNoted(forum, 'HTTP 503');

    await forum.ask('mutation { removeEndpoint(name: "forum") { name } }');
    await untilStates(forum, ['FAILED']);
    expect(await resend(forum, [id])).toMatchObject([{ refusal: 'There is no endpoint named "forum".' }]);
    await setEndpoint(forum, 'forum', { kind: 'FEED' });
    await resend(forum, [id]);
    expect(await drain(forum)).toMatchObject([{ id }]);
  });

  test('is called once for each delivery, in order, by two replicas', async () => {
    const receiver = await newReceiver();
    const forum = await calling(receiver);
    const replica = await startOn(beadle.databaseUrl, PRIVATE_ALLOWED);
    try {
      const clients = [forum, new ApiClient(replica.url, forum.token)];
      await Promise.all(
        times(20, async (n) => {
          await clients[n % 2].submit(post(`${n}`, 'text'));
          await review(clients[(n + 1) % 2], `${n}`, 'REMOVE');
          await review(clients[n % 2], `${n}`, 'APPROVE');
        }),
      );
      await untilStates(
        forum,
        times(60, () => 'DELIVERED'),
      );
    } finally {
      await replica.stop();
    }
    const actionsOn = (n) =>
      receiver.calls.filter(({ json }) => json.data.targetId === `${n}`).map(({ json }) => json.data.action);
    expect(times(20, actionsOn)).toEqual(times(20, () => ['unapprove', 'softDelete', 'approve']));
  });
});

describe('the webhook action', () => {
  const alert = (endpoint, message) => ({ action: 'webhook', with: { endpoint, message } });

  test('on- and off-boards a user, and sends the forum nothing', async () => {
    const crm = await newReceiver();
    const criterion = (name) => ({
      name,
      rules: [{ all: [['user:postCount', '>=', 5]] }],
      onGain: [alert('crm', `${name}: {{user:name}} is in`), alert('mail', `${name}: {{user:name}} is in`)],
      onLoss: [alert('crm', `${name}: out`)],
    });
    const forum = await beadle.newForum({ user: [criterion('Gold'), criterion('Silver')] });
    const { secret } = await setEndpoint(forum, 'crm', { kind: 'WEBHOOK', url: crm.url });
    for (const postCount of [5, 0]) await forum.submitUser({ id: '7', name: 'Ann', postCount }, 'login');

    const calls = await crm.until(4);
    expect(calls.map(({ json }) => json.data.settings.message)).toEqual([
      'Gold: Ann is in',
      'Silver: Ann is in',
      'Gold: out',
      'Silver: out',
    ]);
    expect(calls[0].json).toMatchObject({
      type: 'user.webhook',
      data: { targetId: '7', conditionals: ['Gold'] },
    });
    expect(isSignedBy(secret, calls[0])).toBe(true);
    const unsent = { state: 'FAILED', note: 'There is no endpoint named "mail".' };
    expect(await deliveriesOf(forum, { endpoint: 'mail' })).toMatchObject([unsent, unsent]);
    expect(await deliveriesOf(forum, { endpoint: 'forum' })).toEqual([]);
  });

  test("keeps a user's words as text in a chat, and links to the inspection", async () => {
    const [slack, discord] = [await newReceiver(), await newReceiver()];
    const forum = await beadle.newForum({
      post: [
        when(
          ALWAYS,
          ['slack', 'discord'].map((name) => alert(name, '{{text:content}}')),
        ),
      ],
    });
    await setEndpoint(forum, 'slack', { kind: 'SLACK', url: slack.url });
    await setEndpoint(forum, 'discord', { kind: 'DISCORD', url: discord.url });
    const { id } = await forum.submit(post('1', '<!channel> @everyone [a](b) *c*', { format: 'PLAIN' }));

    const link = `https://beadle.example/log/${id}`;
    expect((await slack.until(1))[0].json).toMatchObject({
      text: `&lt;!channel&gt; @\u200beveryone [\u200ba](b) *c* (post 1)\n${link}`,
      mrkdwn: false,
    });
    expect((await discord.until(1))[0].json).toMatchObject({
      content: `\\<!channel\\> @everyone \\[a\\](b) \\*c\\* (post 1)\n${link}`,
      allowed_mentions: { parse: [] },
    });
  });

  test('cannot be given an address, and is warned of a name that no endpoint has', async () => {
    const forum = await beadle.newForum();
    await setEndpoint(forum, 'chat', { kind: 'SLACK', url: 'https://chat.example/hooks/SECRET' });
    const problems = (action) =>
      forum.ask(contract.ValidateRuleset, { source: JSON.stringify({ post: [onWord('a', [action])] }) });

    expect(await problems(alert('chat', 'm'))).toEqual([]);
    expect(await problems(alert('chta', 'm'))).toMatchObject([
      {
        severity: 'WARNING',
        code: 'UNKNOWN_ENDPOINT',
        message: expect.stringContaining('Did you mean "chat"?'),
      },
    ]);
    for (const address of ['https://evil.example/', '{{user:website}}'])
      expect(await problems(alert(address, 'm'))).toMatchObject([
        { severity: 'ERROR', message: expect.stringContaining('A ruleset cannot give an address') },
      ]);
    expect(
      await problems({
        action: 'webhook',
        with: { endpoint: 'chat', message: 'm', url: 'https://evil.example/' },
      }),
    ).toMatchObject([{ severity: 'ERROR', code: 'UNKNOWN_SETTING' }]);
    expect(await endpointsOf(forum)).toMatchObject([{ origin: 'https://chat.example' }]);
  });
});

// Nothing here is sent off loopback: these forums take no action, and no such endpoint is tested.
describe("an endpoint's address", () => {
  const refusalOf = (client, url, name = 'chat', kind = 'WEBHOOK') =>
    client.refusal(SET_ENDPOINT, { name, input: { kind, url } });

  test.each([
    'http://169.254.7.7/',
    'http://[fe80::1]/',
    'http://0xa9fe0707/',
    'http://[::ffff:169.254.7.7]/',
  ])('is refused as link-local, whatever the setting, when it is %s', async (url) => {
    expect((await refusalOf(await beadle.newForum(), url)).message).toContain('link-local');
  });

  test.each([
    [['ftp://forum.example/'], 'url must look like'],
    [['https://ann:pw@forum.example/'], 'with no password'],
    [[null], 'url is required'],
    [['https://forum.example/', 'a b'], "An endpoint's name has"],
    [['https://forum.example/', 'forum', 'SLACK'], 'cannot be a chat'],
    [[null, 'chat', 'FEED'], 'Only the endpoint "forum"'],
    [['https://forum.example/', 'forum', 'FEED'], 'A feed has no url'],
  ])('is refused as %j', async (input, message) => {
    expect(await refusalOf(await beadle.newForum(), ...input)).toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining(message),
    });
  });

  test('is set by admins alone', async () => {
    const forum = await beadle.newForum();
    for (const role of ['FORUM', 'MODERATOR'])
      expect(await refusalOf(await forum.withToken({ role }), 'https://chat.example/')).toMatchObject({
        code: 'FORBIDDEN',
      });
  });

  test('is not left for another by a redirect', async () => {
    const elsewhere = await newReceiver();
    const forum = await calling(
      await newReceiver(() => ({ status: 307, headers: { location: elsewhere.url } })),
    );
    await forum.submit(post('1', 'text'));

    await untilNoted(forum, 'redirects are not followed');
    expect(elsewhere.calls).toEqual([]);
  });

  test("is not called on loopback without the operator's setting, by number, by name, or as stored before", async () => {
    const receiver = await newReceiver();
    const strict = await startOn(await newDatabase());
    try {
      expect((await refusalOf(strict.operator, receiver.url)).message).toContain(
        'BEADLE_ALLOW_PRIVATE_ADDRESSES',
      );
      const forum = await calling({ url: receiver.url.replace('127.0.0.1', 'localhost') }, strict);
      await forum.submit(post('1', 'text'));
      await untilNoted(forum, 'it is a private address');

      await sql(strict.databaseUrl, 'UPDATE beadle_delivery.endpoint SET url = $1', [receiver.url]);
      expect((await forum.ask(TEST, { name: 'forum' })).problem).toContain('it is a private address');
      expect(receiver.calls).toEqual([]);
    } finally {
      await strict.stop();
    }
  });
});
