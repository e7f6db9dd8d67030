import Ajv from 'ajv';
import { useBeadle } from '../support/beadle';
import { ALWAYS, contract, LINK, minutesAgo, post, times, when } from '../support/stories';

const beadle = useBeadle();
const validate = (ruleset) =>
  beadle.operator.ask(contract.ValidateRuleset, { source: JSON.stringify(ruleset, null, 1) });
const ANY_CASE = { ignoreCase: true };

const sample = post(
  '1',
  '[b]Hello[/b] ÉTÉ\n[url=https://Shop.Bücher.example/x]books[/url] https://forum.example',
  {
    title: '/Lock it',
    boardId: '2',
    author: { id: 'ann', postCount: 10, email: 'Ann@Mail.Uni.example', groups: ['new', 'de'] },
  },
);

test.each([
  [['user:postCount', 'between', [10, 20]], true],
  [['user:postCount', 'between', ['1', '9']], false],
  [['user:postCount', 'in', ['10', 11]], true],
  [['post:boardId', 'in', [1, 2]], true],
  [['post:boardId', '!=', 2], false],
  [['post:startsThread', '=', false], true],
  [['text:title', '=', '/lock it'], false],
  [['text:title', '=', '/lock it', ANY_CASE], true],
  [['text:title', 'startsWith', '/lock', ANY_CASE], true],
  [['text:title', 'endsWith', 'Lock'], false],
  [['text:content', 'contains', 'été', ANY_CASE], true],
  [['text:content', 'startsWith', 'Hello'], false],
  [['text:visible', 'startsWith', 'Hello ÉTÉ'], true],
  [['text:content', 'matches', 'ÉTÉ.\\[url'], false],
  [['text:content', 'matches', '(?m)^\\[url'], true],
  [['user:email', 'matches', '@mail\\.', ANY_CASE], true],
  [['user:emailDomain', 'contains', 'uni.example'], true],
  [['user:groups', 'containsAny', ['staff', 'de']], true],
  [['user:groups', 'containsAll', ['staff', 'de']], false],
  [['user:groups', 'containsOtherThan', ['new', 'de']], false],
  [['user:groups', 'matches', '^ne'], true],
  [['links:domains', 'contains', 'bücher.example'], true],
  [['links:domains', 'containsAny', ['xn--bcher-kva.example']], true],
  [['links:domains', 'contains', 'cher.example'], false],
  [['links:domains', 'contains', 'forum.example'], false],
  [['links:domains', 'containsOtherThan', ['BÜCHER.example']], false],
  [['links:domains', 'containsOtherThan', ['www.bücher.example']], true],
])('%j is %p', async (rule, holds) => {
  const ruleset = JSON.stringify({
    $settings: { linkExceptionHosts: ['forum.example'] },
    post: [when(rule, ['report']), when({ not: [rule] }, ['unapprove'])],
  });
  expect((await beadle.operator.ask(contract.TryPost, { ruleset, input: sample })).actions).toEqual([
    holds ? 'report' : 'unapprove',
  ]);
});

describe.each([
  ['BBCODE', (quoted, own) => `[quote=Bo]${quoted}[/quote]${own}`, (url) => `[url=${url}]here[/url]`],
  ['MARKDOWN', (quoted, own) => `> ${quoted}\n\n${own}`, (url) => `[here](${url})`],
  [
    'HTML',
    (quoted, own) => `<blockquote>${quoted}</blockquote><p>${own}</p>`,
    (url) => `<a href="${url}">here</a>`,
  ],
  ['PLAIN', (quoted, own) => `> ${quoted}\n${own}`, (url) => url],
])('in %s', (format, quoting, link) => {
  const ruleset = { $settings: { lists: { gambling: { words: ['casino'] } } } };

  test('rules can leave out quoted text', async () => {
    const content = quoting(`casino @bo ${link('https://a.example')} and so on`, 'NO Casino @al @cy');
    const expected = {
      'words:gambling': 2,
      'words:gambling(unquoted)': 1,
      'links:count': 1,
      'links:count(unquoted)': 0,
      'text:mentionCount': 3,
      'text:mentionCount(unquoted)': 2,
      'text:length(unquoted)': 17,
      'text:capitalsShare(unquoted)': 0.25,
    };
    expect(
      await beadle.operator.measure(Object.keys(expected), post('1', content, { format }), { ruleset }),
    ).toEqual(expected);
  });

  test('an edit shows its new links', async () => {
    const previous = post('1', link('https://a.example/1'), { format });
    const edited = post('1', `${link('https://a.example/1')} ${link('https://www.b.example/2')}`, { format });
    const expected = {
      'links:count': 2,
      'links:newCount': 1,
      'links:newDomains': ['www.b.example'],
      'Δlinks:count': 1,
    };
    expect(await beadle.operator.measure(Object.keys(expected), edited, { previous })).toEqual(expected);
  });
});

