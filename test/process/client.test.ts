import { once } from 'node:events';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { BeadleClient, Rejection, webhookListener } from '../../client';
import { startOn, useBeadle } from '../support/beadle';
import { newDatabase } from '../support/database';
import { deliveriesOf, endpointsOf, PRIVATE_ALLOWED, setEndpoint, untilStates } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { review, undo } from '../support/moderation';
import { freePorts, launch, ROOT, scratchFolder, stopAll } from '../support/processes';
import { ALWAYS, onWord, post, when } from '../support/stories';

const beadle = useBeadle(PRIVATE_ALLOWED);
afterEach(stopAll);

describe('the guide', () => {
  const [, guide] = /```js\n([^]*?)```/.exec(readFileSync(join(ROOT, 'docs/integrating.md'), 'utf8'));

  /** Runs the guide's code as it stands, in a project that has Beadle installed, around a forum kept in memory. */
  async function runGuide(env) {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules', 'beadle'));
    writeFileSync(join(folder, 'moderation.js'), guide);
    writeFileSync(join(folder, 'forum.js'), readFileSync(join(__dirname, '../fixtures/tiny-forum.js')));
    const [port] = await freePorts(1);
    launch([], { ...env, PORT: port }, { command: [process.execPath, 'forum.js'], cwd: folder });
    const ask = async (init) => (await fetch(`http://127.0.0.1:${port}`, init)).json();
    await eventually(ask);
    return {
      write: (content) =>
        ask({
          method: 'POST',
          body: JSON.stringify({ threadId: 1, text: content, user: { id: 7, name: 'Ann' } }),
        }),
      until: (state) => eventually(async () => expect(await ask()).toMatchObject(state)),
    };
  }

  test('takes under 50 lines', () => expect(guide.trimEnd().split('\n').length).toBeLessThan(50));

  test('has posts refused, held, removed and brought back, also those from an outage', async () => {
    const [[port], databaseUrl] = [await freePorts(1), await newDatabase()];
    let own = await startOn(databaseUrl, { PORT: String(port) });
    try {
      const admin = own.operator;
      await admin.publish({
        post: [
          onWord('swear', [{ action: 'prevent', with: { message: 'Mind your language.' } }]),
          onWord('link', ['unapprove']),
          onWord('spam', ['softDelete', { action: 'user:warn', with: { points: 2 } }]),
        ],
      });
      const { token } = await admin.withToken({ role: 'FORUM' });
      const forum = await runGuide({ BEADLE_URL: own.url, BEADLE_TOKEN: token });
      await eventually(async () =>
        expect(await endpointsOf(admin)).toMatchObject([{ software: 'Our forum' }]),
      );

      expect(await forum.write('a swear word')).toEqual({ refused: ['Mind your language.'] });
      for (const content of ['hello', 'a link', 'spam']) await forum.write(content);
      await forum.until({ states: ['visible', 'held', 'removed'], points: 2 });
      await review(admin, '2', 'APPROVE');
      await undo(admin, { conditional: 'spam', since: '2020-01-01T00:00:00Z' });
      await forum.until({ states: ['visible', 'visible', 'visible'], points: 0 });

      await own.stop();
      expect(await forum.write('a link in the dark')).toMatchObject({ post: { state: 'visible' } });
      own = await startOn(databaseUrl, { PORT: String(port) });
      await forum.until({ states: ['visible', 'visible', 'visible', 'held'] });
    } finally {
      await own.stop();
    }
  });
});

