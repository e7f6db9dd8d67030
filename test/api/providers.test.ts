import { startOn, useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { moderatorOf } from '../support/moderation';
import {
  closeStandIns,
  CONFIGURE,
  connect,
  KEY,
  ON_LOOPBACK,
  openAiFault,
  PROVIDER,
  standIn,
} from '../support/providers';
import { contract, post, times, when } from '../support/stories';

const beadle = useBeadle(ON_LOOPBACK);
afterEach(closeStandIns);

const FROM_PERSPECTIVE = { $settings: { perspectiveSource: 'perspective' } };
const SENDER = { ip: '198.51.100.7' };
const TEST = 'mutation ($name: ProviderName!) { testProvider(name: $name) { ok problem } }';

/** For each provider: an attribute, a post that sets it off, and its value then. */
const CASES = {
  PERSPECTIVE: ['perspective:TOXICITY', 0.93],
  OPEN_AI: ['openAi:harassment', 0.93],
  AKISMET: ['akismet:spam', true],
  STOP_FORUM_SPAM: ['stopForumSpam:emailFrequency', 12],
};
const offending = (id) =>
  post(id, `idiot ${id}`, {
    ...SENDER,
    author: { id: 'a', name: 'viagra-test-123', email: 'spammer@spam.example' },
  });
/** Each is a question of its own to every provider. */
const distinct = (n) =>
  post(`${n}`, `text ${n}`, { ...SENDER, author: { id: `${n}`, email: `${n}@mail.example` } });

async function ask(forum, attributes, input) {
  const query = `query ($input: PostInput!, $attributes: [String!]) {
    tryPost(input: $input, attributes: $attributes) { attributes { name value reason source } } }`;
  return (await forum.ask(query, { input, attributes })).attributes;
}
const askOne = async (forum, attribute, input) => (await ask(forum, [attribute], input))[0];
const statusOf = async (forum, name) =>
  (await forum.ask(`{ providers { ${PROVIDER} } }`)).find((each) => each.name === name);

async function forumWith(name, input) {
  const forum = await beadle.newForum(FROM_PERSPECTIVE);
  return { forum, provider: await connect(forum, name, input) };
}

describe.each(Object.entries(CASES))('%s', (name, [attribute, expected]) => {
  test('is sent nothing until it is switched on, and validation says so', async () => {
    const { forum, provider } = await forumWith(name, { enabled: false });
    const source = JSON.stringify({
      ...FROM_PERSPECTIVE,
      post: [when([attribute, '=', expected], ['report'])],
    });

    expect(await askOne(forum, attribute, offending('1'))).toMatchObject({
      value: null,
      reason: expect.stringMatching(/is off/),
    });
    expect(await forum.ask(contract.ValidateRuleset, { source })).toMatchObject([
      { severity: 'WARNING', code: 'PROVIDER_OFF' },
    ]);
    expect(provider.requests).toEqual([]);

    await forum.ask(CONFIGURE, { name, input: { enabled: true } });
    expect(await askOne(forum, attribute, offending('1'))).toMatchObject({
      value: expected,
      source: expect.stringContaining(provider.host),
    });
    expect(await forum.ask(contract.ValidateRuleset, { source })).toEqual([]);
    expect(
      (await askOne(await beadle.newForum(FROM_PERSPECTIVE), attribute, offending('1'))).value,
    ).toBeNull();
  });

  test('is asked once for what is screened and then submitted, or sent many times at once', async () => {
    const { forum, provider } = await forumWith(name);
    await forum.publish({ ...FROM_PERSPECTIVE, post: [when([attribute, '=', expected], ['unapprove'])] });

    await Promise.all(times(5, () => forum.ask(contract.ScreenPost, { input: offending('1') })));
    expect(await forum.submit(offending('1'))).toMatchObject({ verdict: 'HOLD' });
    expect(provider.requests).toHaveLength(1);

    await beadle.sql("UPDATE beadle_inspection.provider_answer SET expires_at = now() - interval '1 s'");
    await forum.reinspect('1');
    expect(provider.requests).toHaveLength(2);
  });

  test('is not asked for a conditional that cheaper rules have decided', async () => {
    const { forum, provider } = await forumWith(name);
    const rules = [
      {
        all: [
          [attribute, '=', expected],
          ['user:postCount', '>', 100],
        ],
      },
    ];
    await forum.publish({ ...FROM_PERSPECTIVE, post: [{ rules, actions: ['unapprove'] }] });

    expect(await forum.submit(offending('1'))).toMatchObject({ verdict: 'ALLOW' });
    expect(provider.requests).toEqual([]);
  });

  test.each([
    ['fails', { status: 500, body: 'oops' }, /status 500/],
    ['answers with a page', { status: 200, body: '<html>Sign in</html>' }, /no sense/],
    ['answers with nothing', { status: 200, body: '' }, /no sense/],
    [
      'answers with the wrong JSON',
      { status: 200, body: '{"results":[{}],"success":1,"email":{},"attributeScores":7}' },
      /no sense/,
    ],
    ['answers without end', { status: 200, body: 'x'.repeat(2_000_000) }, /over 1 MB/],
    ['has closed', { status: 410, body: 'Gone' }, /status 410/],
    ['redirects', { status: 307, headers: { location: '/elsewhere' } }, /redirect/],
    ['forbids', { status: 403, body: KEY }, /refused the key/],
    ['is over its quota', { status: 429, body: '{}' }, /over its quota/],
    ['hangs up', (_, response) => void response.writeHead(200).destroy(), /could not be reached/],
    ['never answers', () => new Promise(() => {}), /within 300 ms/],
    ['stalls in the middle', (_, response) => void response.writeHead(200).write('{'), /within 300 ms/],
  ])('gives unknown when it %s', async (what, trouble, reason) => {
    const { forum, provider } = await forumWith(name, { timeoutMs: /never|stalls/.test(what) ? 300 : 5000 });
    provider.trouble = trouble;

    expect(await askOne(forum, attribute, offending('1'))).toMatchObject({
      value: null,
      reason: expect.stringMatching(reason),
    });
    expect((await statusOf(forum, name)).lastError).toMatch(new RegExp(reason, 'i'));
    expect(provider.requests.length).toBeLessThanOrEqual(1);
  });

  test('tests its connection, and names the cause when it is down', async () => {
    const { forum, provider } = await forumWith(name, { enabled: false });
    expect(await forum.ask(TEST, { name })).toEqual({ ok: true, problem: null });
    provider.close();
    expect(await forum.ask(TEST, { name })).toEqual({
      ok: false,
      problem: expect.stringMatching(/could not be reached \(ECONN/),
    });
  });
});

describe('Perspective', () => {
  test('is sent the plain text once, for all the attributes, and asked not to keep it', async () => {
    const { forum, provider } = await forumWith('PERSPECTIVE');
    await ask(
      forum,
      ['perspective:TOXICITY', 'perspective:SPAM'],
      post('1', '[b]Hello[/b] [url=https://a.example]all[/url]', { title: 'Hi' }),
    );

    expect(provider.requests.map(({ body }) => body)).toMatchObject([
      {
        comment: { text: 'Hi\nHello all' },
        requestedAttributes: { TOXICITY: {}, SPAM: {} },
        doNotStore: true,
      },
    ]);
  });

  test('gives what it can of a language that some attributes lack', async () => {
    const { forum } = await forumWith('PERSPECTIVE');
    const attributes = ['perspective:SPAM', 'perspective:TOXICITY', 'perspective:FLIRTATION'];

    expect(await ask(forum, attributes, post('1', 'bonjour, idiot'))).toMatchObject([
      { value: null, reason: expect.stringMatching(/language/) },
      { value: 0.93 },
      { value: null },
    ]);
    expect(await askOne(forum, 'perspective:TOXICITY', post('1', '12345'))).toMatchObject({
      reason: expect.stringMatching(/could not tell the language/),
    });
    expect(await statusOf(forum, 'PERSPECTIVE')).toMatchObject({ state: 'ON', lastError: null });
  });

  test('is sent no empty text, and no more bytes than it takes', async () => {
    const { forum, provider } = await forumWith('PERSPECTIVE');

    expect(
      (await askOne(forum, 'perspective:TOXICITY', post('1', '[img]https://a.example/1.png[/img]'))).reason,
    ).toMatch(/no text/);
    expect((await askOne(forum, 'perspective:TOXICITY', post('1', `idiot ${'😀'.repeat(9000)}`))).value).toBe(
      0.93,
    );
    expect(provider.requests.map(({ body }) => body.comment.text)).toEqual([`idiot ${'😀'.repeat(5118)}`]);
  });

  test.each([[1.5], [-1], ['0.5'], [null]])('does not take %j for a score', async (value) => {
    const { forum, provider } = await forumWith('PERSPECTIVE');
    provider.trouble = {
      status: 200,
      body: JSON.stringify({ attributeScores: { TOXICITY: { summaryScore: { value } } } }),
    };
    expect((await askOne(forum, 'perspective:TOXICITY', post('1', 'hello'))).reason).toMatch(/no sense/);
  });
});

describe('an OpenAI-compatible endpoint', () => {
  const HOLD = { post: [when(['openAi:abuse', '>', 0.5], ['unapprove'])] };
  const batch = (texts) => texts.map((text, n) => post(`${n}`, text));

  test('is asked in batches, and a text that it refuses spoils no other', async () => {
    const { forum, provider } = await forumWith('OPEN_AI', { model: 'guard-1' });
    await forum.publish(HOLD);
    const texts = times(40, (n) => (n === 7 ? 'unreadable' : `${n % 3 === 0 ? 'idiot' : 'fine'} ${n}`));
    const inspections = await forum.submitAll(
      batch(texts),
      'incomplete assessments { attributes { source } }',
    );

    expect(inspections.map(({ verdict }) => verdict)).toEqual(
      texts.map((text) => (text.startsWith('idiot') ? 'HOLD' : 'ALLOW')),
    );
    expect(inspections.flatMap(({ incomplete }) => incomplete)).toEqual([]);
    expect(inspections[0].assessments.at(-1).attributes[0].source).toBe(
      `${provider.host}, in place of OpenAI moderation, model guard-1`,
    );
    expect(Math.max(...provider.requests.map(({ body }) => [body.input].flat().length))).toBe(16);
  });

  test.each([
    [422, '{"detail":[{"loc":["body","input"],"msg":"too long"}]}'],
    [400, '{"error":{"message":"Bad text","param":null}}'],
  ])('spoils no other text either if it refuses one with %i and does not say why', async (status, body) => {
    const { forum, provider } = await forumWith('OPEN_AI');
    await forum.publish(HOLD);
    provider.trouble = (request) => (/awkward/.test(request.body.input) ? { status, body } : undefined);

    expect(await forum.submitAll(batch(['idiot', 'awkward', 'fine']), 'incomplete')).toMatchObject([
      { verdict: 'HOLD', incomplete: [] },
      { verdict: 'ALLOW', incomplete: [] },
      { verdict: 'ALLOW', incomplete: [] },
    ]);
    expect(await statusOf(forum, 'OPEN_AI')).toMatchObject({ state: 'ON', lastError: null });
  });

  test('may leave categories out, and need no key', async () => {
    const { forum, provider } = await forumWith('OPEN_AI', { key: null });
    provider.trouble = { status: 200, body: '{"results":[{"category_scores":{"hate":0.7,"sexual":null}}]}' };

    expect(
      await forum.measure(['openAi:abuse', 'openAi:sexual', 'openAi:flagged'], post('1', 'hello')),
    ).toEqual({
      'openAi:abuse': 0.7,
      'openAi:sexual': null,
      'openAi:flagged': null,
    });
    expect(provider.requests[0].headers.authorization).toBeUndefined();
  });

  test("never has one text's result taken for another's", async () => {
    const { forum, provider } = await forumWith('OPEN_AI');
    await forum.publish(HOLD);
    const one = JSON.stringify({ results: [{ category_scores: { hate: 1 } }] });
    provider.trouble = ({ body }) => (Array.isArray(body.input) ? { status: 200, body: one } : undefined);

    expect((await forum.submitAll(batch(['fine', 'good', 'well']))).map(({ verdict }) => verdict)).toEqual([
      'ALLOW',
      'ALLOW',
      'ALLOW',
    ]);
    expect((await statusOf(forum, 'OPEN_AI')).lastError).toMatch(/batch size to 1/);
  });

  test("shows admins the service's own words for a fault in the settings", async () => {
    const { forum, provider } = await forumWith('OPEN_AI');
    provider.trouble = openAiFault(400, 'No such model: guard-9', 'model');

    expect((await askOne(forum, 'openAi:hate', post('1', 'hello'))).reason).toBe(
      'OpenAI moderation gave no answer: it answered with status 400.',
    );
    expect((await statusOf(forum, 'OPEN_AI')).lastError).toBe(
      'It answered with status 400. It said: No such model: guard-9',
    );
  });
});

describe('Akismet', () => {
  test('is sent the post as written, with who sent it', async () => {
    const { forum, provider } = await forumWith('AKISMET');
    const author = {
      id: 'a',
      name: 'Ann & co',
      email: 'akismet-guaranteed-spam@example.com',
      website: 'https://ann.example',
    };
    const input = post('1', '[b]a=1&b[/b] é', {
      ...SENDER,
      author,
      title: 'Hi',
      startsThread: true,
      userAgent: 'Browser/1',
      referrer: 'https://forum.example/new',
    });

    expect(await forum.measure(['akismet:spam', 'akismet:discard'], input)).toEqual({
      'akismet:spam': true,
      'akismet:discard': true,
    });
    expect(provider.requests.map(({ path, body }) => ({ path, ...body }))).toEqual([
      {
        ...{ path: '/1.1/comment-check', api_key: KEY, blog: 'https://forum.example', blog_charset: 'UTF-8' },
        ...{ user_ip: SENDER.ip, user_agent: 'Browser/1', referrer: 'https://forum.example/new' },
        ...{ comment_type: 'forum-post', comment_content: 'Hi\n\n[b]a=1&b[/b] é' },
        ...{
          comment_author: author.name,
          comment_author_email: author.email,
          comment_author_url: author.website,
        },
      },
    ]);
  });

  test("needs an address, for which the author's last will do", async () => {
    const { forum } = await forumWith('AKISMET');
    expect((await askOne(forum, 'akismet:spam', post('1', 'hello'))).reason).toMatch(/needs an IP address/);
    expect(
      (
        await askOne(
          forum,
          'akismet:spam',
          post('1', 'hello', { author: { id: 'a', lastIp: '2001:db8::1' } }),
        )
      ).value,
    ).toBe(false);
  });
});

describe('StopForumSpam', () => {
  test("gives Ad Rem's attributes from one request, and is sent only what rules name", async () => {
    const { forum, provider } = await forumWith('STOP_FORUM_SPAM');
    const author = {
      id: 'a',
      name: 'lapsed',
      email: ' Spammer@spam.example',
      lastIp: '203.0.113.1',
      registrationIp: '203.0.113.2',
    };
    const names = [
      'emailHashConfidence',
      'emailHashFrequency',
      'usernameConfidence',
      'lastIpFrequency',
      'registrationIpFrequency',
    ];
    const values = await forum.measure(
      names.map((name) => `stopForumSpam:${name}`),
      post('1', 'hello', { author, ip: '203.0.113.9' }),
    );

    expect(Object.values(values)).toEqual([87.5, 12, 0, 12, 0]);
    expect(provider.requests).toHaveLength(1);
    expect(provider.requests[0].form.toString()).not.toMatch(/spam\.example/i);
  });

  test('is asked for up to 15 values at a time, and a bad one spoils no other', async () => {
    const { forum, provider } = await forumWith('STOP_FORUM_SPAM');
    await forum.publish({ post: [when(['stopForumSpam:emailConfidence', '>', 50], ['unapprove'])] });
    const emails = times(
      40,
      (n) => ({ 3: 'not an address', 21: 'spammer@spam.example' })[n] ?? `${n}@mail.example`,
    );
    const inspections = await forum.submitAll(
      emails.map((email, n) => post(`${n}`, 'hello', { author: { id: `${n}`, email } })),
      'trace { result }',
    );

    expect(inspections.map(({ trace }) => trace.at(-1).result)).toEqual(
      times(40, (n) => ({ 3: 'UNKNOWN', 21: 'TRUE' })[n] ?? 'FALSE'),
    );
    expect(Math.max(...provider.requests.map(({ form }) => form.getAll('email[]').length))).toBe(15);
  });

  test('is asked for a value alone if a batch gives it back in another spelling', async () => {
    const { forum, provider } = await forumWith('STOP_FORUM_SPAM');
    const respelled = [
      { value: '203.0.113.9', appears: 1, frequency: 12 },
      { value: '2001:db8::1', appears: 0 },
    ];
    provider.trouble = ({ form }) =>
      form.has('ip[]') ? { status: 200, body: JSON.stringify({ success: 1, ip: respelled }) } : undefined;
    const author = { id: 'a', lastIp: '203.0.113.9', registrationIp: '2001:0db8:0::1' };

    expect(
      await forum.measure(
        ['stopForumSpam:lastIpFrequency', 'stopForumSpam:registrationIpFrequency'],
        post('1', 'hello', { author }),
      ),
    ).toEqual({ 'stopForumSpam:lastIpFrequency': 12, 'stopForumSpam:registrationIpFrequency': 0 });
  });

  test('judges a registration, and says which fact it lacks', async () => {
    const { forum } = await forumWith('STOP_FORUM_SPAM');
    const hold = when(['stopForumSpam:registrationIpConfidence', '>', 50], ['moderatePosts'], {
      events: ['register'],
    });
    await forum.publish({ user: [hold] });

    expect(
      (await forum.submitUser({ id: 'a', registrationIp: '203.0.113.9' }, 'register')).actions,
    ).toMatchObject([{ name: 'moderatePosts', state: 'APPLIED' }]);
    expect((await askOne(forum, 'stopForumSpam:emailFrequency', post('1', 'hello'))).reason).toBe(
      'user:email is unknown.',
    );
    expect(
      await forum.refusal(contract.SubmitUser, { input: { id: 'b', lastIp: 'localhost' } }),
    ).toMatchObject({ message: 'input.lastIp is not an IPv4 or IPv6 address.' });
  });
});

describe('limits', () => {
  const askAll = async (forum, numbers) => {
    const values = [];
    for (const n of numbers) values.push(await askOne(forum, 'akismet:spam', distinct(n)));
    return values;
  };
  const endPause = () => beadle.sql('UPDATE beadle_inspection.provider SET paused_until = now()');

  test('the rate limit is shared by replicas', async () => {
    const { forum, provider } = await forumWith('AKISMET', { requestsPerMinute: 1 });
    const other = await startOn(beadle.databaseUrl, ON_LOOPBACK);
    try {
      const there = Object.assign(Object.create(forum), { url: other.url });
      expect([...(await askAll(forum, [1])), ...(await askAll(there, [1, 2]))]).toMatchObject([
        { value: false },
        { value: false },
        { value: null, reason: expect.stringMatching(/limit of 1 request a minute/) },
      ]);
      expect(provider.requests).toHaveLength(1);
    } finally {
      await other.stop();
    }
  });

  test('five failures in a row open the circuit breaker, and an answer closes it', async () => {
    const { forum, provider } = await forumWith('AKISMET');
    provider.trouble = { status: 502 };
    await askAll(forum, [1, 2, 3, 4]);
    expect((await statusOf(forum, 'AKISMET')).state).toBe('FAILING');
    await askAll(forum, [5]);
    expect((await statusOf(forum, 'AKISMET')).pausedUntil).not.toBeNull();

    await beadle.sql(
      "UPDATE beadle_inspection.provider SET paused_until = paused_until + interval '1 h' WHERE failures >= 5",
    );
    expect((await askAll(forum, [6]))[0].reason).toMatch(/keeps failing/);
    expect(provider.requests).toHaveLength(5);

    provider.trouble = undefined;
    await endPause();
    await eventually(async () => expect(await askAll(forum, [6])).toMatchObject([{ value: false }]));
    expect(await statusOf(forum, 'AKISMET')).toMatchObject({ state: 'ON', pausedUntil: null });
  });

  test.each([
    [{ 'retry-after': '1800' }],
    [{ 'retry-after-ms': '1800000', 'retry-after': '1' }],
    [{ 'retry-after': new Date(Date.now() + 2_400_000).toUTCString() }],
  ])('it waits as long as %j asks, unless the settings change', async (headers) => {
    const { forum, provider } = await forumWith('AKISMET');
    provider.trouble = { status: 429, headers };
    await askAll(forum, [1, 2, 3]);
    const { state, pausedUntil } = await statusOf(forum, 'AKISMET');

    expect([state, provider.requests.length]).toEqual(['PAUSED', 1]);
    expect(Date.parse(pausedUntil)).toBeGreaterThan(Date.now() + 1_200_000);
    provider.trouble = undefined;
    await forum.ask(CONFIGURE, { name: 'AKISMET', input: {} });
    expect(await askAll(forum, [1])).toMatchObject([{ value: false }]);
  });
});

describe('settings', () => {
  test.each([
    [
      'AKISMET',
      { enabled: true, key: null, siteUrl: null },
      'Akismet cannot be switched on without key and siteUrl.',
    ],
    ['AKISMET', { siteUrl: 'forum.example' }, 'siteUrl must look like'],
    ['AKISMET', { model: 'big' }, 'Akismet has no setting "model".'],
    ['OPEN_AI', { baseUrl: 'ftp://127.0.0.1/' }, 'baseUrl must look like'],
    ['OPEN_AI', { baseUrl: 'http://user:secret@127.0.0.1/' }, 'no password'],
    ['OPEN_AI', { baseUrl: 'http://127.0.0.1/?key=1' }, 'no query'],
    ['OPEN_AI', { baseUrl: 'http://127.0.0.1:1/' }, 'Give the key again'],
    [
      'AKISMET',
      { enabled: false, baseUrl: 'http://0123456789AB.localhost/', key: '0123456789AB' },
      'Leave the key out of baseUrl',
    ],
    ['OPEN_AI', { key: 'two\nlines' }, 'printable ASCII'],
    ['OPEN_AI', { timeoutMs: 60_000 }, 'timeoutMs must be from 100 to 5000.'],
    ['OPEN_AI', { requestsPerMinute: 0 }, 'requestsPerMinute must be from 1'],
    ['STOP_FORUM_SPAM', { batchSize: 16 }, 'batchSize must be from 1 to 15.'],
  ])('%s refuses %j, and keeps what it had', async (name, input, message) => {
    const { forum } = await forumWith(name);
    const before = await statusOf(forum, name);

    expect(await forum.refusal(CONFIGURE, { name, input })).toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining(message),
    });
    expect(await statusOf(forum, name)).toEqual(before);
  });

  test.each([[{ apiKey: KEY }], [{ api_key: KEY }], [{ token: KEY }]])(
    'a key that is misplaced as in %j is not quoted back',
    async (input) => {
      const { message } = await beadle.operator.refusal(CONFIGURE, { name: 'AKISMET', input });
      expect(message).toMatch(/invalid value/);
      expect(message).not.toContain(KEY);
    },
  );

  test('all start off, and only admins see or change them', async () => {
    const forum = await beadle.newForum();
    const moderator = await moderatorOf(forum, 'ann');

    expect((await forum.ask('{ providers { state } }')).map(({ state }) => state)).toEqual([
      'OFF',
      'OFF',
      'OFF',
      'OFF',
    ]);
    expect(await forum.ask(TEST, { name: 'STOP_FORUM_SPAM' })).toEqual({
      ok: false,
      problem: 'Save its settings first.',
    });
    for (const operation of ['{ providers { state } }', CONFIGURE, TEST])
      expect((await moderator.refusal(operation, { name: 'AKISMET', input: {} })).code).toBe('FORBIDDEN');
  });

  test('a private address needs the operator, whether it is written as a number or a name', async () => {
    const strict = await startOn(beadle.databaseUrl);
    try {
      const forum = await strict.operator.newForum();
      const provider = await standIn('OPEN_AI');
      const byName = {
        ...provider.settings,
        baseUrl: provider.settings.baseUrl.replace('127.0.0.1', 'localhost'),
      };

      expect((await forum.refusal(CONFIGURE, { name: 'OPEN_AI', input: provider.settings })).message).toMatch(
        /BEADLE_ALLOW_PRIVATE_ADDRESSES/,
      );
      await forum.ask(CONFIGURE, { name: 'OPEN_AI', input: byName });
      expect((await forum.ask(TEST, { name: 'OPEN_AI' })).problem).toMatch(/BEADLE_ALLOW_PRIVATE_ADDRESSES/);
      expect(provider.requests).toEqual([]);
    } finally {
      await strict.stop();
    }
  });
});
