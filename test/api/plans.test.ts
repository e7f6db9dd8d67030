import { planFor } from '../../gateway/plans/plan';
import { useBeadle } from '../support/beadle';
import { HAS_LINK, LINK, post, when } from '../support/stories';

jest.mock('../../gateway/plans/plan', () => {
  const actual = jest.requireActual('../../gateway/plans/plan');
  return { ...actual, planFor: jest.fn(actual.planFor) };
});

const beadle = useBeadle();
const noLinks = { post: [when(HAS_LINK, ['unapprove', 'user:warn'], { name: 'Links' })] };
const inputs = [post('1', LINK, { threadId: 't' }), post('2', 'hello'), post('2', 'hello')];

/** A directive leaves an operation to stitching. */
const STITCHED = 'unasked: __typename @skip(if: true)';

const FRAGMENTS = `
  fragment Written on Post { text: content author { warningPoints posts(first: $first) { nodes { id } } } }
  fragment Judged on PostSubmission { inspection { verdict subject { kind: __typename ...Written ... on User { groups } } } }`;

async function bothWays(operation, variables) {
  const answers = [];
  for (const more of ['', STITCHED]) {
    const forum = await beadle.newForum(noLinks);
    planFor.mockClear();
    answers.push(await forum.send(operation(more), variables));
    expect(planFor.mock.results.map(({ value }) => value === null)).toContain(more === STITCHED);
  }
  return answers;
}

test.each([
  'event repeated',
  'inspection { status actions { name state } }',
  'a: inspection { v: verdict } a: inspection { event: status } b: inspection { event }',
  'post { id thread { id locked } author { id groups } } repeated',
  '__typename inspection { __typename user { id warnings { post { content } } } }',
  '... on PostSubmission { ... { inspection { subject { ... on Post { visibility inspectionStatus } } } } }',
  'inspection { data matchedConditionals }',
])('a plan and stitching give the same for %s', async (fields) => {
  const [planned, stitched] = await bothWays(
    (more) =>
      `mutation ($inputs: [PostInput!]!) { sent: submitPosts(inputs: $inputs) { ${fields} ${more} } }`,
    { inputs },
  );

  expect(planned.data.sent).toHaveLength(3);
  expect(JSON.stringify(planned)).toBe(JSON.stringify(stitched));
});

test('likewise with fragments, and a variable that only a later subgraph needs', async () => {
  const [planned, stitched] = await bothWays(
    (more) =>
      `mutation ($input: PostInput!, $first: Int = 1) { submitPost(input: $input) { ...Judged ${more} } } ${FRAGMENTS}`,
    { input: inputs[0] },
  );

  const author = { warningPoints: 1, posts: { nodes: [{ id: '1' }] } };
  expect(planned.data.submitPost).toEqual({
    inspection: { verdict: 'HOLD', subject: { kind: 'Post', text: LINK, author } },
  });
  expect(planned).toEqual(stitched);
});

test.each([
  ['of the mutation', { ...inputs[0], id: ' ' }, 'event'],
  [
    'in another subgraph',
    inputs[0],
    'event inspection { verdict subject { ... on Post { revisions(after: "?") { nodes { number } } } } }',
  ],
])('an error %s leaves the same data, and has the same cause', async (_, input, fields) => {
  const [planned, stitched] = await bothWays(
    (more) => `mutation ($input: PostInput!) { submitPost(input: $input) { ${fields} ${more} } }`,
    { input },
  );

  const causes = ({ errors }) =>
    errors.map(({ message, extensions, path }) => [message, extensions.code, path]);
  expect(causes(planned)).toEqual(causes(stitched));
  expect(planned.errors[0].extensions.code).toBe('BAD_USER_INPUT');
  expect(planned.data).toEqual(stitched.data);
});

test("a result may be named as one of an object's own properties is", async () => {
  const forum = await beadle.newForum(noLinks);
  const named =
    'mutation ($input: PostInput!) { submitPost(input: $input) { constructor: inspection { toString: verdict } } }';

  expect(JSON.stringify(await forum.ask(named, { input: inputs[0] }))).toBe(
    '{"constructor":{"toString":"HOLD"}}',
  );
});

test('a document is planned once, and each of its mutations sees what those before it did', async () => {
  const forum = await beadle.newForum(noLinks);
  const twice = `mutation ($one: PostInput!, $other: PostInput!) {
    one: submitPost(input: $one) { inspection { user { warningPoints } } }
    other: submitPost(input: $other) { inspection { user { warningPoints } } }
  }`;
  const points = async (...ids) => {
    const [one, other] = ids.map((id) => post(id, `${LINK}/${id}`, { author: { id: 'ann' } }));
    const { data } = await forum.send(twice, { one, other });
    return Object.values(data).map(({ inspection }) => inspection.user.warningPoints);
  };
  planFor.mockClear();

  expect([await points('1', '2'), await points('3', '4')]).toEqual([
    [1, 2],
    [3, 4],
  ]);
  expect(planFor).toHaveBeenCalledTimes(2);
});
