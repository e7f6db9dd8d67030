import { useBeadle } from '../support/beadle';
import { eventually } from '../support/eventually';
import { HAS_LINK, LINK, minutesAgo, post, times, when } from '../support/stories';

const beadle = useBeadle();
const LOG = `query ($filter: InspectionFilter, $first: Int, $after: String) {
  inspections(filter: $filter, first: $first, after: $after) { nodes { entityId } pageInfo { hasNextPage endCursor } }
}`;
const SETTINGS =
  'mutation ($input: LogSettingsInput!) { updateLogSettings(input: $input) { retentionDays unloggedAssessments } }';
const TRACE =
  'trace { name builtIn result nodes { depth kind result operator reference attribute { name value reason matches { field start end text } } } }';

const idsIn = async (forum, filter) =>
  (await forum.ask(LOG, { filter })).nodes.map(({ entityId }) => entityId);
const ownTrace = ({ trace }) => trace.filter(({ builtIn }) => !builtIn);

test('a trace gives each value, result and match, and says what was unknown or not needed', async () => {
  const group = {
    any: [
      ['user:postCountLastHour', '>', '9'],
      ['Δcore:mycodeLinkCount', '>', '0'],
      ['core:triggerWordsCount', '>=', '2'],
    ],
  };
  const forum = await beadle.newForum({
    $settings: { triggerWords: ['loan', 'buy now'] },
    post: [{ name: 'Loans', rules: [group], actions: ['report'] }],
  });
  const { id } = await forum.submit(post('1', 'So: Buy NOW', { title: 'A loan' }));
  await forum.publish('{}');

  const inspection = await forum.ask(
    `query ($id: ID!) { inspection(id: $id) { ${TRACE} assessments { name version revision durationMs } } }`,
    { id },
  );

  expect(ownTrace(inspection)).toMatchObject([
    {
      name: 'Loans',
      result: 'TRUE',
      nodes: [
        { depth: 0, kind: 'ANY', result: 'TRUE', attribute: null },
        { depth: 1, result: 'NOT_NEEDED', attribute: { name: 'user:postCountLastHour', value: null } },
        {
          depth: 1,
          result: 'UNKNOWN',
          attribute: {
            name: 'Δcore:mycodeLinkCount',
            reason: 'There is no previous revision to compare with.',
          },
        },
        {
          result: 'TRUE',
          operator: '>=',
          reference: 2,
          attribute: {
            value: 2,
            matches: [
              { field: 'title', start: 2, end: 6, text: 'loan' },
              { field: 'content', start: 4, end: 11, text: 'Buy NOW' },
            ],
          },
        },
      ],
    },
  ]);
  expect(inspection.assessments).toContainEqual({
    name: 'core',
    version: '1',
    revision: 'CURRENT',
    durationMs: expect.any(Number),
  });
});

test('an assessment runs once a revision, for all that is needed of it', async () => {
  const rules = ['Δcore:mycodeLinkCount', 'core:mycodeColorCount', 'core:mycodeLinkCount'].map((name) =>
    when([name, '>', '5'], []),
  );
  const forum = await beadle.newForum({ post: rules });
  await forum.submit(post('1', LINK));

  const { assessments } = await forum.submit(
    post('1', `${LINK} ${LINK}`),
    'assessments { revision attributes { name value } }',
  );

  expect(assessments).toEqual([
    {
      revision: 'CURRENT',
      attributes: [
        { name: 'core:mycodeLinkCount', value: 2 },
        { name: 'core:mycodeColorCount', value: 0 },
      ],
    },
    { revision: 'PREVIOUS', attributes: [{ name: 'core:mycodeLinkCount', value: 1 }] },
  ]);
});

test('the log filters', async () => {
  const forum = await beadle.newForum({
    post: [when(HAS_LINK, ['unapprove', 'user:warn'], { name: 'Links' })],
  });
  await forum.submitAll([
    post('1', LINK, { boardId: 'a' }),
    post('2', 'x', { boardId: 'a' }),
    post('3', LINK, { boardId: 'b' }),
    post('2', 'y'),
  ]);

  expect(await idsIn(forum, {})).toEqual(['2', '3', '2', '1']);
  expect(await idsIn(forum, { boardIds: ['a'], verdicts: ['HOLD', 'REMOVE'] })).toEqual(['1']);
  expect(await idsIn(forum, { entityIds: ['2'], contentType: 'post' })).toEqual(['2', '2']);
  expect(await idsIn(forum, { events: ['update'] })).toEqual(['2']);
  expect(await idsIn(forum, { conditional: 'Links' })).toEqual(['3', '1']);
  expect(await idsIn(forum, { action: 'user:warn', since: minutesAgo(5), statuses: ['COMPLETED'] })).toEqual([
    '3',
    '1',
  ]);
  for (const filter of [
    { until: minutesAgo(5) },
    { since: minutesAgo(-5) },
    { statuses: ['FAILED'] },
    { contentType: 'user' },
    { action: 'report' },
  ]) {
    expect(await idsIn(forum, filter)).toEqual([]);
  }
});

