import {
  buildClientSchema,
  getIntrospectionQuery,
  isEnumType,
  isIntrospectionType,
  isSpecifiedScalarType,
} from 'graphql';
import { OPERATOR_TOKEN, useBeadle } from '../support/beadle';

const beadle = useBeadle();

async function send(body, { method = 'POST', accept = 'application/json' } = {}) {
  const headers = { authorization: `bearer ${OPERATOR_TOKEN}`, 'content-type': 'application/json', accept };
  const response = await fetch(`${beadle.url}/graphql`, { method, headers, body });
  return { status: response.status, text: await response.text() };
}

test.each([
  ['not JSON', '{ viewer', 400, 'BAD_USER_INPUT'],
  ['empty', '', 400, 'BAD_USER_INPUT'],
  ['null', 'null', 400, 'BAD_USER_INPUT'],
  ['a list', '[{ "query": "{ __typename }" }]', 400, 'BAD_USER_INPUT'],
  ['without a query', '{ "variables": {} }', 400, 'BAD_USER_INPUT'],
  ['a syntax error', '{ "query": "{ viewer" }', 400, 'BAD_USER_INPUT'],
  ['a key hidden by an alias', '{ "query": "{ post(id: 1) { id: boardId } }" }', 400, 'BAD_USER_INPUT'],
  ['an unknown field', '{ "query": "{ nothing }" }', 400, 'BAD_USER_INPUT'],
  [
    'a bad date in the query',
    JSON.stringify({ query: '{ inspections(filter: { since: "May" }) { nodes { id } } }' }),
    200,
    'BAD_USER_INPUT',
  ],
  [
    'a subscription without a stream',
    '{ "query": "subscription { inspectionUpdated { id } }" }',
    400,
    'BAD_USER_INPUT',
  ],
  ['too large', `"${'x'.repeat(17 * 1024 * 1024)}"`, 413, 'LIMIT_EXCEEDED'],
])('a body that is %s gets a coded error and no stack', async (_, body, status, code) => {
  const answer = await send(body);

  expect(answer.status).toBe(status);
  expect(JSON.parse(answer.text).errors[0].extensions).toEqual({
    code,
    ...(status === 413 && { limit: 'requestBytes' }),
  });
  expect(answer.text).not.toMatch(/\.[jt]s:\d/);
});

test('a body may start with a byte-order mark', async () => {
  expect(await send('\uFEFF{ "query": "{ __typename }" }')).toEqual({
    status: 200,
    text: '{"data":{"__typename":"Query"}}\n',
  });
});

test('a query can come as an event stream too', async () => {
  const { text } = await send('{ "query": "{ viewer { role } }" }', { accept: 'text/event-stream' });
  expect(text).toContain('event: next\ndata: {"data":{"viewer":{"role":"ADMIN"}}}\n\nevent: complete');
});

test('the probes need no token', async () => {
  const statuses = await Promise.all(
    ['healthz', 'readyz', 'metrics', 'nothing'].map(
      async (path) => (await fetch(`${beadle.url}/${path}`)).status,
    ),
  );
  expect(statuses).toEqual([200, 200, 200, 404]);
});

test('an admin who introspects finds every type, field, argument and value described', async () => {
  const schema = buildClientSchema((await beadle.operator.send(getIntrospectionQuery())).data);
  const roots = ['Query', 'Mutation', 'Subscription'];
  const parts = Object.values(schema.getTypeMap())
    .filter((type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type))
    .flatMap((type) => {
      const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
      const named = members.flatMap((member) =>
        [member, ...(member.args ?? [])].map((each) => [`${type.name}.${each.name}`, each]),
      );
      return roots.includes(type.name) ? named : [[type.name, type], ...named];
    });

  expect(parts.length).toBeGreaterThan(300);
  expect(parts.filter(([, { description }]) => !description).map(([name]) => name)).toEqual([]);
});
