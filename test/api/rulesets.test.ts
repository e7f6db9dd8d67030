import { useBeadle } from '../support/beadle';
import { closeStandIns, connect, ON_LOOPBACK } from '../support/providers';
import { ALWAYS, contract, HAS_LINK, LINK, post, when } from '../support/stories';

const beadle = useBeadle(ON_LOOPBACK);
afterEach(closeStandIns);
const validate = (source) =>
  beadle.operator.ask(contract.ValidateRuleset, {
    source: typeof source === 'string' ? source : JSON.stringify(source),
  });

const BROKEN = `{
  "post": [{
    "events": "insert",
    "rules": [{ "all": [
      ["core:wordfilterCont", "==", "3"]
      ["core:mycodeLinkCount", ">", "many"]
    ] }],
    "actions": ["softDelte"]
  }]
}`;

test('a broken ruleset gets every problem with its place and its fix, and the old one stays in force', async () => {
  const forum = await beadle.newForum({ post: [when(HAS_LINK, ['unapprove'])] });

  const diagnostics = await validate(BROKEN);

  expect(
    diagnostics.map(({ line, column, severity, code, message }) => [
      line,
      column,
      severity,
      code,
      message.split('. ').at(-1),
    ]),
  ).toEqual([
    [3, 15, 'ERROR', 'INVALID_EVENTS', 'Write ["insert"].'],
    [5, 8, 'WARNING', 'UNKNOWN_ATTRIBUTE', 'Did you mean "core:wordfilterCount"?'],
    [5, 31, 'ERROR', 'UNKNOWN_OPERATOR', 'Write "=".'],
    [6, 7, 'ERROR', 'INVALID_JSON', 'Add "," before this, or close the bracket before it.'],
    [6, 37, 'ERROR', 'INVALID_VALUE', 'Write a number, such as "3" or "0.75".'],
    [8, 17, 'WARNING', 'UNKNOWN_ACTION', 'Did you mean "softDelete"?'],
  ]);
  const refusal = {
    code: 'INVALID_RULESET',
    diagnostics,
    message: expect.stringContaining('4 errors, the first at line 3, column 15'),
  };
  expect(await forum.refusal(contract.PublishRuleset, { source: BROKEN })).toEqual(refusal);
  expect(await forum.refusal(contract.TryPost, { ruleset: BROKEN, input: post('1', 'x') })).toEqual(refusal);
  expect(await forum.submit(post('1', LINK))).toMatchObject({ verdict: 'HOLD', rulesetVersion: 1 });
});

test('a byte-order mark and CRLF move no position', async () => {
  expect(await validate(`\uFEFF${BROKEN.replaceAll('\n', '\r\n')}`)).toEqual(await validate(BROKEN));
});

test('a ruleset saved with a byte-order mark, CRLF, comments and trailing commas loads, and is kept as written', async () => {
  const source =
    '\uFEFF// Ours\r\n{ "post": [ /* one */ { "rules": [{ "any": [["core:1", "=", 1],], },], "actions": ["report",], }, ], }\r\n';
  const forum = await beadle.newForum(source);

  expect(await forum.ask('{ ruleset { source diagnostics { code } } }')).toEqual({ source, diagnostics: [] });
  expect(await forum.submit(post('1', 'x'))).toMatchObject({ actions: [{ name: 'report' }] });
});

const withRules = (rules) => ({ post: [{ rules, actions: [] }] });
const withRule = (rule) => withRules([{ all: [rule] }]);
const withAction = (action) => ({ post: [when(ALWAYS, [action])] });

