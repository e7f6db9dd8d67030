import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { BeadleClient } from '../../client';
import { LIMITS } from '../../platform/limits';
import { readSettings } from '../../platform/settings';
import { ApiClient } from '../support/api-client';
import { startOn, useBeadle } from '../support/beadle';
import { API_KEY } from '../support/discourse';
import { PRIVATE_ALLOWED, setEndpoint, useReceivers } from '../support/endpoints';
import { eventually } from '../support/eventually';
import {
  greetedSocket,
  lower,
  openSocket,
  postTo,
  refusalsAt,
  TRANSPORTS,
  untilMetric,
} from '../support/limits';
import { post } from '../support/stories';
import { join } from '../support/visitor';

const newReceiver = useReceivers();
const SETTINGS = { ...PRIVATE_ALLOWED, BEADLE_PROXY_HOPS: '1' };
const beadle = useBeadle(SETTINGS);
const ROLE = { query: '{ viewer { role } }' };
const from = (address) => ({ 'x-forwarded-for': address });

const replicas = [];
afterEach(() => Promise.all(replicas.splice(0).map((each) => each.stop())));

async function replica(environment = {}) {
  replicas.push(await startOn(beadle.databaseUrl, { ...SETTINGS, ...environment }));
  return replicas.at(-1);
}

describe('the rate', () => {
  test('is counted for each token or session over all transports, and its refusal says how long to wait', async () => {
    const { url } = await replica({ BEADLE_REQUESTS_PER_MINUTE: '3' });
    const admin = await beadle.newForum();
    const [token, sibling] = [await admin.withToken({ role: 'FORUM' }), admin].map(
      (each) => new ApiClient(url, each.token),
    );
    const session = (await join(admin)).via(url, { origin: url });
    session.cookies = new Map(
      [...session.cookies].map(([name, value]) => [name.replace(/\d+$/, new URL(url).port), value]),
    );

    for (const send of Object.values(TRANSPORTS)) expect((await send(token, ROLE)).errors).toBeUndefined();
    for (const send of Object.values(TRANSPORTS))
      expect((await send(token, ROLE)).errors).toEqual([
        {
          message: expect.stringContaining('This token is past its limit of 3 requests a minute'),
          extensions: { code: 'RATE_LIMITED', limit: 'requestsPerMinute', retryAfter: expect.any(Number) },
        },
      ]);
    const response = await postTo(token, ROLE);
    expect(response.status).toBe(429);
    expect(Number(response.headers.get('retry-after'))).toBe(
      (await response.json()).errors[0].extensions.retryAfter,
    );

    expect(await sibling.ask(ROLE.query)).toEqual({ role: 'ADMIN' });
    for (let n = 0; n < 3; n++) await session.ask(ROLE.query);
    expect((await session.refusal(ROLE.query)).message).toMatch(/^This session is past/);
  });

  test('can be raised or switched off, and nothing else', () => {
    const rate = (value) => readSettings({ BEADLE_REQUESTS_PER_MINUTE: value }).requestsPerMinute;

    expect([undefined, '500000', 'off'].map(rate)).toEqual([LIMITS.requestsPerMinute, 500_000, Infinity]);
    for (const value of ['0', '-1', '1.5', 'many']) expect(() => rate(value)).toThrow('a number above 0');
  });
});

describe('the client', () => {
  async function overload() {
    const forum = await beadle.newForum();
    lower({ operationsInFlight: 2 });
    const blocker = await beadle.lock('beadle_post.post');
    const first = forum.submit(post('first', 'Hello'));
    await blocker.untilSomeoneWaits();
    return { forum, end: () => blocker.release().then(() => first) };
  }

  test('waits out an overload, and its post is stored once', async () => {
    const { forum, end } = await overload();
    const before = await refusalsAt(beadle, 'operationsInFlight');

    const receipt = new BeadleClient({ ...forum, timeoutMs: 60_000 }).submitPost(post('second', 'Hello'));
    await eventually(async () =>
      expect(await refusalsAt(beadle, 'operationsInFlight')).toBeGreaterThan(before),
    );
    await end();

    expect(await receipt).toMatchObject({ event: 'insert', repeated: false });
  });

  test('gives the refusal, as retryable, when it has no time to wait', async () => {
    const { forum, end } = await overload();

    const asking = new BeadleClient({ ...forum, timeoutMs: 1900 }).submitPost(post('second', 'Hello'));
    await expect(asking).rejects.toMatchObject({ retryable: true, details: { retryAfter: 1 } });
    await end();
  });

  test.each([
    [429, { code: 'RATE_LIMITED', retryable: true }],
    [413, { code: 'LIMIT_EXCEEDED', retryable: false }],
  ])("takes a proxy's %d for a limit, not for a wrong address", async (status, expected) => {
    const { url } = await newReceiver(() => ({ status, body: 'Slow down' }));
    await expect(new BeadleClient({ url, token: 'any' }).request(ROLE.query)).rejects.toMatchObject(expected);
  });
});

