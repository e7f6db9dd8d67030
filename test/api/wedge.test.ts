import { useBeadle } from '../support/beadle';
import { ALWAYS, contract, HAS_LINK, LINK, post, when } from '../support/stories';

const beadle = useBeadle();
const convert = (source) => beadle.operator.ask(contract.ConvertRules, { format: 'WEDGE', source });
const filter = (action, children, scope = 'posts') =>
  `<rules><rule for="${scope}"><criteria for="${action}">${children}</criteria></rule></rules>`;
const forumWith = async (xml) => beadle.newForum((await convert(xml)).ruleset);
const screen = (forum, input) => forum.ask(contract.ScreenPost, { input });
const refusing = (message) => ({ action: 'prevent', with: { message } });
const logOf = async (forum) =>
  (
    await forum.ask(
      '{ inspections { nodes { screening verdict data subject { __typename } actions { name state } } } }',
    )
  ).nodes;

describe("Wedge's documented examples", () => {
  test('"/lock" from someone who may lock any topic locks it', async () => {
    const forum = await forumWith(filter('lock', '<body>^/lock</body><permission id="lock_any" />'));
    const reply = async (id, content, author) => {
      await forum.submit(
        post(id, content, { threadId: id, author: { id, groups: [], permissions: [], ...author } }),
      );
      return (await forum.post(id, 'thread { locked }')).thread.locked;
    };

    expect(await reply('1', '/lock enough', { permissions: ['lock_any'] })).toBe(true);
    expect(await reply('2', '/lock enough', { groups: ['1'] })).toBe(true);
    expect(await reply('3', '/lock please', {})).toBe(false);
    expect(await reply('4', 'type /lock', { permissions: ['lock_any'] })).toBe(false);
  });

  test('a swear word is refused from anyone but an admin', async () => {
    const forum = await forumWith(
      filter('prevent', '<body apply="contains" case-ins="yes">darn</body><groups except-id="1" />'),
    );
    const from = (groups) => ({ content: 'Darn it', author: { id: 'u', groups } });

    expect(await screen(forum, from(['2']))).toEqual({
      verdict: 'BLOCK',
      messages: [expect.stringContaining("forum's rules")],
    });
    expect(await screen(forum, from(['1']))).toEqual({ verdict: 'ALLOW', messages: [] });
  });
});

