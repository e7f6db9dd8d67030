import { useBeadle } from '../support/beadle';
import { invite, join, PASSWORD, secretOf, Visitor } from '../support/visitor';

const beadle = useBeadle();
const LIST = '{ accounts { nodes { email name role boardIds status linkExpiresAt } } }';
const AUDIT = '{ auditLog { nodes { actor { name } summary } } }';
const change = (field) => `mutation ($id: ID!) { ${field} }`;
const RESET = change('resetAccount(id: $id) { path }');
const DISABLE = change('disableAccount(id: $id) { status }');
const ENABLE = change('enableAccount(id: $id) { status }');
const DEMOTE = change('setAccountRights(id: $id, rights: { role: MODERATOR, boardIds: ["7"] }) { role }');
const WITHDRAW = change('withdrawInvitation(id: $id) { id }');
const CHANGES = [RESET, DISABLE, ENABLE, DEMOTE, WITHDRAW];

const stranger = () => new Visitor(beadle.url);

test('an invited moderator chooses a name and a password, and the link works once', async () => {
  const forum = await beadle.newForum();
  const { path } = await invite(forum, { email: 'Night-Owl@example.org', boardIds: ['7'] });
  const account = { email: 'night-owl@example.org', role: 'MODERATOR', boardIds: ['7'] };
  expect((await forum.ask(LIST)).nodes).toEqual([
    { ...account, name: 'night-owl', status: 'INVITED', linkExpiresAt: expect.any(String) },
  ]);
  expect(await stranger().call('/session/invitation', { secret: secretOf(path) })).toMatchObject({
    purpose: 'INVITATION',
    forum: forum.name,
    email: account.email,
  });

  const details = { name: ' Night\nOwl ', email: 'ignored@example.org' };
  const answers = await Promise.all([stranger().accept(path, details), stranger().accept(path, details)]);

  expect(answers.map(({ status }) => status).sort()).toEqual([200, 400]);
  expect((await forum.ask(LIST)).nodes).toEqual([
    { ...account, name: 'Night Owl', status: 'ACTIVE', linkExpiresAt: null },
  ]);
});

test('a password that is too short, too long or the address itself is refused, and the link is not used up', async () => {
  const { path, email } = await invite(await beadle.newForum());
  for (const password of ['elevenchars', '🔑'.repeat(6), 'x'.repeat(257), email]) {
    expect(await stranger().accept(path, { password })).toMatchObject({
      status: 400,
      message: expect.stringMatching(/password/),
    });
  }
  expect(await stranger().accept(path, { name: ' ' })).toMatchObject({ status: 400 });
  expect(await stranger().accept(path)).toMatchObject({ status: 200 });
});

test('a link dies when it expires, is replaced or withdrawn, or its account is disabled', async () => {
  const forum = await beadle.newForum();
  const [expired, replaced, withdrawn, disabled] = await Promise.all([1, 2, 3, 4].map(() => invite(forum)));

  await beadle.sql('UPDATE beadle_accounts.invitation SET expires_at = now() WHERE id = $1', [expired.id]);
  await forum.ask(RESET, replaced);
  await forum.ask(WITHDRAW, withdrawn);
  await forum.ask(DISABLE, disabled);
  expect(await forum.refusal(RESET, disabled)).toMatchObject({ code: 'CONFLICT' });
  await forum.ask(ENABLE, disabled);

  for (const { path } of [expired, replaced, withdrawn, disabled]) {
    expect(await stranger().accept(path)).toMatchObject({
      status: 400,
      message: expect.stringMatching(/new link/),
    });
  }
  expect((await forum.ask(LIST)).nodes).toHaveLength(3);
});

test.each([
  [{ email: 'no address' }, /like name@example.org/],
  [{ role: 'FORUM' }, /needs a token/],
  [{ role: 'ADMIN', boardIds: ['1'] }, /Only a moderator/],
  [{ boardIds: [] }, /at least one board/],
  [{ email: 'TAKEN@example.org' }, /already has an account/],
  [{ forum: 'default' }, /Only the operator/],
])('inviting %j is refused', async (input, message) => {
  const forum = await beadle.newForum();
  await invite(forum, { email: 'taken@example.org' });
  await expect(invite(forum, input)).rejects.toThrow(message);
});

test('using a new link replaces the password and ends every session', async () => {
  const forum = await beadle.newForum();
  const forgetful = await join(forum);
  const { path } = await forum.ask(RESET, { id: forgetful.id });
  expect(await forgetful.isSignedIn()).toBe(true);

  await stranger().accept(path, { password: 'one to remember' });

  expect(await forgetful.isSignedIn()).toBe(false);
  expect(await stranger().signIn(forgetful.email)).toMatchObject({ status: 401 });
  expect(await stranger().signIn(forgetful.email, 'one to remember')).toMatchObject({ status: 200 });
});

test('a change of rights and disabling hold by the time they are answered, and enabling revives no session', async () => {
  const forum = await beadle.newForum();
  const [admin, colleague] = [await join(forum, { role: 'ADMIN' }), await join(forum, { role: 'ADMIN' })];
  const { id } = colleague;
  await colleague.ask(LIST);

  await admin.ask(DEMOTE, { id });
  expect(await colleague.ask('{ viewer { role boardIds } }')).toEqual({ role: 'MODERATOR', boardIds: ['7'] });
  expect(await colleague.refusal(LIST)).toMatchObject({ code: 'FORBIDDEN' });
  for (const mutation of CHANGES)
    expect(await colleague.refusal(mutation, { id })).toMatchObject({ code: 'FORBIDDEN' });

  await admin.ask(DISABLE, { id });
  expect(await colleague.isSignedIn()).toBe(false);

  await admin.ask(ENABLE, { id });
  expect(await colleague.isSignedIn()).toBe(false);
  expect(await colleague.signIn(colleague.email)).toMatchObject({ status: 200 });
  expect(await admin.refusal(WITHDRAW, { id })).toMatchObject({ code: 'CONFLICT' });
});