describe('the client', () => {
  async function clientOf(ruleset) {
    const forum = await beadle.newForum(ruleset);
    const { token } = await forum.withToken({ role: 'FORUM' });
    return { forum, client: new BeadleClient({ url: `${beadle.url}/`, token }) };
  }

  test("sends each of a forum's events", async () => {
    const { client } = await clientOf({ post: [] });
    const first = await client.submitPost(
      { id: 1, content: 'text', createdAt: new Date(), author: { id: 7 } },
      { idempotencyKey: 'k' },
    );

    expect(await client.submitPost(post('1', 'other'), { idempotencyKey: 'k' })).toEqual({
      ...first,
      repeated: true,
    });
    expect(await client.postingOutlook({ author: { id: 7 } })).toEqual({ outlook: 'ALLOWED', messages: [] });
    expect(await client.reportPost(1, 8, 'Rude')).toMatchObject({ event: 'report' });
    expect(await client.submitPostEvent(1, 'UNAPPROVE', { byPerson: true })).toMatchObject({
      event: 'unapprove',
    });
    expect(await client.appealPost(1, 'Please')).toMatchObject({ event: 'appeal' });
    expect(await client.submitUser({ id: 7 }, 'like', { amount: 2 })).toMatchObject({ event: 'like' });
  });

  test('names the cause of each error, and says if it is worth retrying', async () => {
    const { client } = await clientOf();
    const [port] = await freePorts(1);
    const withOptions = (options) => new BeadleClient({ url: beadle.url, token: 'wrong', ...options });

    await expect(client.reportPost('none', 1)).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      retryable: false,
    });
    await expect(withOptions({}).followFeed({})).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
    await expect(withOptions({ url: `http://127.0.0.1:${port}` }).readFeed({})).rejects.toMatchObject({
      retryable: true,
    });
    expect(() => withOptions({ url: undefined })).toThrow('"undefined" is not an address');
    expect(() => withOptions({ token: undefined })).toThrow('A token is printable ASCII');
  });

  describe.each(['feed', 'webhook'])('by %s', (way) => {
    test("retries a handler's error without showing it, and fails what is rejected or has no handler", async () => {
      const { forum, client } = await clientOf({
        post: [onWord('a', ['softDelete']), onWord('b', ['unapprove']), onWord('c', ['report'])],
      });
      const [errors, seen] = [[], []];
      const handlers = {
        'post.softDelete'(delivery) {
          if (seen.push(delivery) === 1) throw new Error('SECRET');
        },
        'post.unapprove': () => Promise.reject(new Rejection('It is gone.')),
      };
      const stop = await receive[way]({
        forum,
        client,
        handlers,
        onError: (error) => errors.push(error.message),
      });
      try {
        for (const word of ['a', 'b', 'c']) await forum.submit(post(word, word));
        expect(await untilStates(forum, ['DELIVERED', 'FAILED', 'FAILED'])).toMatchObject([
          { attempts: 2 },
          { note: 'It is gone.' },
          { note: 'The forum has no way to carry out post.report.' },
        ]);
      } finally {
        await stop();
      }
      expect([errors, seen[1]]).toEqual([['SECRET'], seen[0]]);
      expect(Object.keys(seen[0])).toHaveLength(16);
    });
  });

  const receive = {
    async feed({ client, handlers, onError }) {
      const ending = new AbortController();
      await client.openFeed(handlers);
      const following = client.followFeed(handlers, { everyMs: 20, signal: ending.signal, onError });
      return () => (ending.abort(), following);
    },
    async webhook({ forum, handlers, onError }) {
      const { url, server, close } = await listen();
      const { secret } = await setEndpoint(forum, 'forum', { kind: 'WEBHOOK', url });
      server.on('request', webhookListener(secret, handlers, onError));
      return close;
    },
  };

  async function listen() {
    const server = createServer().listen(0, '127.0.0.1');
    await once(server, 'listening');
    return {
      server,
      url: `http://127.0.0.1:${server.address().port}/`,
      close: () => server.close().closeAllConnections(),
    };
  }

  test('refuses a webhook that is wrongly signed, unsigned, stale or too large, and passes a test', async () => {
    const { forum } = await clientOf({ post: [when(ALWAYS, ['softDelete'])] });
    const { url, server, close } = await listen();
    const { secret } = await setEndpoint(forum, 'forum', { kind: 'WEBHOOK', url });
    const removed = jest.fn();
    server.on('request', webhookListener(secret, { 'post.softDelete': removed }));
    const body = JSON.stringify({ type: 'post.softDelete', data: { type: 'post.softDelete' } });
    const signed = (key, at) => ({
      'webhook-id': '1',
      'webhook-timestamp': String(Math.floor(at / 1000)),
      'webhook-signature': new Webhook(key).sign('1', at, body),
    });
    const statusOf = async (headers, sent = body) =>
      (await fetch(url, { method: 'POST', headers, body: sent })).status;

    try {
      expect(await forum.ask('mutation { testEndpoint(name: "forum") { ok } }')).toEqual({ ok: true });
      for (const headers of [
        signed('whsec_d3Jvbmc=', new Date()),
        {},
        signed(secret, new Date(Date.now() - 3_600_000)),
      ])
        expect(await statusOf(headers)).toBe(401);
      expect(await statusOf({}, 'x'.repeat(300_000))).toBe(413);
      expect(removed).not.toHaveBeenCalled();
      expect(await statusOf(signed(secret, new Date()))).toBe(204);
    } finally {
      close();
    }
  });

  test('says so when a body parser has come before its listener', async () => {
    const { forum } = await clientOf({ post: [when(ALWAYS, ['softDelete'])] });
    const { url, server, close } = await listen();
    const { secret } = await setEndpoint(forum, 'forum', { kind: 'WEBHOOK', url });
    const errors = [];
    const listener = webhookListener(secret, {}, (error) => errors.push(error.message));
    server.on('request', (request, response) => text(request).then(() => listener(request, response)));

    await forum.submit(post('1', 'text'));
    await eventually(async () => expect((await deliveriesOf(forum))[0].note).toContain('HTTP 500'));
    close();
    expect(errors[0]).toContain('Mount the listener before it');
  });
});