describe('screening', () => {
  const ruleset = {
    post: [
      when(HAS_LINK, [refusing('No links, {{user:name}}.'), 'user:warn', 'report', 'thread:lock']),
      when(['text:length', '<', 10], [refusing('Too short.')]),
      when(['text:content', 'contains', 'hmm'], ['unapprove', 'user:warn']),
    ],
  };
  const byAnn = (content, more) => ({ content, threadId: 't', author: { id: 'ann', name: 'Ann' }, ...more });

  test("gives each refusing conditional's own message, logs the refusal, and saves nothing", async () => {
    const forum = await beadle.newForum(ruleset);

    expect(await screen(forum, byAnn(LINK))).toEqual({
      verdict: 'BLOCK',
      messages: ['No links, Ann.', 'Too short.'],
    });

    const states = [
      ['prevent', 'APPLIED'],
      ['user:warn', 'APPLIED'],
      ['report', 'SKIPPED'],
      ['thread:lock', 'SKIPPED'],
    ];
    expect(await logOf(forum)).toMatchObject([
      {
        screening: true,
        verdict: 'BLOCK',
        subject: null,
        data: { content: LINK },
        actions: states.map(([name, state]) => ({ name, state })),
      },
    ]);
    expect(await forum.user('ann', 'warnings { post { id } } posts { nodes { id } }')).toEqual({
      warnings: [{ post: null }],
      posts: { nodes: [] },
    });
    expect(await forum.ask('{ thread(id: "t") { id } }')).toBeNull();
  });

  test('a refused text acts once, however often it is screened and even if it is submitted after all', async () => {
    const forum = await beadle.newForum(ruleset);
    await Promise.all([screen(forum, byAnn(LINK)), screen(forum, byAnn(LINK))]);

    expect(await forum.submit(byAnn(LINK, { id: '1' }))).toMatchObject({ verdict: 'BLOCK' });

    expect(await forum.post('1', 'visibility author { warningPoints }')).toEqual({
      visibility: 'DELETED',
      author: { warningPoints: 1 },
    });
    await screen(forum, byAnn(`${LINK}/other`));
    expect(await forum.user('ann', 'warningPoints')).toEqual({ warningPoints: 2 });
  });

  test('neither a title that is added on saving, nor screening a saved text, acts again', async () => {
    const forum = await beadle.newForum(ruleset);
    await screen(forum, byAnn(LINK));
    await forum.submit(byAnn(LINK, { id: '1', title: 'Re: x' }));
    await forum.submit(byAnn(`${LINK}/other`, { id: '2' }));

    expect(await screen(forum, byAnn(`${LINK}/other`, { id: '2' }))).toMatchObject({ verdict: 'BLOCK' });
    expect(await forum.user('ann', 'warningPoints')).toEqual({ warningPoints: 2 });
  });

  test('an outlook that refuses has something to show, as a screening has', async () => {
    const forum = await beadle.newForum({ post: [when(ALWAYS, ['prevent'])] });
    expect(await forum.ask('{ postingOutlook(input: { author: { id: "ann" } }) { messages } }')).toEqual({
      messages: (await screen(forum, byAnn('x'))).messages,
    });
  });

  test('a message that reads differently each time is still sent once', async () => {
    const notify = { action: 'user:notify', with: { message: 'You had {{user:warningPoints}} points.' } };
    const forum = await beadle.newForum({ post: [when(HAS_LINK, ['prevent', 'user:warn', notify])] });

    await screen(forum, byAnn(LINK));
    await forum.submit(byAnn(LINK, { id: '1' }));
    await forum.submit(byAnn(`${LINK}/other`, { id: '2' }));
    await forum.ask('mutation { reinspectPost(id: "2") { inspection { id } } }');

    expect(await forum.user('ann', 'notifications { text }')).toEqual({
      notifications: [{ text: 'You had 0 points.' }, { text: 'You had 1 points.' }],
    });
  });

  test('a message cannot quote what is kept out of the log', async () => {
    const source = JSON.stringify({ post: [when(HAS_LINK, [refusing('Not you, {{user:email}}.')])] });
    expect(await beadle.operator.ask(contract.ValidateRuleset, { source })).toMatchObject([
      { severity: 'ERROR', code: 'INVALID_TEMPLATE' },
    ]);
  });

  test('a post that is not refused is acted on only when it is submitted', async () => {
    const forum = await beadle.newForum(ruleset);

    expect(await screen(forum, byAnn('hmm, let me think'))).toEqual({ verdict: 'HOLD', messages: [] });
    expect([await logOf(forum), await forum.user('ann', 'id')]).toEqual([[], null]);

    await forum.submit(byAnn('hmm, let me think', { id: '1' }));
    expect(await forum.user('ann', 'warningPoints')).toEqual({ warningPoints: 1 });
  });

  test('a refused edit leaves the saved post as it was', async () => {
    const forum = await beadle.newForum({
      post: [when(['Δlinks:count', '>', 0], ['prevent'], { events: ['update'] })],
    });
    await forum.submit(byAnn('hello', { id: '1' }));

    expect(await screen(forum, byAnn(LINK, { id: '1' }))).toMatchObject({ verdict: 'BLOCK' });

    expect(
      await forum.post('1', 'content visibility inspectionStatus inspections { nodes { screening } }'),
    ).toEqual({
      content: 'hello',
      visibility: 'VISIBLE',
      inspectionStatus: 'INSPECTED',
      inspections: { nodes: [{ screening: true }, { screening: false }] },
    });
  });
});

describe('before the user writes', () => {
  const OUTLOOK =
    'query ($input: PostingInput!) { postingOutlook(input: $input) { outlook atWorst messages } }';
  const inBoard = (id, ...rules) => ({ all: [['post:boardId', '=', id], ...rules] });
  const ruleset = {
    $settings: {
      monitoredBoards: ['closed', 'held', 'links', 'either', 'unsaid', 'shadow', 'chance', 'report'],
    },
    post: [
      when(inBoard('closed'), [refusing('Closed to {{user:name}}.')]),
      when(inBoard('held', ['user:postCount', '<', 5]), ['unapprove']),
      when({ all: [['post:boardId', 'in', ['held', 'links', 'unmonitored']], HAS_LINK] }, ['prevent']),
      when(inBoard('either', { any: [HAS_LINK, ['user:postCount', '<', 5]] }), ['softDelete']),
      when(inBoard('unsaid', HAS_LINK, ['user:daysRegistered', '<', 1]), ['unapprove']),
      when(inBoard('shadow'), ['prevent'], { mode: 'shadow' }),
      when(inBoard('chance', ['core:randomProportion', '>=', 0]), ['unapprove']),
      when(inBoard('report', HAS_LINK), ['report']),
    ],
  };

  test.each([
    ['closed', { outlook: 'REFUSED', messages: ['Closed to Ann.'] }],
    ['held', { outlook: 'HELD', atWorst: 'BLOCK' }],
    ['links', { outlook: 'DEPENDS_ON_TEXT', messages: [] }],
    ['either', { outlook: 'REFUSED', atWorst: 'REMOVE' }],
    ['unsaid', { outlook: 'ALLOWED' }],
    ['shadow', { outlook: 'ALLOWED' }],
    ['chance', { outlook: 'DEPENDS_ON_TEXT' }],
    ['report', { outlook: 'ALLOWED' }],
    ['unmonitored', { outlook: 'ALLOWED' }],
  ])('the outlook in the board "%s" is %j', async (boardId, expected) => {
    const forum = await beadle.newForum(ruleset);
    expect(
      await forum.ask(OUTLOOK, { input: { boardId, author: { id: 'ann', name: 'Ann', postCount: 1 } } }),
    ).toMatchObject(expected);
  });

  test('a user whose posts are moderated is told so', async () => {
    const forum = await beadle.newForum({ post: [when(ALWAYS, ['user:moderatePosts'])] });
    await forum.submit(post('1', 'x'));
    expect(await forum.ask(OUTLOOK, { input: { author: { id: 'author-of-1' } } })).toMatchObject({
      outlook: 'HELD',
    });
  });
});