describe('before authentication', () => {
  test('wrong tokens shut their address out, except for tokens that have been right', async () => {
    lower({ wrongSecretsPerMinute: 2 });
    const { url, operator } = await replica();
    const statusOf = async (token, address) =>
      (await postTo(new ApiClient(url, token), ROLE, from(address))).status;
    const unseen = (await operator.newForum()).token;

    const statuses = [];
    for (const guess of ['a', 'b', 'c']) statuses.push(await statusOf(guess, '192.0.2.1'));
    expect(statuses).toEqual([401, 401, 429]);
    const socket = await openSocket({ url }, from('192.0.2.1'));
    socket.say({ type: 'connection_init', payload: { authorization: 'Bearer d' } });
    expect(await socket.closed).toEqual({ code: 1013, reason: expect.stringMatching(/^RATE_LIMITED/) });

    expect(await statusOf(operator.token, '192.0.2.1')).toBe(200);
    expect(await statusOf(unseen, '192.0.2.2')).toBe(200);
  });

  test('a WebSocket may say little, and not stay silent', async () => {
    const [talkative, silent] = [await openSocket(beadle), await openSocket(beadle)];
    talkative.send('x'.repeat(LIMITS.greetingBytes), { fin: false });

    expect(await talkative.closed).toEqual({ code: 1009, reason: expect.stringContaining('16384 bytes') });
    expect((await silent.closed).code).toBe(4408);
  });

  test('an address has only its share of WebSockets, and one that has shown its token no longer counts', async () => {
    lower({ anonymousInFlight: 6, greetingSeconds: 60 });
    const own = await replica();
    for (let n = 0; n < 4; n++) await greetedSocket(own.operator, from('192.0.2.3'));
    for (let n = 0; n < 3; n++) await openSocket(own, from('192.0.2.3'));

    await expect(openSocket(own, from('192.0.2.3'))).rejects.toThrow('503');
    await greetedSocket(own.operator, from('192.0.2.4'));
    await untilMetric(own, 'beadle_open_websockets', 5);
  });

  describe("Discourse's webhooks", () => {
    const WRONG = `sha256=${'0'.repeat(64)}`;

    /** Gives the answer to a webhook whose body has not been sent. */
    async function announce(url, headers) {
      const sending = request(`${url}/discourse/any`, { method: 'POST', headers }).on('error', () => {});
      sending.flushHeaders();
      const [response] = await once(sending, 'response');
      sending.destroy();
      return [response.statusCode, response.headers['retry-after']];
    }

    test('are refused unread if they are unsigned, too large, or more than there is room for', async () => {
      lower({ anonymousBytes: 1000 });
      const signed = (length) => ({ 'content-length': length, 'x-discourse-event-signature': WRONG });

      expect(await announce(beadle.url, { 'content-length': 10 })).toEqual([401, undefined]);
      expect(await announce(beadle.url, signed(LIMITS.webhookBytes + 1))).toEqual([413, undefined]);
      expect(await announce(beadle.url, signed(501))).toEqual([503, '1']);
    });

    test('go on from an endpoint that has signed rightly, while strangers have used up their room and their guesses', async () => {
      lower({ wrongSecretsPerMinute: 2, anonymousBytes: 1000 });
      const { url } = await replica({ BEADLE_REQUESTS_PER_MINUTE: '3' });
      const body = '{}'.padEnd(400);
      const forum = await beadle.newForum();
      const input = {
        kind: 'DISCOURSE',
        url: (await newReceiver()).url,
        apiKey: API_KEY,
        apiUsername: 'beadle',
      };
      const { secret } = await setEndpoint(forum, 'forum', input);
      const [{ eventPath }] = await forum.ask('{ endpoints { eventPath } }');
      const right = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
      const send = async (path, signature) => {
        const headers = { 'x-discourse-event': 'ping', 'x-discourse-event-signature': signature };
        return (await fetch(url + path, { method: 'POST', headers, body })).status;
      };

      expect(await send(eventPath, right)).toBe(200);
      const headers = { 'content-length': 500, 'x-discourse-event-signature': WRONG, expect: '100-continue' };
      const stalled = request(`${url}/discourse/any`, { method: 'POST', headers }).on('error', () => {});
      await once(stalled, 'continue');
      expect([await send('/discourse/any', WRONG), await send(eventPath, right)]).toEqual([503, 200]);
      stalled.destroy();
      await eventually(async () => expect(await send('/discourse/any', WRONG)).toBe(401));
      const statuses = [];
      for (let n = 0; n < 2; n++) statuses.push(await send('/discourse/any', WRONG));
      expect(statuses).toEqual([401, 429]);
      for (let n = 0; n < 5; n++) expect(await send(eventPath, right)).toBe(200);
    });
  });
});