test.each([
  ['', 'INVALID_JSON'],
  ['{ "post": [', 'INVALID_JSON'],
  ["{ 'post': [] }", 'INVALID_JSON'],
  ['{ "$settings": { "wordFilters": [{ "pattern": "\\d+", "regex": true }] } }', 'INVALID_JSON'],
  ['['.repeat(100_000), 'TOO_DEEP'],
  [{ post: Array(600).fill(when(ALWAYS, [])), user: Array(401).fill(when(ALWAYS, [])) }, 'TOO_LARGE'],
  [withRules([{ any: Array(20_000).fill(ALWAYS) }]), 'TOO_LARGE'],
  [{ $settings: { lists: { long: { words: Array(100_000).fill('a') } } } }, 'TOO_LARGE'],
  [{ $settings: { wordFilters: ['a'], lists: { long: { patterns: Array(5000).fill('a') } } } }, 'TOO_LARGE'],
  ['[]', 'INVALID_DOCUMENT'],
  [{ post: {} }, 'INVALID_CONDITIONAL'],
  [{ post: ['report'] }, 'INVALID_CONDITIONAL'],
  [{ post: [{ actions: [] }] }, 'MISSING_RULES'],
  [{ post: [{ rules: [{ all: [ALWAYS] }] }] }, 'MISSING_ACTIONS'],
  [{ post: [when(ALWAYS, [], { mode: 'shaddow' })] }, 'INVALID_MODE'],
  [{ post: [when(ALWAYS, [], { name: 5 })] }, 'INVALID_NAME'],
  [withRules([]), 'NO_ROOT_GROUP'],
  [withRules([ALWAYS]), 'NO_ROOT_GROUP'],
  [withRules([{ all: [ALWAYS] }, { all: [ALWAYS] }]), 'NO_ROOT_GROUP'],
  [withRules([{ and: [ALWAYS] }]), 'UNKNOWN_GROUP'],
  [withRules([{ all: [ALWAYS], any: [ALWAYS] }]), 'INVALID_GROUP'],
  [withRules([{ all: ALWAYS }]), 'INVALID_GROUP'],
  [withRules([{ not: [ALWAYS, ALWAYS] }]), 'INVALID_GROUP'],
  [withRule(['core:1', '=']), 'INVALID_RULE'],
  [withRule(7), 'INVALID_RULE'],
  [withRule(['wordfilterCount', '=', '1']), 'INVALID_ATTRIBUTE'],
  [withRule(['a:b:c', '=', '1']), 'INVALID_ATTRIBUTE'],
  [withRule(['Δuser:banned', '=', true]), 'INVALID_ATTRIBUTE'],
  [withRule(['core:1', 'constructor', '1']), 'UNKNOWN_OPERATOR'],
  [withRule(['user:groups', '>', '1']), 'INVALID_OPERATOR'],
  [withRule(['core:1', '=', '']), 'INVALID_VALUE'],
  [withRule(['core:1', '=', '0,5']), 'INVALID_VALUE'],
  [withAction(3), 'INVALID_ACTION'],
  [withAction('user:addToGroup'), 'MISSING_SETTING'],
  [withAction({ action: 'prevent', with: { message: 'No, {{name}}' } }), 'INVALID_TEMPLATE'],
  [withRule(['core:1', '=', '1', 'i']), 'INVALID_RULE'],
  [withRule(['core:1', 'between', [5, 1]]), 'INVALID_VALUE'],
  [withRule(['core:1', 'between', 5]), 'INVALID_VALUE'],
  [withRule(['post:boardId', 'in', []]), 'INVALID_VALUE'],
  [withRule(['post:boardId', '=', ['1', '2']]), 'INVALID_VALUE'],
  [withRule(['links:domains', 'contains', '*.a.example']), 'INVALID_VALUE'],
  [withRule(['text:content', 'matches', 'a(?!b)']), 'INVALID_PATTERN'],
  [withRule(['user:postCount(soon)', '>', 1]), 'INVALID_ATTRIBUTE'],
  [withRule(['ip:postCount', '>', 1]), 'INVALID_ATTRIBUTE'],
  [withRule(['core:1(1h)', '>', 1]), 'INVALID_ATTRIBUTE'],
  [{ post: [{ rules: [{ all: [ALWAYS] }], onGain: [] }] }, 'INVALID_CRITERION'],
  [{ user: [{ onGain: [], actions: [] }] }, 'INVALID_CRITERION'],
  [{ $settings: { lists: { 'a:b': {} } } }, 'INVALID_SETTING'],
  [{ $settings: { lists: { a: { patterns: ['[z-a]'] } } } }, 'INVALID_PATTERN'],
  [{ $settings: { reputation: { 'user:reputation': 1 } } }, 'INVALID_SETTING'],
  [{ $settings: { reputation: { 'user:postCount': 'many' } } }, 'INVALID_SETTING'],
  [withAction({ action: 'user:ban', with: { expire: '1d' } }), 'UNKNOWN_SETTING'],
  [withAction({ action: 'user:ban', with: { expires: 30 } }), 'INVALID_SETTING'],
  [withAction({ action: 'user:warn', with: { points: -1 } }), 'INVALID_SETTING'],
  [{ $settings: { triggerWords: 'loan' } }, 'INVALID_SETTING'],
  [{ $settings: { wordFilters: [{ pattern: '' }] } }, 'INVALID_SETTING'],
  [{ $settings: { wordFilters: [{ pattern: '(a', regex: true }] } }, 'INVALID_PATTERN'],
  [{ $settings: { wordFilters: [{ pattern: '(a)\\1', regex: true }] } }, 'INVALID_PATTERN'],
])('error %#: %p', async (source, code) => {
  const diagnostics = await validate(source);
  expect(diagnostics.length).toBeGreaterThan(0);
  expect(diagnostics).toEqual(diagnostics.map(() => expect.objectContaining({ severity: 'ERROR', code })));
});

