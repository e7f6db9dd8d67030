import { once } from 'node:events';
import { createServer } from 'node:http';
import { see } from '../support/browser';
import { eventually } from '../support/eventually';
import { review } from '../support/moderation';
import { ALWAYS, onWord, when } from '../support/stories';
import { GROUP, mybbTest, screenshot, useBoard } from './board';

const board = useBoard();
const REFUSE_HECK = onWord('heck', [{ action: 'prevent', with: { message: 'No <i>swearing</i>.' } }]);
const PIXEL = Buffer.from('R0lGODlhAQABAIAAAP///wAAACH5BAEAAAAALAAAAAABAAEAAAICRAEAOw==', 'base64');

const eventsOf = async (pid) =>
  (await board.forum.post(pid, 'inspections { nodes { event screening } }')).inspections.nodes
    .filter(({ screening }) => !screening)
    .map(({ event }) => event)
    .reverse();

const expectEvents = (pid, events) => board.until(async () => expect(await eventsOf(pid)).toEqual(events));

mybbTest('every editor shows a refusal as text, and keeps what was typed', async () => {
  const { admin, forum, fid } = board;
  const member = await board.member();
  const { tid, pid } = await admin.newThread(fid, member, 'A polite post');
  await forum.publish({ post: [REFUSE_HECK] });
  const { page } = member;

  await member.write(`newthread.php?fid=${fid}&subject=Hello`, 'A heck of a thread', 'Post Thread');
  await page.locator('[name=subject]').fill('Hello');
  await page.getByRole('button', { name: 'Post Thread' }).click();
  await see(page, 'No <i>swearing</i>.');
  expect(await member.editorText()).toBe('A heck of a thread');

  await member.write(`editpost.php?pid=${pid}`, 'A heck of an edit', 'Update Post');
  await see(page, 'No <i>swearing</i>.');
  expect(await member.editorText()).toBe('A heck of an edit');

  await member.quickReply(tid, 'A heck of a reply');
  await see(page.locator('.beadle_errors'), 'No <i>swearing</i>.');
  expect(await page.locator('#message').inputValue()).toBe('A heck of a reply');
  await screenshot(page, 'refusal-of-quick-reply');

  await page.reload();
  await page.locator(`#quick_edit_post_${pid}`).dispatchEvent('click');
  await page.locator(`#quickedit_${pid}`).fill('A heck of a quick edit & more');
  await page.getByRole('button', { name: 'Save Changes' }).click();
  await see(page.locator('.beadle_errors'), 'No <i>swearing</i>.');
  expect(await page.locator(`#quickedit_${pid}`).inputValue()).toBe('A heck of a quick edit & more');
  await screenshot(page, 'refusal-of-quick-edit');
  await page.locator(`#quickedit_${pid}`).fill('A polite quick edit');
  await page.getByRole('button', { name: 'Save Changes' }).click();

  await expectEvents(pid, ['insert', 'update']);
  expect(await forum.post(pid, 'content')).toEqual({ content: 'A polite quick edit' });
  expect(await admin.postsIn(tid)).toEqual([pid]);
});

mybbTest('drafts and previews are not judged, and a draft is once it is posted', async () => {
  const { admin, forum, fid } = board;
  const member = await board.member();
  const { tid, pid } = await admin.newThread(fid, member);
  await forum.publish({ post: [REFUSE_HECK, onWord('seeds', ['unapprove'])] });

  await member.reply(tid, 'heck, a draft', { savedraft: 1 });
  expect(await member.edit(pid, 'heck, a preview', { previewpost: 1 })).not.toContain('swearing');
  const ofMember = `{ inspections(filter: { userId: "${member.uid}", verdicts: [BLOCK] }) { nodes { id } } }`;
  expect((await forum.ask(ofMember)).nodes).toEqual([]);

  const [, draft] = /editdraft&amp;pid=(\d+)/.exec(await member.get('usercp.php?action=drafts'));
  expect(await member.reply(tid, 'heck, a draft', { pid: draft })).toContain('swearing');
  await member.reply(tid, 'seeds, from a draft', { pid: draft });
  expect(await admin.stateOf(draft)).toBe('held');
  expect(await eventsOf(draft)).toEqual(['insert']);
  await admin.expectCountersRight(fid, [member]);
});

