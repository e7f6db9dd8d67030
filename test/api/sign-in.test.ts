import { startOn, useBeadle } from '../support/beadle';
import { newDatabase } from '../support/database';
import { eventually } from '../support/eventually';
import { contract, post, times } from '../support/stories';
import { invite, join, PASSWORD, secretOf, Visitor } from '../support/visitor';

const PROXIED = { BEADLE_PROXY_HOPS: '1' };
const beadle = useBeadle(PROXIED);
const VIEWER = '{ viewer { role operator forum { name } account { name email } } }';
const CHANGE =
  'mutation ($current: String!) { changePassword(current: $current, password: "another password") { id } }';

const from = (address, url = beadle.url) => new Visitor(url, { 'x-forwarded-for': address });
const statusesOf = async (answers) => (await Promise.all(answers)).map(({ status }) => status).sort();

async function withReplica(environment, story, databaseUrl = beadle.databaseUrl) {
  const replica = await startOn(databaseUrl, environment);
  return story(replica).finally(() => replica.stop());
}

beforeEach(() => beadle.sql('DELETE FROM beadle_accounts.attempt_count'));

test("each start prints a new link until someone has used one, and that account is the operator's", async () => {
  const database = await newDatabase();
  const older = await withReplica({}, async ({ firstAdminLink }) => firstAdminLink, database);

  await withReplica(
    {},
    async ({ url, firstAdminLink }) => {
      const owner = new Visitor(url);
      const details = { email: 'Owner@Example.org', name: 'owner' };
      expect(firstAdminLink).toMatch(`${url}/invitation#`);
      expect(await owner.accept(older, details)).toMatchObject({ status: 400 });
      expect(await owner.call('/session/invitation', { secret: secretOf(firstAdminLink) })).toMatchObject({
        purpose: 'FIRST_ADMIN',
      });
      expect(await owner.accept(firstAdminLink)).toMatchObject({
        status: 400,
        message: expect.stringMatching(/email address/),
      });

      await owner.accept(firstAdminLink, details);

      expect(await owner.ask(VIEWER)).toEqual({
        role: 'ADMIN',
        operator: true,
        forum: { name: 'default' },
        account: { name: 'owner', email: 'owner@example.org' },
      });
      expect(await new Visitor(url).accept(firstAdminLink, details)).toMatchObject({ status: 400 });
    },
    database,
  );
  await withReplica({}, async ({ firstAdminLink }) => expect(firstAdminLink).toBeNull(), database);
});

test('the address is read without case and the password however its letters are composed, and signing out holds on every replica', async () => {
  await join(await beadle.newForum(), {
    email: 'night-owl@example.org',
    password: 'cr\u00E8me de la password',
  });
  const visitor = new Visitor(beadle.url);

  const { headers } = await visitor.signIn(' Night-Owl@EXAMPLE.org ', 'cre\u0300me de la password');

  expect(headers.getSetCookie()[0]).toMatch(
    new RegExp(
      `^beadle-session-${new URL(beadle.url).port}=[\\w-]{43}; Path=/; Max-Age=1209600; HttpOnly; SameSite=Strict$`,
    ),
  );
  await withReplica({ BEADLE_PUBLIC_URL: beadle.url }, async ({ url }) => {
    const copy = visitor.via(url);
    expect(await copy.isSignedIn()).toBe(true);
    await visitor.signOut();
    expect(await copy.isSignedIn()).toBe(false);
  });
});

test('a wrong password, an unknown address, an invitation and a disabled account all get one answer', async () => {
  const forum = await beadle.newForum();
  const [active, disabled, invited] = [await join(forum), await join(forum), await invite(forum)];
  await forum.ask('mutation ($id: ID!) { disableAccount(id: $id) { id } }', { id: disabled.id });

  for (const [email, password] of [
    [active.email, 'wrong'],
    ['nobody@example.org'],
    ['nul\0'],
    [invited.email, ''],
    [disabled.email],
  ]) {
    const { status, message, headers } = await new Visitor(beadle.url).signIn(email, password);
    expect([status, message, headers.getSetCookie()]).toEqual([
      401,
      'The email address or the password is wrong.',
      [],
    ]);
  }
});

test.each([null, [], { email: 'a@example.org' }, { email: 1, password: 2 }, undefined])(
  'the body %j is refused',
  async (body) => {
    expect(await new Visitor(beadle.url).call('/session', body)).toMatchObject({
      status: 400,
      message: expect.stringContaining('Send { "email": "…", "password": "…"'),
    });
  },
);