test.each([
  [{ posts: [when(ALWAYS, ['report'])] }, 'UNKNOWN_CONTENT_TYPE', 'Did you mean "post"?'],
  [JSON.parse('{ "__proto__": [] }'), 'UNKNOWN_CONTENT_TYPE', '"__proto__"'],
  [withRule(['cor:mycodeLinkCount', '>', '1']), 'UNKNOWN_ASSESSMENT', 'Did you mean "core:mycodeLinkCount"?'],
  [withRule(['user:postcount', '>', '1']), 'UNKNOWN_ATTRIBUTE', 'Did you mean "user:postCount"?'],
  [withRule(['horoscope:LUCK', '>', '0.5']), 'UNKNOWN_ASSESSMENT', 'Use "akismet", "attachments", '],
  [withRule(['Δuser:postCount', '>', '0']), 'NO_CHANGE', 'always 0'],
  [{ $settings: { monitoredBoards: [] } }, 'NOTHING_MONITORED', 'Remove it'],
  [withRule(['words:gambling', '>', 0]), 'UNKNOWN_LIST', 'Define "gambling" under "lists"'],
  [{ user: [when(['links:count', '>', 0], [])] }, 'NO_SUCH_CONTEXT', 'A user has no text'],
  [{ user: [when(['thread:replyCount', '>', 0], [])] }, 'NO_SUCH_CONTEXT', 'A user has no thread'],
  [{ user: [when(ALWAYS, ['softDelete'])] }, 'NO_SUCH_CONTEXT', 'acts on a post'],
  [{ user: [when(ALWAYS, [], { events: ['logn'] })] }, 'UNKNOWN_EVENT', 'Did you mean "login"?'],
  [{ user: [{ onGain: ['promote'] }] }, 'CONDITIONAL_SKIPPED', 'user:promote'],
  [withAction('warn'), 'UNKNOWN_ACTION', 'Did you mean "user:warn"?'],
  [{ post: [when(ALWAYS, [], { events: ['updated'] })] }, 'UNKNOWN_EVENT', 'Did you mean "update"?'],
  [{ post: [when(ALWAYS, [], { event: ['update'] })] }, 'UNKNOWN_PROPERTY', 'Did you mean "events"?'],
  [
    { post: [when(['Δcore:1', '=', '0'], [], { events: ['insert'] })] },
    'NO_PREVIOUS_REVISION',
    'no previous revision',
  ],
  [{ thread: [when(ALWAYS, ['post:softDelete'])] }, 'NO_SUCH_CONTEXT', 'A thread has no post in its context'],
  [{ thread: [when(ALWAYS, ['lock'])] }, 'NO_EVENTS', 'never run'],
  ['{ "post": [], "post": [] }', 'DUPLICATE_PROPERTY', 'Merge the two'],
  [{ $settings: { linkExceptionHosts: ['*.forum.example'] } }, 'INVALID_HOST', 'in full'],
])('warning %# does not stop publishing: %p', async (source, code, advice) => {
  expect(await validate(source)).toContainEqual(
    expect.objectContaining({ severity: 'WARNING', code, message: expect.stringContaining(advice) }),
  );
  expect(await (await beadle.newForum()).publish(source)).toEqual({ version: 1 });
});

