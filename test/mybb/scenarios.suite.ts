import { press, see } from '../support/browser';
import { queueRows, reading } from '../support/reviewing';
import { onWord, when } from '../support/stories';
import { mybbTest, screenshot, useBoard } from './board';

const board = useBoard();

mybbTest('a spam reply is soft-deleted and its author warned', async () => {
  const { admin, forum, fid } = board;
  const warn = { action: 'user:warn', with: { points: 2, expires: '30d', reason: 'Advertising' } };
  await forum.publish({ post: [onWord('casino', ['softDelete', warn])] });
  const { tid } = await admin.newThread(fid);
  const spammer = await board.member();

  await spammer.write(`newreply.php?tid=${tid}`, 'Come to my casino', 'Post Reply');

  const pid = await admin.lastPostIn(tid);
  expect(await admin.stateOf(pid)).toBe('deleted');
  expect(await (await board.guest()).get(`showthread.php?tid=${tid}`)).not.toContain('my casino');
  expect(await admin.read(`warnings.php?uid=${spammer.uid}`)).toMatch(/Advertising \(\+2 points\)/);
  await screenshot(admin.page, 'warning');
  await see(await spammer.openMessage(), 'Advertising');
  expect(await admin.read('modcp.php?action=modlogs')).toContain('Beadle: Soft deleted the post (casino)');
  await screenshot(admin.page, 'moderator-log');

  expect(await board.deliveries('user', spammer.uid)).toMatchObject([
    { type: 'user.warn', state: 'DELIVERED' },
  ]);
  expect(await forum.post(pid, 'lastDecision { decision } inspections { nodes { event } }')).toEqual({
    lastDecision: null,
    inspections: { nodes: [{ event: 'insert' }] },
  });
  await spammer.reply(tid, 'Sorry about that');
  expect(await forum.user(spammer.uid, 'warningPoints')).toEqual({ warningPoints: 2 });
  await admin.expectCountersRight(fid, [spammer]);
});

mybbTest("a refused post returns to the editor with the rule's message", async () => {
  const { admin, forum, fid } = board;
  const refuse = { action: 'prevent', with: { message: 'Please leave out "{{matches}}".' } };
  await forum.publish({ post: [when(['text:content', 'matches', '<b>heck</b>'], [refuse])] });
  const { tid } = await admin.newThread(fid);
  const member = await board.member();

  await member.write(`newreply.php?tid=${tid}`, 'What the <b>heck</b> is a leek?', 'Post Reply');

  await see(member.page.locator('.error'), 'Please leave out "<b>heck</b>".');
  expect(await member.editorText()).toBe('What the <b>heck</b> is a leek?');
  await screenshot(member.page, 'refusal');
  expect(await admin.postsIn(tid)).toHaveLength(1);
});

mybbTest('/lock from a moderator locks the thread', async () => {
  const { admin, forum, fid } = board;
  const rules = [
    ['text:content', 'startsWith', '/lock'],
    ['user:permissions', 'contains', 'canopenclosethreads'],
  ];
  await forum.publish({ post: [{ rules: [{ all: rules }], actions: ['thread:lock'] }] });
  const { tid } = await admin.newThread(fid);
  const [member, moderator] = [await board.member(), await board.member()];
  const powers = { canopenclosethreads: 1, canpostclosedthreads: 1 };
  await admin.send(`forum-management&fid=${fid}`, { add: 'moderators', username: moderator.name, ...powers });

  await member.reply(tid, '/lock');
  expect(await member.get(`showthread.php?tid=${tid}`)).not.toContain('Thread Closed');

  await moderator.quickReply(tid, '/lock and goodbye');
  await see(moderator.page.locator('.post_body'), '/lock and goodbye');

  expect(await member.read(`showthread.php?tid=${tid}`)).toContain('Thread Closed');
  expect(await member.reply(tid, 'One more thing')).toContain('has been closed');
});

mybbTest('a link added by an edit is reported', async () => {
  const { admin, forum, fid } = board;
  const report = { action: 'report', with: { reason: 'An edit added {{links:newDomains}}' } };
  await forum.publish({ post: [when(['Δcore:mycodeLinkCount', '>=', 1], [report], { events: ['update'] })] });
  const member = await board.member();
  const { tid, pid } = await admin.newThread(fid, member, 'A harmless post');

  await member.write(`editpost.php?pid=${pid}`, `A harmless post https://shop${tid}.example/`, 'Update Post');

  expect(await admin.read('modcp.php?action=reports')).toContain(`Beadle: An edit added shop${tid}.example`);
  await screenshot(admin.page, 'report');
  expect(await admin.stateOf(pid)).toBe('visible');
});

mybbTest("a post approved in Beadle's dashboard appears on the forum", async () => {
  const { admin, forum, fid, browser } = board;
  await forum.publish({ post: [onWord('seeds', ['unapprove'])] });
  const { tid } = await admin.newThread(fid);
  const [member, guest] = [await board.member(), await board.guest()];
  await member.reply(tid, 'I have seeds to swap');
  expect(await guest.get(`showthread.php?tid=${tid}`)).not.toContain('seeds to swap');
  await admin.expectCountersRight(fid, [member]);

  const dashboard = await browser.signIn(forum, { name: 'night-owl' });
  await queueRows(dashboard).filter({ hasText: 'seeds to swap' }).click();
  await reading(dashboard, 'seeds to swap');
  await dashboard.keyboard.press('a');

  await board.until(async () =>
    expect(await guest.get(`showthread.php?tid=${tid}`)).toContain('seeds to swap'),
  );
  expect(await admin.read('modcp.php?action=modlogs')).toContain('Beadle: Approved the post (night-owl)');
  await admin.expectCountersRight(fid, [member]);
});

mybbTest('a post made while Beadle was stopped is inspected after it returns', async () => {
  const { admin, forum, fid } = board;
  await forum.publish({ post: [onWord('casino', ['softDelete'])] });
  const { tid } = await admin.newThread(fid);
  const member = await board.member();
  await board.stopBeadle();

  await member.quickReply(tid, 'My casino is open');
  await see(member.page.locator('.post_body'), 'My casino is open');
  const pid = await admin.lastPostIn(tid);
  expect(await admin.stateOf(pid)).toBe('visible');
  await admin.open('config-beadle&action=status');
  await press(admin.page, 'Send and Fetch Now');
  await see(admin.page, /Failing since .* cannot be reached/);
  await screenshot(admin.page, 'status-in-outage');

  await board.startBeadle();

  await board.expectPost(pid, 'deleted');
  expect(await forum.post(pid, 'inspections { nodes { verdict } }')).toEqual({
    inspections: { nodes: [{ verdict: 'REMOVE' }] },
  });
  await admin.expectCountersRight(fid, [member]);
});