test('cursors walk the log with no gap or repeat while it grows', async () => {
  const forum = await beadle.newForum();
  await forum.submitAll(times(7, (n) => post(`${n}`, 'x')));

  const seen = [];
  for (let page; page?.pageInfo.hasNextPage !== false;) {
    page = await forum.ask(LOG, { first: 3, after: page?.pageInfo.endCursor });
    seen.push(page.nodes.map(({ entityId }) => entityId).join(''));
    await forum.submit(post(`late ${seen.length}`, 'x'));
  }

  expect(seen).toEqual(['654', '321', '0']);
});

test('nested lists page for each owner by itself', async () => {
  const forum = await beadle.newForum();
  await forum.submitAll(times(5, (n) => post(`${n % 2}`, `text ${n}`)));
  const page = 'nodes { revision } pageInfo { hasNextPage endCursor }';

  const [even, odd] = await forum.ask(
    `{ posts(ids: ["0", "1"]) { inspections(first: 2) { ${page} } all: inspections { nodes { id } } } }`,
  );

  expect(even.inspections).toMatchObject({
    nodes: [{ revision: 3 }, { revision: 2 }],
    pageInfo: { hasNextPage: true },
  });
  expect(odd.inspections).toMatchObject({
    nodes: [{ revision: 2 }, { revision: 1 }],
    pageInfo: { hasNextPage: false },
  });
  expect(even.all.nodes).toHaveLength(3);
  expect(
    await forum.post(
      '0',
      `inspections(after: "${even.inspections.pageInfo.endCursor}") { nodes { revision } }`,
    ),
  ).toEqual({
    inspections: { nodes: [{ revision: 1 }] },
  });
});

test.each([
  [{ after: 'nonsense' }, 'BAD_USER_INPUT'],
  [{ first: -1 }, 'BAD_USER_INPUT'],
  [{ first: 201 }, 'LIMIT_EXCEEDED'],
])('a page asked for with %j is refused', async (variables, code) => {
  expect(await beadle.operator.refusal(LOG, variables)).toMatchObject({ code });
});

test('an id that is no inspection id gives null', async () => {
  expect(await beadle.operator.ask('{ inspection(id: "17") { id } }')).toBeNull();
});

test("a post's status is that of its current revision", async () => {
  const forum = await beadle.newForum({ post: [when(HAS_LINK, ['report'])] });
  const status = async () => (await forum.post('1', 'inspectionStatus')).inspectionStatus;
  await forum.submit(post('1', LINK));
  await forum.decide('1', 'APPROVE');
  expect(await status()).toBe('ACTIONS_TAKEN');

  const blocker = await beadle.lock('beadle_user.user');
  await forum.ask('mutation ($input: PostInput!) { submitPost(input: $input) { id } }', {
    input: post('1', 'no link now'),
  });
  expect(await status()).toBe('NOT_INSPECTED');
  await blocker.release();

  await eventually(async () => expect(await status()).toBe('INSPECTED'));
});

test('an unlogged assessment still decides, but its values are stored nowhere in the log', async () => {
  const forum = await beadle.newForum({ post: [when(['user:postCount', '>', '9'], ['report'])] });
  expect(await forum.ask(SETTINGS, { input: { unloggedAssessments: ['user'] } })).toEqual({
    retentionDays: 365,
    unloggedAssessments: ['user'],
  });

  const inspection = await forum.submit(
    post('1', 'x', { author: { id: 'u', postCount: 987654321 } }),
    `${TRACE} assessments { name }`,
  );

  expect(inspection).toMatchObject({ actions: [{ name: 'report' }], assessments: [] });
  expect(ownTrace(inspection)[0].nodes[1]).toMatchObject({
    result: 'TRUE',
    attribute: { value: null, reason: 'It is left out of the log.' },
  });
  expect(
    await beadle.sql("SELECT id FROM beadle_inspection.inspection AS row WHERE row::text LIKE '%987654321%'"),
  ).toEqual([]);
  expect(await forum.refusal(SETTINGS, { input: { unloggedAssessments: ['users'] } })).toMatchObject({
    message: expect.stringContaining('Did you mean "user"?'),
  });
});

test("retention deletes each forum's old inspections by its own setting, and nothing else", async () => {
  const ruleset = { post: [when(HAS_LINK, ['user:warn'])] };
  const [brief, usual, eternal] = [
    await beadle.newForum(ruleset),
    await beadle.newForum(),
    await beadle.newForum(),
  ];
  await eternal.ask(SETTINGS, { input: { retentionDays: null } });
  for (const forum of [brief, usual, eternal])
    await forum.submitAll([400, 40, 4].map((days) => post(`aged ${days}`, LINK)));
  await beadle.sql(
    `UPDATE beadle_inspection.inspection SET finished_at = now() - (substr(entity_id, 6) || ' days')::interval WHERE entity_id LIKE 'aged %'`,
  );

  await brief.ask(SETTINGS, { input: { retentionDays: 30 } });

  await eventually(async () => expect(await idsIn(brief)).toEqual(['aged 4']));
  expect(await idsIn(usual)).toEqual(['aged 4', 'aged 40']);
  expect(await idsIn(eternal)).toHaveLength(3);
  expect(await brief.post('aged 40', 'content author { warnings { points } }')).toEqual({
    content: LINK,
    author: { warnings: [{ points: 1 }] },
  });
  expect(await brief.submit(post('aged 40', LINK))).toBeNull();
  expect(await brief.refusal(SETTINGS, { input: { retentionDays: 0 } })).toMatchObject({
    code: 'BAD_USER_INPUT',
  });
});