mybbTest('a merged reply is an update, and one that is held is not merged', async () => {
  const { admin, forum, fid } = board;
  await forum.publish({ post: [onWord('seeds', ['unapprove'])] });
  await admin.configure({ postmergemins: 60 });
  const member = await board.member();
  const { tid, pid } = await admin.newThread(fid, member, 'First thought');

  await member.reply(tid, 'Second thought');
  await member.reply(tid, 'I have seeds');

  expect(await eventsOf(pid)).toEqual(['insert', 'update']);
  expect((await forum.post(pid, 'content')).content).toBe('First thought\n[hr]\nSecond thought');
  expect([await admin.stateOf(pid), await admin.stateOf(await admin.lastPostIn(tid))]).toEqual([
    'visible',
    'held',
  ]);
});

mybbTest(
  'a thread follows its first post, and an edit can hold a post, with the counters right',
  async () => {
    const { admin, forum, fid } = board;
    await forum.publish({ post: [onWord('seeds', ['unapprove']), onWord('casino', ['softDelete'])] });
    const [member, guest] = [await board.member(), await board.guest()];
    const held = await admin.newThread(fid, member, 'I have seeds');
    const removed = await admin.newThread(fid, member, 'I have a casino');
    const edited = await admin.newThread(fid, member, 'I have nothing');
    await member.reply(edited.tid, 'Still nothing');
    await member.edit(await admin.lastPostIn(edited.tid), 'Now I have seeds');

    expect(await admin.stateOf(await admin.lastPostIn(edited.tid))).toBe('held');
    expect((await guest.get(`forumdisplay.php?fid=${fid}`)).match(/id="tid_\d+"/g)).toEqual([
      `id="tid_${edited.tid}"`,
    ]);
    await admin.expectCountersRight(fid, [member]);

    for (const { pid } of [held, removed]) await review(forum, pid, 'APPROVE');
    for (const { pid } of [held, removed]) await board.expectPost(pid, 'visible');
    await admin.expectCountersRight(fid, [member]);
  },
);

mybbTest('a user is told beforehand that their post will be held, and others are not', async () => {
  const { admin, forum, fid } = board;
  const { tid } = await admin.newThread(fid);
  await forum.publish({ post: [when(['user:postCount', '<', 1], ['unapprove'])] });
  const newcomer = await board.member();
  const NOTICE = 'Your post will be held for review';

  expect(await newcomer.get(`newthread.php?fid=${fid}`)).toContain(NOTICE);
  expect(await newcomer.read(`newreply.php?tid=${tid}`)).toContain(NOTICE);
  await screenshot(newcomer.page, 'held-notice');
  await newcomer.page.goto(`showthread.php?tid=${tid}`, { waitUntil: 'networkidle' });
  await newcomer.page.locator('#message').focus();
  await see(newcomer.page, NOTICE);
  await screenshot(newcomer.page, 'held-notice-in-quick-reply');
  expect(await admin.get(`newreply.php?tid=${tid}`)).not.toContain(NOTICE);
});

mybbTest(
  "moderators see each post's status, which leads to the dashboard, and members see none",
  async () => {
    const { admin, forum, fid } = board;
    const { tid, pid } = await admin.newThread(fid);
    const member = await board.member();
    await forum.publish({ post: [onWord('odd', ['report'])] });
    await member.reply(tid, 'Something odd');
    await forum.publish({ $settings: { monitoredBoards: ['0'] } });
    await member.reply(tid, 'Not monitored');

    await admin.page.goto(`showthread.php?tid=${tid}`);
    const icons = admin.page.locator('.beadle_status');
    expect(await icons.evaluateAll((all) => all.map(({ title }) => title))).toEqual([
      'Inspected by Beadle',
      'Inspected by Beadle, and acted on',
      'Not inspected by Beadle',
    ]);
    expect(await icons.first().getAttribute('href')).toBe(`${forum.url}/posts/${pid}`);
    await screenshot(admin.page, 'status-icons');
    expect(await member.get(`showthread.php?tid=${tid}`)).not.toContain('beadle_status');
  },
);

