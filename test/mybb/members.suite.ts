import { see } from '../support/browser';
import { undo } from '../support/moderation';
import { ALWAYS, onWord, when } from '../support/stories';
import { GROUP, mybbTest, unique, useBoard } from './board';
import { Visitor } from './visitor';

const board = useBoard();

const undoRule = (conditional) => undo(board.forum, { conditional, since: '2000-01-01T00:00:00Z' });

async function eventsOf({ uid }) {
  const query = `{ inspections(filter: { userId: "${uid}" }) { nodes { contentType event } } }`;
  const { nodes } = await board.forum.ask(query);
  return nodes.flatMap(({ contentType, event }) => (contentType === 'user' ? event : [])).reverse();
}

/** A member who has just set off a rule with these actions. */
async function offender(actions, group = GROUP.registered) {
  const rule = unique('trigger');
  await board.forum.publish({ post: [onWord(rule, actions, { breaker: false })] });
  const member = await board.member(group);
  const { tid } = await board.admin.newThread(board.fid);
  await member.reply(tid, `I say ${rule}`);
  return { member, tid, rule, deliveries: await board.deliveries('user', member.uid) };
}

mybbTest("registrations, logins, profile changes and the staff's warnings are submitted", async () => {
  const { admin, forum } = board;
  const member = await board.member();
  await member.post('usercp.php', { action: 'do_editsig', signature: 'Ask me about leeks' });
  await member.post('usercp.php', {
    action: 'do_profile',
    website: 'https://leeks.example',
    birthdayprivacy: 'all',
  });
  const warning = {
    type: 'custom',
    custom_reason: 'Rude',
    custom_points: 3,
    expires_period: 'never',
    notes: 'Seen',
  };
  await admin.post('warnings.php', { action: 'do_warn', uid: member.uid, ...warning });

  await board.until(async () =>
    expect(await eventsOf(member)).toEqual(['register', 'login', 'update', 'update', 'warning']),
  );
  expect(await forum.user(member.uid, 'name bio website groups warningPoints')).toEqual({
    name: member.name,
    bio: 'Ask me about leeks',
    website: 'https://leeks.example',
    groups: ['2'],
    warningPoints: 3,
  });
});

mybbTest('a rule activates an account as it is registered', async () => {
  const { admin, forum } = board;
  await forum.publish({ user: [when(ALWAYS, ['activateEmail'], { events: ['register'], name: 'Welcome' })] });
  await admin.configure({ regtype: 'verify' });
  const [username, password] = [unique('newcomer'), Visitor.PASSWORD];
  const email = `${username}@example.org`;
  const account = { username, password, password2: password, email, email2: email };
  const awaiting = () => admin.get('admin/index.php?module=user-awaiting_activation');

  await (
    await board.guest()
  ).post('member.php', { action: 'do_register', regcheck1: '', regcheck2: 'true', ...account });

  await board.until(async () => expect(await admin.get('modcp.php?action=modlogs')).toContain(username));
  expect(await awaiting()).not.toContain(username);
  await undoRule('Welcome');
  await board.until(async () => expect(await awaiting()).toContain(username));
});

mybbTest('two warnings at once both count, and an undo revokes them', async () => {
  const { admin, forum, fid } = board;
  const member = await board.member();
  const { tid } = await admin.newThread(fid);
  await forum.publish({ post: [onWord('rude', [{ action: 'user:warn', with: { points: 2 } }])] });
  await board.stopBeadle();
  await member.reply(tid, 'rude once');
  await member.reply(tid, 'rude twice');
  await board.startBeadle();
  await admin.send('config-beadle&action=status', {});
  const expectLevel = (level) =>
    board.until(async () =>
      expect(await admin.read(`member.php?action=profile&uid=${member.uid}`)).toMatch(level),
    );

  await expectLevel(/Warning Level:\s*40%/);
  await undoRule('rude');
  await expectLevel(/Warning Level:\s*0%/);
  expect(await admin.read(`warnings.php?uid=${member.uid}`)).toContain('Revoked');
});

mybbTest("a warning counts towards MyBB's warning levels", async () => {
  const level = {
    percentage: 90,
    action_type: 1,
    action_1_usergroup: 7,
    action_1_time: 1,
    action_1_period: 'days',
  };
  await board.admin.send('config-warning&action=add_level', level);
  const { member, deliveries } = await offender([
    { action: 'user:warn', with: { points: 9, reason: 'Last straw' } },
  ]);

  expect(deliveries).toMatchObject([{ state: 'DELIVERED' }]);
  expect(await member.read('index.php')).toMatch(/banned[^]*Last straw/);
  const ban = await board.admin.read('modcp.php?action=banning', `tr:has(> td > a:text("${member.name}"))`);
  expect(ban.split(member.name)).toHaveLength(2);
});

mybbTest("a warning that MyBB rejects ends as failed, with MyBB's reason", async () => {
  await board.admin.configure({ allowcustomwarnings: 0 });
  const { deliveries } = await offender(['user:warn']);

  expect(deliveries).toMatchObject([{ state: 'FAILED', note: expect.stringMatching(/custom warnings/i) }]);
});