test('the trace places each match in the original text, and never holds an email address', async () => {
  const rules = [
    {
      all: [
        ['words:gambling', '>', 0],
        ['text:content', 'matches', '\\d+ ?%'],
        ['user:email', 'contains', '@'],
      ],
    },
  ];
  const forum = await beadle.newForum({
    $settings: { lists: { gambling: { words: ['casino'], evasion: true } } },
    post: [{ rules, actions: [] }],
  });
  const input = post('1', '😀 <i>&#99;a</i>s1no 200% bonus', {
    format: 'HTML',
    title: 'Casino',
    author: { id: 'u', email: 'SECRET@a.example' },
  });

  const inspection = await forum.submit(
    input,
    'assessments { attributes { name value matches { field start end text } } }',
  );

  const matches = inspection.assessments.flatMap(({ attributes }) =>
    attributes.flatMap((each) => each.matches),
  );
  expect(matches.map(({ field, start, end }) => input[field].slice(start, end)).sort()).toEqual([
    '&#99;a</i>s1no',
    '200%',
    'Casino',
  ]);
  expect(inspection.matchedConditionals).toEqual(['post #1']);
  expect(JSON.stringify(inspection)).not.toContain('SECRET');
});

test('a pattern that would backtrack for ever gives its verdict on a long post', async () => {
  const forum = await beadle.newForum({
    $settings: { lists: { slow: { patterns: ['(a+)+$'] } } },
    post: [
      {
        rules: [
          {
            any: [
              ['words:slow', '>', 0],
              ['text:content', 'matches', '(a+)+$'],
            ],
          },
        ],
        actions: ['unapprove'],
      },
    ],
  });
  expect(await forum.submit(post('1', `${'a'.repeat(100_000)}!`))).toMatchObject({
    status: 'COMPLETED',
    verdict: 'ALLOW',
  });
});

test("a message quotes values and matched text, and a user's braces stay text", async () => {
  const message =
    '{{ user:name }}: no {{words:gambling.matches}} ({{words:gambling}}) or {{matches}} for {{user:daysRegistered}} days';
  const forum = await beadle.newForum({
    $settings: { lists: { gambling: { words: ['casino', 'bet*'] } } },
    post: [when(['links:count', '>', 0], [{ action: 'user:notify', with: { message } }])],
  });

  await forum.submit(
    post('1', `casino, betting, casino: ${LINK}`, {
      author: { id: 'u', name: '{{user:email}}', email: 'u@a.example' },
    }),
  );

  expect(await forum.user('u', 'notifications { text }')).toEqual({
    notifications: [
      { text: '{{user:email}}: no casino, betting (3) or https://shop.example/deal for unknown days' },
    ],
  });
});