mybbTest('with "hold", posts wait through an outage, and those that Beadle allows are released', async () => {
  const { admin, forum, fid } = board;
  await forum.publish({ post: [onWord('seeds', ['unapprove'])] });
  await board.connect({ outage: 'hold' });
  const [member, moderator] = [await board.member(), await board.member(GROUP.superModerators)];
  const { tid } = await admin.newThread(fid);
  await board.stopBeadle();

  expect(await member.get(`newreply.php?tid=${tid}`)).toContain('will be held');
  await member.reply(tid, 'A harmless reply');
  await member.reply(tid, 'I have seeds');
  await moderator.reply(tid, 'A word from the staff');
  const [, ...replies] = await admin.postsIn(tid);
  const states = () => Promise.all(replies.map((pid) => admin.stateOf(pid)));
  expect(await states()).toEqual(['held', 'held', 'visible']);

  await board.startBeadle();
  await admin.send('config-beadle&action=status', {});

  await board.until(async () => expect(await states()).toEqual(['visible', 'held', 'visible']));
  await admin.expectCountersRight(fid, [member]);
});

mybbTest(
  'a post is published when Beadle hangs, and removed later if it would have been refused',
  async () => {
    const { admin, forum, fid } = board;
    const member = await board.member();
    const { tid } = await admin.newThread(fid);
    await forum.publish({ post: [REFUSE_HECK] });
    await board.connect({ timeout: '0.5' });
    await board.stopBeadle();
    const silent = createServer().listen(board.port, '127.0.0.1');

    try {
      await member.reply(tid, 'A heck of a wait');
      expect(await admin.stateOf(await admin.lastPostIn(tid))).toBe('visible');
    } finally {
      silent.close().closeAllConnections();
      await once(silent, 'close');
    }
    await board.startBeadle();
    await board.connect();

    await board.expectPost(await admin.lastPostIn(tid), 'deleted');
    await board.deliveries('post', await admin.lastPostIn(tid));
    await see(await member.openMessage(), 'No <i>swearing</i>.');
  },
);

mybbTest("what MyBB itself holds stays held, and is no moderator's decision", async () => {
  const { admin, forum, fid } = board;
  const member = await board.member();
  const { tid, pid } = await admin.newThread(fid, member);
  await admin.permit(fid, GROUP.registered, ['modposts', 'mod_edit_posts']);

  await member.reply(tid, 'A harmless reply');
  const reply = await admin.lastPostIn(tid);
  await member.edit(pid, 'A harmless edit');
  await admin.send('config-beadle&action=status', {});

  expect([await admin.stateOf(pid), await admin.stateOf(reply)]).toEqual(['held', 'held']);
  expect(await eventsOf(pid)).toEqual(['insert', 'update']);
  expect(await forum.post(reply, 'inspectionStatus')).toEqual({ inspectionStatus: 'INSPECTED' });
});

mybbTest("a guest's post is held, and a warning for it is rejected with the reason", async () => {
  const { admin, forum, fid } = board;
  const { tid } = await admin.newThread(fid);
  await admin.permit(fid, GROUP.guests);
  await forum.publish({ post: [when(ALWAYS, ['unapprove', 'user:warn'])] });

  await (await board.guest()).reply(tid, 'Hello from outside', { username: 'Passer-by' });

  const pid = await admin.lastPostIn(tid);
  expect(await admin.stateOf(pid)).toBe('held');
  const { author } = await forum.post(pid, 'author { id name }');
  expect(author).toEqual({ id: expect.stringMatching(/^guest-/), name: 'Passer-by' });
  expect(await board.deliveries('user', author.id)).toMatchObject([
    { state: 'FAILED', note: expect.stringContaining('guest') },
  ]);
});

mybbTest('attachments are screened with their post, and one added later is submitted', async () => {
  const { admin, forum, fid } = board;
  const member = await board.member();
  const { tid, pid } = await admin.newThread(fid, member);
  const refuse = { action: 'prevent', with: { message: 'No image {{attachments:maxWidth}} wide.' } };
  await forum.publish({ post: [when(['attachments:count', '>', 0], [refuse], { events: ['insert'] })] });
  const attach = async (path) => {
    await member.page.goto(path);
    await member.page
      .locator('[type=file]')
      .setInputFiles({ name: 'dot.gif', mimeType: 'image/gif', buffer: PIXEL });
    await member.page.locator('[id^=attachment_]').first().waitFor();
  };

  await attach(`newreply.php?tid=${tid}`);
  await member.page.evaluate('MyBBEditor.val("Look at this")');
  await member.page.getByRole('button', { name: 'Post Reply' }).click();
  await see(member.page, 'No image 1 wide.');

  await attach(`editpost.php?pid=${pid}`);
  await eventually(async () =>
    expect(await forum.post(pid, 'attachments { name width }')).toEqual({
      attachments: [{ name: 'dot.gif', width: 1 }],
    }),
  );

  const [{ id: attachmentaid }] = (await forum.post(pid, 'attachments { id }')).attachments;
  await member.edit(pid, 'How do you grow yours?', { attachmentaid, attachmentact: 'remove' });
  await eventually(async () =>
    expect(await forum.post(pid, 'attachments { name }')).toEqual({ attachments: [] }),
  );
});

