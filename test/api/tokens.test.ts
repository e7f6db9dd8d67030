import { getIntrospectionQuery } from 'graphql';
import { ApiClient } from '../support/api-client';
import { OPERATOR_TOKEN, startOn, useBeadle } from '../support/beadle';
import { newDatabase } from '../support/database';
import { contract, post } from '../support/stories';

const beadle = useBeadle();
const VIEWER = '{ viewer { role boardIds operator forum { name } } }';
const REVOKE = 'mutation ($id: ID!) { revokeToken(id: $id) { revokedAt } }';

test.each([undefined, 'wrong'])('with the token %p there is no data, and no schema', async (token) => {
  for (const query of [VIEWER, '{ __typename }', getIntrospectionQuery()]) {
    const answer = await new ApiClient(beadle.url, token).send(query);
    expect(answer).toEqual({
      status: 401,
      errors: [{ message: expect.any(String), extensions: { code: 'UNAUTHENTICATED' } }],
    });
  }
});

test.each([
  ['mutation { submitPost(input: { id: "1", content: "x", author: { id: "1" } }) { id } }', 'FORUM ADMIN'],
  ['mutation { submitPosts(inputs: []) { id } }', 'FORUM ADMIN'],
  ['mutation { submitPostEvent(id: "1", event: APPROVE) { id } }', 'FORUM ADMIN'],
  ['mutation { reinspectPost(id: "1") { id } }', 'FORUM MODERATOR ADMIN'],
  [
    '{ post(id: "1") { id } inspections { nodes { id } } catalogue { assessments { name } } }',
    'FORUM MODERATOR ADMIN',
  ],
  ['{ ruleset { version } rulesets { nodes { version } } }', 'MODERATOR ADMIN'],
  ['{ validateRuleset(source: "{}") { code } }', 'ADMIN'],
  ['mutation { publishRuleset(source: "{}") { version } }', 'ADMIN'],
  ['{ tryPost(input: { content: "x", author: { id: "1" } }) { verdict } }', 'ADMIN'],
  ['mutation { updateLogSettings(input: {}) { retentionDays } }', 'ADMIN'],
  ['mutation { createToken(input: { role: ADMIN }) { secret } }', 'ADMIN'],
  ['{ tokens { nodes { id } } }', 'ADMIN'],
  ['mutation { screenPost(input: { content: "x", author: { id: "1" } }) { verdict } }', 'FORUM ADMIN'],
  ['mutation { submitUser(input: { id: "1" }) { id } }', 'FORUM ADMIN'],
  ['mutation { reportPost(id: "1", reporterId: "2") { id } }', 'FORUM ADMIN'],
  ['{ postingOutlook(input: { author: { id: "1" } }) { outlook } }', 'FORUM ADMIN'],
  ['mutation { recalculate(dryRun: true) { id } }', 'ADMIN'],
  ['{ __schema { queryType { name } } }', 'ADMIN'],
  ['{ ...Hidden } fragment Hidden on Query { alias: __type(name: "Post") { name } }', 'ADMIN'],
  ['{ forums { name } }', ''],
  ['mutation { createForum(name: "mine") { secret } }', ''],
  ['mutation { createToken(input: { role: ADMIN, forum: "default" }) { secret } }', ''],
])('%s is open to: %s', async (query, allowed) => {
  const forum = await beadle.newForum();
  await forum.submit(post('1', 'x'));
  for (const role of ['FORUM', 'MODERATOR', 'ADMIN']) {
    const { errors } = await (await forum.withToken({ role })).send(query);
    expect([role, errors?.[0].extensions.code]).toEqual([
      role,
      allowed.includes(role) ? undefined : 'FORBIDDEN',
    ]);
  }
});