describe('one address in two forums', () => {
  test('the password chooses the forum, and the forum is asked for only when it opens both', async () => {
    const [one, two, three] = [await beadle.newForum(), await beadle.newForum(), await beadle.newForum()];
    const email = 'everywhere@example.org';
    await join(one, { email });
    await join(two, { email });
    await join(three, { email, password: 'only in the third' });
    const visitor = new Visitor(beadle.url);

    await visitor.signIn(email, 'only in the third');
    expect((await visitor.ask(VIEWER)).forum.name).toBe(three.name);
    expect(await visitor.signIn(email)).toMatchObject({ status: 409, forums: [one.name, two.name].sort() });
    expect(await visitor.signIn(email, PASSWORD, three.name)).toMatchObject({ status: 401 });
    await visitor.signIn(email, PASSWORD, two.name);
    expect((await visitor.ask(VIEWER)).forum.name).toBe(two.name);

    const salts =
      "SELECT DISTINCT split_part(password_hash, '$', 4) FROM beadle_accounts.account WHERE email = $1";
    expect(await beadle.sql(salts, [email])).toHaveLength(1);
  });

  test('a right password costs an attempt the first time only, so that resetting one account buys no guesses at another', async () => {
    const { email } = await join(await beadle.newForum());
    for (let time = 0; time < 3; time++) await new Visitor(beadle.url).signIn(email);

    expect(await beadle.sql('SELECT DISTINCT attempts FROM beadle_accounts.attempt_count')).toEqual([
      { attempts: 1 },
    ]);
  });
});

describe('throttling', () => {
  const spend = (attempts) =>
    beadle.sql('UPDATE beadle_accounts.attempt_count SET attempts = $1', [attempts]);

  test('ten wrong passwords from one network shut it out for a while, however many come at once to however many replicas', async () => {
    const { email } = await join(await beadle.newForum());
    await from('2001:db8::1').signIn(email, 'wrong');
    await spend(7);

    const statuses = await withReplica(PROXIED, ({ url }) =>
      statusesOf(
        times(12, (n) =>
          from(`198.51.100.${n}, 2001:db8::${n}`, n % 2 ? url : beadle.url).signIn(email, 'wrong'),
        ),
      ),
    );

    expect(statuses).toEqual([...times(3, () => 401), ...times(9, () => 429)]);
    const refused = await from('[2001:db8::99]:5000').signIn(email);
    expect(refused).toMatchObject({
      code: 'RATE_LIMITED',
      message: expect.stringMatching(/Try again in \d+ minutes/),
    });
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
    expect(await from('192.0.2.1').signIn(email)).toMatchObject({ status: 200 });
    await beadle.sql('UPDATE beadle_accounts.attempt_count SET expires_at = now()');
    expect(await from('2001:db8::1').signIn(email)).toMatchObject({ status: 200 });
  });

  test('many networks share one allowance for an address, but cannot shut out a browser that has signed in before', async () => {
    const forum = await beadle.newForum();
    const [regular, colleague] = [await join(forum), await join(forum)];
    await regular.signOut();
    await from('192.0.2.1').signIn(regular.email, 'wrong');
    await spend(29);

    expect(await from('192.0.2.2').signIn(regular.email, 'wrong')).toMatchObject({ status: 401 });
    expect(await from('192.0.2.3').signIn(regular.email)).toMatchObject({ status: 429 });
    expect(await colleague.signIn(regular.email)).toMatchObject({ status: 429 });
    expect(await regular.signIn(regular.email)).toMatchObject({ status: 200 });
    await spend(30);
    expect(await regular.signIn(regular.email)).toMatchObject({ status: 429 });
  });

  test('one network has one allowance for all addresses, and X-Forwarded-For is ignored unless a proxy is declared', () =>
    withReplica({}, async ({ url }) => {
      await from('192.0.2.1', url).signIn('first@example.org');
      await spend(49);

      expect(await from('192.0.2.2', url).signIn('second@example.org')).toMatchObject({ status: 401 });
      expect(await from('192.0.2.3', url).signIn('third@example.org')).toMatchObject({ status: 429 });
    }));

  test('guessing the current password from an open session is throttled too', async () => {
    const moderator = await join(await beadle.newForum());
    expect(await moderator.refusal(CHANGE, { current: 'wrong' })).toMatchObject({
      message: 'That is not your current password.',
    });
    await spend(10);

    expect(await moderator.refusal(CHANGE, { current: PASSWORD })).toMatchObject({ code: 'RATE_LIMITED' });
  });
});