describe("its authors' wishes", () => {
  test('a thread is locked at a number of replies, counted or reported', async () => {
    const forum = await beadle.newForum({ post: [when(['thread:replyCount', '>=', 2], ['thread:lock'])] });
    const inspections = await forum.submitAll([
      post('1', 'x', { threadId: 'a', startsThread: true }),
      post('2', 'x', { threadId: 'a' }),
      post('3', 'x', { threadId: 'a' }),
      post('4', 'x', { threadId: 'old', thread: { replyCount: 200 } }),
    ]);
    expect(inspections.map(({ actions }) => actions.length)).toEqual([0, 0, 1, 1]);
  });

  test("one's own thread is told from any other", async () => {
    const forum = await beadle.newForum();
    await forum.submit(post('1', 'x', { threadId: 't', startsThread: true, author: { id: 'ann' } }));
    const isOwn = async (id, more) =>
      Object.values(
        await forum.measure(
          ['thread:startedByAuthor'],
          post('2', 'x', { threadId: 't', author: { id }, ...more }),
        ),
      )[0];

    expect([await isOwn('ann'), await isOwn('bob'), await isOwn('bob', { threadId: 'old' })]).toEqual([
      true,
      false,
      null,
    ]);
    expect(await isOwn('bob', { threadId: 'old', thread: { authorId: 'bob' } })).toBe(true);
  });

  test("attachments have rules, and follow their post's approval", async () => {
    const forum = await beadle.newForum({ post: [when(['attachments:count', '>', 0], ['unapprove'])] });
    const attachments = [
      { name: 'a.PNG', type: 'image/png', bytes: 5e9, width: 40, height: 30 },
      { name: 'b.tar.gz', type: 'application/gzip', bytes: 7 },
    ];
    const expected = {
      'attachments:totalBytes': 5e9 + 7,
      'attachments:maxBytes': 5e9,
      'attachments:maxPixels': 1200,
      'attachments:maxWidth': 40,
      'attachments:maxHeight': 30,
      'attachments:types': ['image/png', 'application/gzip'],
      'attachments:extensions': ['png', 'gz'],
    };
    const shown = async () =>
      (await forum.post('1', 'attachments { visibility }')).attachments.map(({ visibility }) => visibility);

    expect(await forum.measure(Object.keys(expected), post('1', 'x', { attachments }))).toEqual(expected);
    expect(
      await forum.measure(['attachments:maxBytes'], post('1', 'x', { attachments: [{ name: 'a' }] })),
    ).toEqual({ 'attachments:maxBytes': null });
    await forum.submit(post('1', 'x', { attachments }));
    expect(await shown()).toEqual(['UNAPPROVED', 'UNAPPROVED']);
    await forum.decide('1', 'APPROVE');
    expect(await shown()).toEqual(['VISIBLE', 'VISIBLE']);
    await forum.decide('1', 'UNAPPROVE');
    expect(await shown()).toEqual(['UNAPPROVED', 'UNAPPROVED']);
  });

  test('several reports hide a post, and an approval protects it until it is edited', async () => {
    const forum = await beadle.newForum({
      post: [when(['post:reportCount', '>=', 2], ['unapprove'], { events: ['report'] })],
    });
    const reportsBy = async (...members) => {
      const query =
        'mutation ($by: ID!) { reportPost(id: "1", reporterId: $by, reason: "rude") { inspection { verdict } } }';
      const verdicts = [];
      for (const by of members) verdicts.push((await forum.ask(query, { by }))?.inspection.verdict);
      return verdicts;
    };
    await forum.submit(post('1', 'x'));

    expect(await reportsBy('a', 'a', 'b')).toEqual(['ALLOW', undefined, 'HOLD']);
    await forum.decide('1', 'APPROVE');
    expect(await reportsBy('c', 'd')).toEqual([undefined, undefined]);
    expect(await forum.post('1', 'visibility reports { reporter { id } reason open }')).toEqual({
      visibility: 'VISIBLE',
      reports: ['a', 'b'].map((id) => ({ reporter: { id }, reason: 'rude', open: false })),
    });

    await forum.submit(post('1', 'edited'));
    expect(await reportsBy('a', 'c')).toEqual(['ALLOW', 'HOLD']);
  });
});