mybbTest("the forum's moderators' decisions reach Beadle, and nothing comes back", async () => {
  const { admin, forum, fid } = board;
  const member = await board.member();
  const { tid, pid: first } = await admin.newThread(fid, member);
  await member.reply(tid, 'A reply to decide on');
  const pid = await admin.lastPostIn(tid);

  for (const action of [
    'multiunapproveposts',
    'multiapproveposts',
    'multisoftdeleteposts',
    'multirestoreposts',
  ])
    await admin.moderatePost(tid, pid, action);
  await expectEvents(pid, ['insert', 'unapprove', 'approve', 'delete', 'restore']);

  await admin.moderateThread(tid, 'softdeletethread');
  await admin.moderateThread(tid, 'restorethread');
  const elsewhere = await admin.addForum('Elsewhere');
  await admin.moderateThread(tid, 'do_move', { moveto: elsewhere, method: 'move' });
  await expectEvents(first, ['insert', 'delete', 'restore', 'move']);
  expect(await forum.post(pid, 'boardId')).toEqual({ boardId: elsewhere });

  await admin.reply(tid, 'I have reported this');
  const bystander = await admin.lastPostIn(tid);
  await admin.post('moderation.php', { action: 'do_purgespammer', uid: member.uid });
  await board.until(async () =>
    expect(await forum.post(pid, 'lastDecision { decision }')).toEqual({
      lastDecision: { decision: 'SPAM' },
    }),
  );
  expect(await board.deliveries('post', pid)).toEqual([]);
  await board.until(async () =>
    expect(await forum.post(bystander, 'lastDecision { decision }')).toEqual({
      lastDecision: { decision: 'REMOVE' },
    }),
  );
});

mybbTest(
  "a moderator's edit is not held against the author, and an author's reason for one is judged",
  async () => {
    const { admin, forum, fid } = board;
    const member = await board.member();
    const { pid } = await admin.newThread(fid, member, 'A polite post');
    await forum.publish({ post: [onWord('casino', ['softDelete']), REFUSE_HECK] });

    expect(await member.edit(pid, 'A polite post', { subject: 'Leeks', editreason: 'heck' })).toContain(
      'swearing',
    );
    await admin.edit(pid, 'A polite post. Do not mention the casino.');

    await expectEvents(pid, ['insert', 'amend']);
    expect(await admin.stateOf(pid)).toBe('visible');
  },
);

mybbTest("the board's totals follow a decision in Beadle", async () => {
  const { admin, forum, fid } = board;
  const { tid } = await admin.newThread(fid);
  await (await board.member()).reply(tid, 'A reply to remove');
  const pid = await admin.lastPostIn(tid);
  const total = async () =>
    Number(/total of ([\d,]+) posts/.exec(await admin.get('index.php'))[1].replaceAll(',', ''));
  const before = await total();

  await review(forum, pid, 'REMOVE');
  await board.expectPost(pid, 'deleted');

  await eventually(async () => expect(await total()).toBe(before - 1));
});

mybbTest('a new member, thread and post never take the ids of deleted ones', async () => {
  const { admin, forum, fid } = board;
  await forum.publish({ post: [onWord('casino', ['softDelete', 'user:ban'])] });
  const spammer = await board.member();
  const spam = await admin.newThread(fid, spammer, 'My casino');
  await admin.moderateThread(spam.tid, 'do_deletethread');
  await admin.send(`user-users&action=delete&uid=${spammer.uid}`, {});
  expect(await admin.stateOf(spam.pid)).toBe('gone');
  expect(await admin.get(`member.php?action=profile&uid=${spammer.uid}`)).toContain('either invalid');

  const member = await board.member();
  const { tid, pid } = await admin.newThread(fid, member);

  expect(member.uid).not.toBe(spammer.uid);
  expect(tid).not.toBe(spam.tid);
  expect([await admin.stateOf(pid), await eventsOf(pid)]).toEqual(['visible', ['insert']]);
});