test('posts are counted in a window, by user and by address', async () => {
  const forum = await beadle.newForum();
  const from = (ip, id, minutes) =>
    post(`${ip} ${id} ${minutes}`, 'x', { ip, author: { id }, createdAt: minutesAgo(minutes) });
  await forum.submitAll([
    from('2001:db8::1', 'a', 20),
    from('2001:DB8:0:0:ffff::2', 'b', 5),
    from('2001:db8:0:1::1', 'a', 5),
    from('::ffff:192.0.2.7', 'a', 1),
  ]);
  const expected = {
    'user:postCount(10m)': 3,
    'user:postCount(1h)': 4,
    'ip:postCount(10m)': 2,
    'ip:postCount(1h)': 3,
    'ip:userCount(1h)': 2,
  };

  expect(await forum.measure(Object.keys(expected), from('2001:db8::9', 'a', 0))).toEqual(expected);
  expect(await forum.measure(['ip:postCount(1h)'], from('192.0.2.7', 'c', 0))).toEqual({
    'ip:postCount(1h)': 2,
  });
  expect(await forum.measure(['ip:postCount(1h)'], post('1', 'x'))).toEqual({ 'ip:postCount(1h)': null });
  expect(await forum.refusal(contract.SubmitPost, { input: from('localhost', 'a', 0) })).toMatchObject({
    message: 'input.ip is not an IPv4 or IPv6 address.',
  });
});

test('concurrent posts from one address count each other', async () => {
  const forum = await beadle.newForum({ post: [when(['ip:postCount(5m)', '>', 3], ['unapprove'])] });
  const inspections = await Promise.all(
    times(10, (n) => forum.submit(post(`${n}`, 'x', { ip: '192.0.2.1' }))),
  );
  expect(inspections.filter(({ verdict }) => verdict === 'HOLD')).toHaveLength(7);
});

describe('examples', () => {
  const gambling = (examples) => ({
    $settings: { lists: { gambling: { words: ['casino', 'bet*'], allow: ['better'], evasion: true } } },
    post: [
      {
        name: 'Newcomer advertises gambling',
        rules: [
          {
            all: [
              ['words:gambling', '>=', '1'],
              ['user:postCount', '<', 5],
              { not: [['user:groups', 'contains', 'staff']] },
            ],
          },
        ],
        actions: ['unapprove'],
        examples,
      },
    ],
  });
  const newcomer = { postCount: 0, groups: [] };

  test('that hold are silent', async () => {
    const examples = [
      { content: 'best c4sino', author: newcomer, matches: true },
      { content: 'much better', author: newcomer, matches: false },
      { content: 'casino', author: { postCount: 0, groups: ['staff'] }, matches: false },
    ];
    expect(await validate(gambling(examples))).toEqual([]);
  });

  test('that fail block the publish, and say what the values were', async () => {
    const ruleset = gambling([
      { content: 'casino', author: { postCount: 0 }, matches: true },
      { content: 'bet', author: newcomer, matches: false },
    ]);
    const source = JSON.stringify(ruleset, null, 1);

    const { code, diagnostics } = await (
      await beadle.newForum()
    ).refusal(contract.PublishRuleset, { source });

    expect(code).toBe('INVALID_RULESET');
    expect(diagnostics).toMatchObject([
      {
        code: 'EXAMPLE_FAILED',
        message: expect.stringMatching(/^Example 1 .* should match, and does not: .*user:groups is unknown/),
      },
      {
        code: 'EXAMPLE_FAILED',
        message: expect.stringMatching(/^Example 2 .* should not match, and does: words:gambling is 1/),
      },
    ]);
    expect(source.split('\n')[diagnostics[1].line]).toContain('"content": "bet"');
  });

  test('can be edits, can give any value, and do not depend on what is stored', async () => {
    await beadle.operator.submit(post('1', 'x', { author: { id: 'ann', postCount: 99 } }));
    const ruleset = {
      post: [
        when(['Δlinks:count', '>', 0], [], {
          examples: [
            { previous: 'hello', content: LINK, matches: true },
            { content: LINK, matches: false },
          ],
        }),
        when(['ip:postCount(10m)', '>', 3], [], {
          examples: [{ values: { 'ip:postCount(10m)': 4 }, matches: true }],
        }),
        when(['user:postCount', '>', 50], [], { examples: [{ author: { id: 'ann' }, matches: false }] }),
        when(['user:daysRegistered', '>', 50], [], {
          examples: [{ author: { registeredAt: '2020-01-01T00:00:00Z' }, matches: true }],
        }),
      ],
      user: [
        {
          rules: [{ all: [['user:likesReceived', '>=', 50]] }],
          onGain: [],
          examples: [{ user: { likesReceived: 50 }, matches: true }],
        },
      ],
    };
    expect(await validate(ruleset)).toEqual([]);
  });

  test.each([
    [{ content: 'x' }, /says whether it "matches"/],
    [{ contnet: 'x', matches: true }, /Did you mean "content"/],
    [{ content: 5, matches: true }, /bad "content"/],
    [{ author: { postCount: 'few' }, matches: true }, /wrong type/],
    [{ values: { 'user:karma': 1 }, matches: true }, /no attribute/],
  ])('that are malformed are errors: %j', async (example, message) => {
    expect(await validate(gambling([example]))).toMatchObject([
      { severity: 'ERROR', code: 'INVALID_EXAMPLE', message: expect.stringMatching(message) },
    ]);
  });
});