mybbTest('a ban shows its reason as text, and an undo gives the groups back', async () => {
  const ban = { action: 'user:ban', with: { expires: '36h', reason: "It's <b>spam</b>" } };
  const { member, rule } = await offender([ban], GROUP.moderators);

  expect(await member.read('index.php')).toContain("It's <b>spam</b>");
  expect(await board.admin.read('modcp.php?action=banning')).toContain(member.name);

  await undoRule(rule);
  await board.until(async () => expect(await member.get('index.php')).toContain('modcp.php'));
});

mybbTest('a ban that the staff lift on the forum is lifted in Beadle', async () => {
  const { member, tid } = await offender(['user:ban']);

  await board.admin.post(`modcp.php?action=liftban&uid=${member.uid}`, {});

  await board.until(async () =>
    expect(await board.forum.user(member.uid, 'banned')).toEqual({ banned: false }),
  );
  await member.reply(tid, 'I am back');
  expect(await board.admin.get(`showthread.php?tid=${tid}`)).toContain('I am back');
});

mybbTest(
  'a ban that is lifted with no hook is lifted in Beadle before the next post is screened',
  async () => {
    const { admin } = board;
    const { member, tid } = await offender([{ action: 'user:ban', with: { expires: 'never' } }]);
    const url = new URL('..', admin.page.url()).href;
    await admin.page.context().addCookies([{ name: 'inlinemod_useracp', value: `|${member.uid}|`, url }]);

    await admin.send('user-users&action=inline_edit&inline_action=multilift', {});
    await member.reply(tid, 'I am back');

    expect(await (await board.guest()).get(`showthread.php?tid=${tid}`)).toContain('I am back');
  },
);

mybbTest('a super administrator is never banned', async () => {
  const { admin, forum, fid } = board;
  await forum.publish({ post: [when(ALWAYS, ['user:ban'])] });
  const { pid } = await admin.newThread(fid);
  await forum.publish({});
  const { author } = await forum.post(pid, 'author { id }');
  await board.until(async () => expect(await forum.user(author.id, 'banned')).toEqual({ banned: false }));

  const [ban] = await board.deliveries('user', author.id);
  expect(ban).toMatchObject({ type: 'user.ban', note: expect.stringContaining('super administrator') });
  expect((await admin.newThread(fid, admin, 'I can still post')).pid).not.toBe(pid);
});

mybbTest.each(['user:suspend', 'user:moderatePosts'])(
  '%s is put on the account, and taken off by an undo',
  async (action) => {
    const { member, tid, rule } = await offender([{ action, with: { expires: '2d', reason: 'Cool off' } }]);
    const isRestricted = async () => {
      await board.admin.open(`user-users&action=edit&uid=${member.uid}`);
      return board.admin.page.locator('#moderateposting:checked, #suspendposting:checked').count();
    };

    expect(await isRestricted()).toBe(1);
    await see(await member.openMessage(), 'Cool off');
    await undoRule(rule);
    await board.until(async () => expect(await isRestricted()).toBe(0));
    await member.reply(tid, 'I have cooled off');
    expect(await (await board.guest()).get(`showthread.php?tid=${tid}`)).toContain('I have cooled off');
  },
);

mybbTest("a rule gives and takes a group, but never the administrators'", async () => {
  const addTo = (group) => ({ action: 'user:addToGroup', with: { group: String(group) } });
  const { member, rule, deliveries } = await offender([addTo(GROUP.moderators), addTo(GROUP.administrators)]);

  expect(deliveries.map(({ state }) => state)).toEqual(['DELIVERED', 'FAILED']);
  expect(await member.get('index.php')).toContain('modcp.php');
  expect(await member.get('index.php')).not.toContain('admin/index.php');
  await undoRule(rule);
  await board.until(async () => expect(await member.get('index.php')).not.toContain('modcp.php'));
});

mybbTest("a notification and a flag keep a user's words as text", async () => {
  const words = "[b]bold[/b] <i>it's</i> http://shop.example/ \\ :)";
  await board.admin.configure({ reportmethod: 'pms' });
  const { member, rule } = await offender([
    { action: 'user:notify', with: { message: words } },
    { action: 'user:flag', with: { reason: words } },
    'report',
  ]);

  const message = await member.openMessage();
  expect((await message.innerText()).trim()).toBe(words);
  expect(await message.locator('*').count()).toBe(0);
  expect(await board.admin.read('modcp.php?action=reports')).toContain(`Beadle: ${words}`);
  expect(await (await board.admin.openMessage()).locator('.mycode_b').count()).toBe(0);

  await undoRule(rule);
  await board.until(async () =>
    expect(await board.admin.get('modcp.php?action=reports')).not.toContain(member.name),
  );
});

mybbTest('a thread is pinned, and unpinned by an undo', async () => {
  const { rule } = await offender(['thread:pin']);
  const listing = () => board.admin.get(`forumdisplay.php?fid=${board.fid}`);

  expect(await listing()).toContain('Important Threads');
  await undoRule(rule);
  await board.until(async () => expect(await listing()).not.toContain('Important Threads'));
});