mybbTest('a draft thread is screened when it is posted, and keeps its id', async () => {
  const { admin, forum, fid } = board;
  await forum.publish({ post: [onWord('seeds', ['unapprove'])] });
  const member = await board.member();
  await member.startThread(fid, 'Swap', 'I have seeds', { savedraft: 1 });
  const [, tid] = /editdraft&amp;tid=(\d+)/.exec(await member.get('usercp.php?action=drafts'));
  const [, pid] = /name="pid" value="(\d+)"/.exec(
    await member.get(`newthread.php?action=editdraft&tid=${tid}`),
  );
  await admin.moderateThread((await admin.newThread(fid)).tid, 'do_deletethread');

  await member.startThread(fid, 'Swap', 'I have seeds', { tid, pid });

  expect([await admin.stateOf(pid), await eventsOf(pid)]).toEqual(['held', ['insert']]);
  await admin.expectCountersRight(fid, [member]);
});

mybbTest('posts that a moderator merges become one in Beadle too', async () => {
  const { admin, forum, fid } = board;
  const member = await board.member();
  const { tid } = await admin.newThread(fid);
  await member.reply(tid, 'First half');
  await member.reply(tid, 'Second half');
  const [, kept, gone] = await admin.postsIn(tid);

  const answer = await admin.moderateThread(tid, 'do_multimergeposts', {
    sep: 'new_line',
    [`mergepost[${kept}]`]: 1,
    [`mergepost[${gone}]`]: 1,
  });

  // On PostgreSQL, MyBB 1.8.37 fails in its own query before it has merged anything.
  if (answer.includes('MyBB SQL Error')) {
    expect([await admin.stateOf(gone), await eventsOf(gone)]).toEqual(['visible', ['insert']]);
    return;
  }
  await expectEvents(gone, ['insert', 'delete']);
  await expectEvents(kept, ['insert', 'amend']);
  expect((await forum.post(kept, 'content')).content).toMatch(/First half\s+Second half/);
});

mybbTest("members' reports are passed on, and closing them on either side closes both", async () => {
  const { admin, forum, fid } = board;
  const [author, reporter] = [await board.member(), await board.member()];
  const threads = [
    await admin.newThread(fid, author, 'One post'),
    await admin.newThread(fid, author, 'Another post'),
  ];
  const reportsOn = async ({ pid }) =>
    (await forum.post(pid, 'reports { open reason reporter { id } }')).reports;

  for (const { pid } of threads) await reporter.report(pid, `Dull ${pid}`);
  await eventually(async () =>
    expect(await reportsOn(threads[1])).toEqual([
      { open: true, reason: `Other: Dull ${threads[1].pid}`, reporter: { id: reporter.uid } },
    ]),
  );

  await review(forum, threads[0].pid, 'APPROVE');
  await board.until(async () =>
    expect(await admin.get('modcp.php?action=reports')).not.toContain(`Dull ${threads[0].pid}`),
  );

  await admin.page.goto('modcp.php?action=reports');
  await admin.page.locator(`tr.inline_row:has-text("Dull ${threads[1].pid}") [type=checkbox]`).check();
  await admin.page.getByRole('button', { name: /Mark Selected/ }).click();
  await board.until(async () => expect(await reportsOn(threads[1])).toMatchObject([{ open: false }]));
});

mybbTest('a post that is older than the plugin is sent when it is first edited or reported', async () => {
  const { admin, forum, fid } = board;
  const [author, reporter] = [await board.member(), await board.member()];
  await admin.plugin('Deactivate');
  const old = [];
  for (const text of ['To edit', 'To report', 'To delete'])
    old.push(await admin.newThread(fid, author, text));
  await admin.plugin('Activate');

  await author.edit(old[0].pid, 'Edited at last');
  await reporter.report(old[1].pid, 'Too old');
  await admin.moderateThread(old[2].tid, 'softdeletethread');

  await expectEvents(old[0].pid, ['insert', 'update']);
  await eventually(async () => expect(await eventsOf(old[1].pid)).toEqual(['insert', 'report']));
  expect(await forum.post(old[2].pid, 'id')).toBeNull();
  expect(await admin.read('admin/index.php?module=config-beadle&action=status')).toMatch(/refused\s+0/);
});