describe('converting', () => {
  test('gives a ruleset that a person can read', async () => {
    expect(
      await convert(
        `\uFEFF\n<?xml version="1.0"?>\n${filter('moderate', '<postcount lt="5"/><subject apply="contains"><![CDATA[Q&A]]></subject>', 'topics')}`,
      ),
    ).toEqual({
      diagnostics: [],
      ruleset: `{
  "post": [
    {
      "name": "Filter 1: moderate topics",
      "events": ["insert"],
      "rules": [
        {
          "all": [
            ["post:startsThread", "=", true],
            ["user:postCount", "<", 5],
            ["text:title", "contains", "Q&A"]
          ]
        }
      ],
      "actions": ["unapprove"]
    }
  ]
}
`,
    });
  });

  test.each([
    ['<body apply="begins">a</body>', ['text:content', 'contains', 'a'], 'use "startsWith"'],
    ['<body apply="matches">a</body>', ['text:content', 'contains', 'a'], 'use "="'],
    [
      '<subject case-ins="yes">^a</subject>',
      ['text:title', 'matches', '^a', { ignoreCase: true }],
      'regular expression',
    ],
    ['<links gt="0"/>', ['links:writtenCount', '>', 0], 'limit of 0'],
  ])('says where Wedge did not do what it was told: %s', async (child, rule, remark) => {
    const { ruleset } = await convert(filter('pin', child));
    expect(JSON.parse(ruleset).post).toMatchObject([
      { rules: [{ all: [rule] }], description: expect.stringContaining(remark) },
    ]);
  });

  test.each([
    ['<links gt="0"/>', ['does what it says']],
    ['<body>^a</body>', ['does what it says']],
    ['<body>plain words</body>', []],
    ['<postcount gt="5" lt="10"/>', ['Wedge ignored "gt"']],
    ['<groups id="4" except-id="1"/>', ['Wedge ignored "except-id"']],
    ['<body apply="contains" whole="yes">a<b/></body>', ['Wedge ignored "whole"', 'Wedge ignored <b>']],
  ])('warns of what an admin would not expect: %s', async (child, messages) => {
    const { diagnostics } = await convert(filter('pin', child));
    expect(diagnostics.map(({ message }) => message)).toEqual(
      messages.map((part) => expect.stringContaining(part)),
    );
  });

  test.each([
    [filter('prevent', '<body apply="contains"/>'), 'no text'],
    [filter('prevent', '<body/>'), 'no text'],
    [filter('prevent', '<postcount lt="5"/><karma lt="3"/>'), '<karma>'],
    [filter('prevent', '<body>(a)\\1</body>'), 'linear time'],
    [filter('prevent', '<boards except-id=""/>'), 'names no id'],
    [filter('prevent', '<links gt="few"/>'), 'whole number'],
    [filter('prevent', '<postcount lt="5"/>', 'messages'), '"messages"'],
    [filter('prevent', ''), 'no conditions'],
    [filter('explode', '<postcount lt="5"/>'), '"explode"'],
  ])('names what it cannot carry over, and even switched on that matches nothing: %s', async (xml, named) => {
    const { ruleset, diagnostics } = await convert(xml);

    expect(diagnostics).toEqual([{ severity: 'WARNING', message: expect.stringContaining(named) }]);
    const input = post('1', `aa ${LINK}`, { boardId: '1', author: { id: 'u', postCount: 0 } });
    expect(
      await beadle.operator.ask(contract.TryPost, { ruleset: ruleset.replace('"off"', '"live"'), input }),
    ).toMatchObject({ actions: [] });
  });

  test.each([
    [
      `<!DOCTYPE rules [<!ENTITY a "darn"><!ENTITY b "&a;&a;">]>${filter('prevent', '<body>&b;</body>')}`,
      'Entities are not expanded',
    ],
    [
      `<!DOCTYPE rules [<!ENTITY a SYSTEM "words.txt">]>${filter('prevent', '<body>&a;</body>')}`,
      'Entities are not expanded',
    ],
    ['<rules><rule></rules>', 'not well-formed'],
    ['', 'not well-formed'],
    ['<filters/>', '<rules>'],
  ])('refuses %s', async (xml, message) => {
    expect(await convert(xml)).toEqual({
      ruleset: null,
      diagnostics: [{ severity: 'ERROR', message: expect.stringContaining(message) }],
    });
  });
});