test('an action that is not available is skipped, and the others run', async () => {
  const forum = await beadle.newForum({ post: [when(ALWAYS, ['shred', 'post:unapprove', 'unapprove'])] });
  expect((await forum.submit(post('1', 'x'))).actions).toEqual([
    { name: 'unapprove', state: 'APPLIED', note: null },
  ]);
});

test('each publish is a version of its own, in force for the very next post', async () => {
  const forum = await beadle.newForum();
  for (const [index, [action, verdict]] of [
    ['unapprove', 'HOLD'],
    ['report', 'ALLOW'],
    ['softDelete', 'REMOVE'],
  ].entries()) {
    expect(await forum.publish(withAction(action))).toEqual({ version: index + 1 });
    expect(await forum.submit(post(action, 'x'))).toMatchObject({ verdict, rulesetVersion: index + 1 });
  }

  const racing = await Promise.all([forum.publish('{}'), forum.publish('{}')]);

  expect(racing.map(({ version }) => version).sort()).toEqual([4, 5]);
  expect(await forum.ask('{ rulesets(first: 2) { nodes { version } } }')).toEqual({
    nodes: [{ version: 5 }, { version: 4 }],
  });
  expect(await forum.ask('{ ruleset(version: 2) { source } }')).toEqual({
    source: JSON.stringify(withAction('report')),
  });
  expect(await forum.ask('{ ruleset(version: 6) { source } }')).toBeNull();
});

test('only monitored boards and groups are inspected, and what the forum leaves unsaid counts as monitored', async () => {
  const forum = await beadle.newForum({
    $settings: { monitoredBoards: [2], monitoredGroups: ['new'] },
    ...withAction('unapprove'),
  });
  const places = [
    ['2', ['old', 'new']],
    ['3', ['new']],
    ['2', ['staff']],
    [undefined, undefined],
  ];

  const inspections = await forum.submitAll(
    places.map(([boardId, groups], n) => post(`${n}`, 'x', { boardId, author: { id: `${n}`, groups } })),
  );

  expect(inspections.map(({ monitored, verdict }) => [monitored, verdict])).toEqual([
    [true, 'HOLD'],
    [false, 'ALLOW'],
    [false, 'ALLOW'],
    [true, 'HOLD'],
  ]);
  expect(await forum.post('1', 'inspectionStatus visibility')).toEqual({
    inspectionStatus: 'NOT_INSPECTED',
    visibility: 'VISIBLE',
  });
});

test.each(['post', 'user'])(
  'all that the catalogue lists for a %s is valid in a ruleset',
  async (contentType) => {
    const { contentTypes } = await beadle.operator.ask(
      '{ catalogue { contentTypes { name events { name } attributes { forms operators } actions { name settings { name required } } } } }',
    );
    const { events, attributes, actions } = contentTypes.find(({ name }) => name === contentType);
    const reference = (operator) => (/^(?:in|between|contains.+)$/.test(operator) ? ['1', '1'] : '1');
    const rules = attributes.flatMap(({ forms, operators }) =>
      forms.flatMap((form) =>
        operators.map((operator) => [form.replace('<list>', 'some'), operator, reference(operator)]),
      ),
    );
    const withRequired = ({ name, settings }) => ({
      action: name,
      with: Object.fromEntries(settings.filter(({ required }) => required).map((each) => [each.name, 'x'])),
    });
    const conditional = {
      events: events.map(({ name }) => name),
      rules: [{ any: rules }],
      actions: actions.map(withRequired),
    };

    expect(contentTypes.map(({ name }) => name)).toEqual(['post', 'thread', 'user']);
    expect(rules.length).toBeGreaterThan(100);
    const $settings = { lists: { some: {} }, perspectiveSource: 'perspective' };
    const diagnostics = await validate({ $settings, [contentType]: [conditional] });
    expect(diagnostics.filter(({ code }) => !['PROVIDER_OFF', 'UNKNOWN_ENDPOINT'].includes(code))).toEqual(
      [],
    );
  },
);