test('the last admin who can sign in stays, even when two are disabled at once, unless that is meant', async () => {
  const forum = await beadle.newForum();
  const admins = [await join(forum, { role: 'ADMIN' }), await join(forum, { role: 'ADMIN' })];
  await invite(forum, { role: 'ADMIN' });

  const answers = await Promise.all(admins.map(({ id }) => forum.send(DISABLE, { id })));

  const codes = answers.map(({ errors }) => errors?.[0].extensions.code);
  expect(codes.toSorted()).toEqual(['CONFLICT', undefined]);
  const { id } = admins[codes.indexOf('CONFLICT')];
  expect(await forum.refusal(DEMOTE, { id })).toMatchObject({ message: expect.stringMatching(/last admin/) });
  expect(
    await forum.ask(change('disableAccount(id: $id, evenIfLastAdmin: true) { status }'), { id }),
  ).toEqual({ status: 'DISABLED' });
});

test("no other admin can touch the operator's account, or claim its address beforehand", async () => {
  const colleague = await join(beadle.operator, { role: 'ADMIN' });
  const squatter = await join(colleague, { email: 'owner@example.org' });
  const { path: spare } = await colleague.ask(RESET, { id: squatter.id });
  const owner = stranger();

  await owner.accept(beadle.firstAdminLink, { email: squatter.email, password: 'only the owner knows' });

  const { operator, account } = await owner.ask('{ viewer { operator account { id } } }');
  expect([operator, await squatter.isSignedIn()]).toEqual([true, false]);
  expect(await stranger().accept(spare)).toMatchObject({ status: 400 });
  for (const mutation of CHANGES)
    expect(await colleague.refusal(mutation, account)).toMatchObject({ code: 'FORBIDDEN' });
  expect(await beadle.operator.ask(RESET, account)).toEqual({
    path: expect.stringMatching(/^\/invitation#/),
  });

  await beadle.operator.ask(DEMOTE, account);
  await colleague.ask(change('setAccountRights(id: $id, rights: { role: ADMIN }) { id }'), account);
  expect(await owner.ask('{ viewer { role operator } }')).toEqual({ role: 'ADMIN', operator: false });
});

test("the operator invites a new forum's first admin, whom other forums can neither see nor change", async () => {
  const [ours, theirs] = [await beadle.newForum(), await beadle.newForum()];
  const admin = await join(beadle.operator, { role: 'ADMIN', forum: ours.name });

  expect(await admin.ask('{ viewer { operator forum { name } } }')).toEqual({
    operator: false,
    forum: { name: ours.name },
  });
  expect(await theirs.ask(LIST)).toEqual({ nodes: [] });
  for (const mutation of CHANGES) {
    expect(await theirs.refusal(mutation, { id: admin.id })).toEqual(
      await theirs.refusal(mutation, { id: 'none' }),
    );
  }
  await theirs.ask(DISABLE, { id: (await join(theirs, { email: admin.email })).id });
  expect(await stranger().signIn(admin.email)).toMatchObject({ status: 200 });
});

test('every change is in the audit log under the name of who made it, and no secret is stored anywhere', async () => {
  const forum = await beadle.newForum();
  const { id, path, email } = await invite(forum, { role: 'ADMIN' });
  const admin = stranger();
  await admin.accept(path, { name: 'day-shift' });
  await admin.ask('mutation { changeName(name: "late-shift") { name } }');
  await admin.ask(
    `mutation { changePassword(current: "${PASSWORD}", password: "a second password") { id } }`,
  );
  const { token, tokenId } = await admin.withToken({ role: 'FORUM', name: 'website' });
  await admin.ask(change('revokeToken(id: $id) { id }'), { id: tokenId });
  const { path: open } = await forum.ask(RESET, { id });

  const { nodes } = await admin.ask(AUDIT);
  expect(nodes.map(({ actor, summary }) => `${actor.name}: ${summary}`).reverse()).toEqual([
    `BEADLE_ADMIN_TOKEN: Created the forum "${forum.name}".`,
    'BEADLE_ADMIN_TOKEN: Issued the token "first admin" with the role admin.',
    `first admin: Invited ${email} as admin.`,
    'day-shift: Accepted an invitation.',
    'day-shift: Signed in.',
    'day-shift: Changed their name from day-shift to late-shift.',
    'late-shift: Changed their password.',
    'late-shift: Issued the token "website" with the role forum.',
    'late-shift: Revoked the token "website".',
    `first admin: Issued a new link for ${email}.`,
  ]);
  expect(await (await forum.withToken({ role: 'MODERATOR' })).ask(AUDIT)).toEqual({ nodes: [] });
  const [{ stored }] = await beadle.sql(
    "SELECT schema_to_xml('beadle_accounts', true, false, '')::text AS stored",
  );
  expect(stored).toContain('$scrypt$ln=17,r=8,p=1$');
  for (const secret of [PASSWORD, 'a second password', token, secretOf(open), ...admin.cookies.values()]) {
    expect(stored).not.toContain(secret);
  }
  expect(await forum.refusal('mutation { changeName(name: "x") { id } }')).toMatchObject({
    code: 'FORBIDDEN',
  });
});