test.each([
  [
    {
      post: [when(ALWAYS, ['report', { action: 'user:warn', with: { points: 2, expires: '30d' } }])],
      user: [{ onGain: ['flag'] }],
    },
    true,
  ],
  [{ post: [when({ not: [['horoscope:LUCK', 'between', [0, 1]]] }, ['fromAPlugin'])] }, true],
  [{ post: [when(['core:1', '==', 1], [])] }, false],
  [{ post: [{ rules: [ALWAYS], actions: [] }] }, false],
  [{ post: [{ rules: [{ all: [ALWAYS] }] }] }, false],
  [{ post: [when(ALWAYS, [{ action: 'user:ban', with: { expires: 'soon' } }])] }, false],
  [{ post: [when(ALWAYS, [], { mode: 'quiet' })] }, false],
])('the JSON Schema and validation agree on %j', async (ruleset, valid) => {
  const schema = await beadle.operator.ask('{ rulesetSchema }');

  expect(new Ajv({ strict: false }).validate(schema, ruleset)).toBe(valid);
  expect((await validate(ruleset)).every(({ severity }) => severity !== 'ERROR')).toBe(valid);
});

test.each([
  [['text:visible(unquoted)', 'matches', 'casino\\d'], '[quote]casino0[/quote] a [b]casino1[/b]', 'casino1'],
  [
    ['links:domains', 'contains', 'evil.example'],
    'http://good.example http://www.evil.example',
    'http://www.evil.example',
  ],
])('a message quotes just what %j matched', async (rule, content, matched) => {
  const forum = await beadle.newForum({
    post: [when(rule, [{ action: 'prevent', with: { message: '{{matches}}' } }])],
  });
  expect(await forum.ask(contract.ScreenPost, { input: post('1', content) })).toEqual({
    verdict: 'BLOCK',
    messages: [matched],
  });
});

test.each([
  [when(['text:content', 'matches', '.{1000}'.repeat(2)], []), 'ERROR', 'counted repeats'],
  [when(['text:content', 'matches', '/casino/i'], []), 'WARNING', 'slashes'],
  [when(['text:content', 'contains', ''], []), 'WARNING', 'every text'],
  [when(['post:reportCount', '>=', 2], []), 'WARNING', '"events": ["report"]'],
  [
    when(['user:postCount', '<', 5], [], { examples: [{ author: { postcount: 9 }, matches: false }] }),
    'ERROR',
    '"user:postcount"',
  ],
])('what would not do as its author meant is pointed out: %j', async (conditional, severity, part) => {
  expect(await validate({ post: [conditional] })).toMatchObject([
    { severity, message: expect.stringContaining(part) },
  ]);
});

test("an address that is only spelt differently is not new, and an image's missing size is unknown", async () => {
  const input = post('1', 'http://A.example/', { attachments: [{ type: 'image/png' }] });
  expect(
    await beadle.operator.measure(['links:newCount', 'attachments:maxWidth'], input, {
      previous: post('1', 'http://a.example'),
    }),
  ).toEqual({ 'links:newCount': 0, 'attachments:maxWidth': null });
  await expect(beadle.operator.measure([], post('1', 'x', { attachments: [{ bytes: -5 }] }))).rejects.toThrow(
    'attachments[0].bytes is negative',
  );
});