test('every attribute has a value when the forum has said all that it can', async () => {
  const forum = await beadle.newForum();
  for (const name of ['PERSPECTIVE', 'OPEN_AI', 'AKISMET', 'STOP_FORUM_SPAM']) await connect(forum, name);
  const { assessments } = await beadle.operator.ask('{ catalogue { assessments { attributes { forms } } } }');
  const names = assessments.flatMap(({ attributes }) =>
    attributes.flatMap(({ forms }) => forms.map((form) => form.replace('<list>', 'some'))),
  );
  const author = {
    id: 'u',
    name: 'U',
    email: 'u@a.example',
    emailConfirmed: true,
    bio: '',
    registeredAt: '2020-01-01T00:00:00Z',
    website: '',
    lastIp: '192.0.2.1',
    registrationIp: '192.0.2.2',
    groups: [],
    permissions: [],
  };
  const ruleset = {
    $settings: { lists: { some: {} }, reputation: { 'user:postCount': 1 }, perspectiveSource: 'perspective' },
  };

  const values = await forum.measure(
    names,
    post('1', 'Hello, everyone.', {
      author,
      boardId: 'b',
      threadId: 't',
      startsThread: true,
      ip: '192.0.2.1',
    }),
    { ruleset },
  );

  expect(names.length).toBeGreaterThan(80);
  expect(names.filter((name) => values[name] === null)).toEqual([]);
});

describe('two admins', () => {
  const PUBLISH = `mutation ($source: String!, $basedOn: Int, $comment: String) {
    publishRuleset(source: $source, basedOn: $basedOn, comment: $comment) { version }
  }`;

  test('cannot overwrite each other unawares, even at the same moment', async () => {
    const forum = await beadle.newForum();
    const admins = await Promise.all(['ann', 'bob'].map((name) => forum.withToken({ role: 'ADMIN', name })));

    const answers = await Promise.all(
      admins.map((admin) => admin.send(PUBLISH, { source: '{}', basedOn: 0 })),
    );

    const { publisher } = await forum.ask('{ ruleset { publisher { name } } }');
    expect(answers.flatMap(({ errors = [] }) => errors)).toMatchObject([
      {
        message: expect.stringContaining(`${publisher.name} has published version 1 since version 0`),
        extensions: { code: 'CONFLICT', version: 1 },
      },
    ]);
    expect((await forum.refusal(PUBLISH, { source: '{}', basedOn: 7 })).message).toBe(
      'There is no version 7 to be based on.',
    );
  });

  test('can roll back, which adds to the history', async () => {
    const forum = await beadle.newForum('{ /* first */ }');
    await forum.ask(PUBLISH, { source: '{}', comment: 'Simpler' });

    expect(
      await forum.refusal('mutation { rollBackRuleset(version: 1, basedOn: 1) { version } }'),
    ).toMatchObject({ code: 'CONFLICT' });
    await forum.ask('mutation { rollBackRuleset(version: 1, basedOn: 2) { version } }');

    expect(
      (await forum.ask('{ rulesets(first: 2) { nodes { version source restores comment } } }')).nodes,
    ).toEqual([
      { version: 3, source: '{ /* first */ }', restores: 1, comment: null },
      { version: 2, source: '{}', restores: null, comment: 'Simpler' },
    ]);
    expect((await forum.refusal('mutation { rollBackRuleset(version: 9) { version } }')).message).toBe(
      'There is no version 9.',
    );
  });
});