test("the services' own operations are not in the gateway's schema", async () => {
  for (const query of [
    '{ authenticate(secrets: []) }',
    '{ awaitingForums }',
    '{ _service { sdl } }',
    '{ _entities(representations: []) { __typename } }',
  ]) {
    expect(await beadle.operator.refusal(query)).toMatchObject({
      message: expect.stringMatching(/^Cannot query field/),
    });
  }
  expect((await fetch(`${beadle.url}/subgraphs/post`, { method: 'POST', body: '{}' })).status).toBe(404);
});

test('only a hash of a secret is stored', async () => {
  const { token } = await beadle.operator.withToken({ role: 'FORUM', name: 'website' });
  const stored = JSON.stringify(await beadle.sql('SELECT * FROM beadle_accounts.token'));

  expect(stored).toContain('website');
  expect(stored).not.toContain(token.slice(-20));
  expect(stored).not.toContain(OPERATOR_TOKEN);
});

test('a revoked token is dead by the time the answer comes', async () => {
  const forum = await beadle.newForum();
  const moderator = await forum.withToken({ role: 'MODERATOR', boardIds: ['7'] });
  expect(await moderator.ask(VIEWER)).toEqual({
    role: 'MODERATOR',
    boardIds: ['7'],
    operator: false,
    forum: { name: forum.name },
  });

  await forum.ask(REVOKE, { id: moderator.tokenId });

  expect(await moderator.refusal(contract.Post, { id: '1' })).toMatchObject({ code: 'UNAUTHENTICATED' });
});

test("the operator can let a locked-out forum back in, and no other admin can revoke the operator's token", async () => {
  const forum = await beadle.newForum();
  const replacement = await beadle.operator.withToken({ role: 'ADMIN', forum: forum.name });
  const colleague = await beadle.operator.withToken({ role: 'ADMIN' });
  const { id } = (await colleague.ask('{ tokens(first: 200) { nodes { id operator } } }')).nodes.find(
    ({ operator }) => operator,
  );

  expect(await replacement.ask(VIEWER)).toMatchObject({ operator: false, forum: { name: forum.name } });
  expect(await colleague.refusal(REVOKE, { id })).toMatchObject({ code: 'FORBIDDEN' });
});

test.each([
  ['createForum(name: "default")', /already a forum/],
  ['createForum(name: "My Forum")', /lower-case/],
  ['createToken(input: { role: ADMIN, boardIds: ["1"] })', /Only a moderator/],
  ['createToken(input: { role: MODERATOR, boardIds: [] })', /at least one board/],
  ['createToken(input: { role: FORUM, forum: "nowhere" })', /no forum named "nowhere"/],
])('%s is refused', async (mutation, message) => {
  expect(await beadle.operator.refusal(`mutation { ${mutation} { secret } }`)).toEqual({
    code: 'BAD_USER_INPUT',
    message: expect.stringMatching(message),
  });
});

test("the operator's token is made once, is retired by changing the setting, and stays revoked", async () => {
  const database = await newDatabase();
  async function during(setting, check) {
    const started = await startOn(database, { BEADLE_ADMIN_TOKEN: setting });
    const works = async (token) => (await new ApiClient(started.url, token).send(VIEWER)).status === 200;
    return check(started, works).finally(() => started.stop());
  }

  const made = await during('', async ({ newAdminToken }) => newAdminToken);
  await during('', async ({ newAdminToken }, works) =>
    expect([newAdminToken, await works(made)]).toEqual([null, true]),
  );
  await during('first', async (_, works) => expect(await works('first')).toBe(true));
  await during('second', async ({ url }, works) => {
    expect([await works('first'), await works('second')]).toEqual([false, true]);
    const operator = new ApiClient(url, 'second');
    await operator.ask(REVOKE, (await operator.ask('{ tokens { nodes { id } } }')).nodes[0]);
  });

  await expect(startOn(database, { BEADLE_ADMIN_TOKEN: 'second' })).rejects.toThrow(
    'BEADLE_ADMIN_TOKEN has been revoked',
  );
});