describe('a session', () => {
  const age = (account, column, interval) =>
    beadle.sql(
      `UPDATE beadle_accounts.session SET ${column} = ${column} - $2::interval WHERE account_id = $1`,
      [account.id, interval],
    );

  test('ends after a day unused or after two weeks, and its row is pruned', async () => {
    const forum = await beadle.newForum();
    const [idle, old, busy] = [await join(forum), await join(forum), await join(forum)];
    await age(idle, 'used_at', '25 hours');
    await age(old, 'created_at', '15 days');
    await age(busy, 'used_at', '23 hours');
    await busy.isSignedIn();
    await age(busy, 'used_at', '23 hours');

    expect([await idle.isSignedIn(), await old.isSignedIn()]).toEqual([false, false]);
    const left = 'SELECT account_id FROM beadle_accounts.session WHERE account_id = ANY($1)';
    await withReplica({}, () =>
      eventually(async () =>
        expect(await beadle.sql(left, [[idle.id, old.id, busy.id]])).toEqual([{ account_id: busy.id }]),
      ),
    );
  });

  test('survives a change of its own password, which ends the others', async () => {
    const here = await join(await beadle.newForum());
    const there = new Visitor(beadle.url);
    await there.signIn(here.email);
    expect(await there.isSignedIn()).toBe(true);

    await here.ask(CHANGE, { current: PASSWORD });

    expect([await here.isSignedIn(), await there.isSignedIn()]).toEqual([true, false]);
    expect(await there.signIn(here.email)).toMatchObject({ status: 401 });
    expect(await there.signIn(here.email, 'another password')).toMatchObject({ status: 200 });
  });

  test('has a __Host- cookie behind a TLS proxy, which a plain page of that host cannot use', () =>
    withReplica({ BEADLE_PUBLIC_URL: 'https://mod.example.org/' }, async ({ url, firstAdminLink }) => {
      const { email } = await join(await beadle.newForum());
      const visitor = new Visitor(url, { origin: 'https://mod.example.org' });

      const { headers } = await visitor.signIn(email);

      expect(firstAdminLink).toMatch(/^https:\/\/mod.example.org\/invitation#/);
      expect(headers.getSetCookie()[0]).toMatch(/^__Host-beadle-session=.*; Secure$/);
      expect(await visitor.isSignedIn()).toBe(true);
      expect(await visitor.via(url, { origin: 'http://mod.example.org' }).isSignedIn()).toBe(false);
    }));

  test('gives way to a bearer token, good or bad, but not to the Basic password of a proxy', async () => {
    const forum = await beadle.newForum();
    const moderator = await join(forum);
    const sending = (authorization) => moderator.via(beadle.url, { authorization });

    expect(await sending(`Bearer ${forum.token}`).ask(VIEWER)).toMatchObject({
      role: 'ADMIN',
      account: null,
    });
    expect(await sending('Bearer wrong').isSignedIn()).toBe(false);
    expect(await sending('Basic cHJveHk6cHJveHk=').isSignedIn()).toBe(true);
  });

  test.each([
    ['another site', { origin: 'https://elsewhere.example' }],
    ['another port', { origin: 'http://127.0.0.1:1' }],
    ['a sandboxed page', { origin: 'null' }],
    ['a form', { origin: undefined, 'x-beadle-dashboard': undefined }],
  ])('is of no use to %s', async (_, headers) => {
    const moderator = await join(await beadle.newForum());
    const foreign = moderator.via(beadle.url, headers);

    expect(
      await statusesOf([foreign.send(VIEWER), foreign.signOut(), foreign.signIn(moderator.email)]),
    ).toEqual([403, 403, 403]);
    for (const [transport, error] of [
      ['sse', { message: expect.stringContaining('403') }],
      ['ws', { code: 4403 }],
    ]) {
      const stream = await foreign.subscribe(contract.InspectionUpdates, {}, transport);
      await eventually(() => expect(stream.errors).toMatchObject([error]));
    }
    expect(await moderator.isSignedIn()).toBe(true);
  });
});

describe.each(['sse', 'ws'])('a subscription over %s', (transport) => {
  const RIGHTS =
    'mutation ($id: ID!, $boards: [ID!]) { setAccountRights(id: $id, rights: { role: MODERATOR, boardIds: $boards }) { id } }';

  async function listening() {
    const forum = await beadle.newForum();
    const moderator = await join(forum, { boardIds: ['1'] });
    return { forum, moderator, stream: await moderator.subscribe(contract.InspectionUpdates, {}, transport) };
  }

  async function expectEnd(stream, code) {
    await eventually(() => expect(stream.ended).toBe(true));
    expect(stream).toMatchObject({ events: [], errors: [{ extensions: { code } }] });
  }

  test('gets events with the cookie, and none from a board that has been taken away', async () => {
    const { forum, moderator, stream } = await listening();
    await forum.submit(post('1', 'seen', { boardId: '1' }));
    await eventually(() => expect(stream.events.at(-1)).toMatchObject({ status: 'COMPLETED' }));
    stream.events.length = 0;

    await forum.ask(RIGHTS, { id: moderator.id, boards: ['2'] });
    await forum.submit(post('2', 'unseen', { boardId: '1' }));

    await expectEnd(stream, 'CONFLICT');
  });

  test('ends though it is quiet, when boards are added or the person signs out', async () => {
    const [widened, leaving] = [await listening(), await listening()];

    await widened.forum.ask(RIGHTS, { id: widened.moderator.id, boards: null });
    await leaving.moderator.signOut();

    await expectEnd(widened.stream, 'CONFLICT');
    await expectEnd(leaving.stream, 'UNAUTHENTICATED');
  });
});
