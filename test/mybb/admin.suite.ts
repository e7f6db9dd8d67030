import { press, see } from '../support/browser';
import { onWord, when } from '../support/stories';
import { GROUP, mybbTest, screenshot, unique, useBoard } from './board';
import { Admin } from './admin';

const board = useBoard();
const STATUS = 'config-beadle&action=status';

mybbTest(
  'the settings page tests the connection, keeps one that works, and never shows the token',
  async () => {
    const { admin, forum, token } = board;
    const { page } = admin;
    await admin.saveSettings({});
    await see(page, `connected to the forum "${forum.name}"`);
    expect(await page.content()).not.toContain(token);
    await screenshot(page, 'settings');
    expect(await forum.ask('{ endpoints { kind software } }')).toEqual([{ kind: 'FEED', software: 'MyBB' }]);

    await admin.saveSettings({ token: forum.token });
    await see(page, "The token's role is ADMIN, and FORUM is needed.");
    expect(await page.content()).not.toContain(forum.token);

    await admin.saveSettings({
      address: `${forum.url}/elsewhere`,
      timeout: 'soon',
      account: 'nobody at all',
    });
    await see(page, 'Enter the forum token for this address');
    await see(page, 'The time-out must be');
    await see(page, 'No member has the username');
    await screenshot(page, 'settings-with-errors');

    await admin.saveSettings({});
    await see(page, 'Saved, and connected');
  },
);

mybbTest("the pages need the permission, and a form needs MyBB's key", async () => {
  const { admin, forum } = board;
  const name = unique('junior');
  await admin.addUser(name, GROUP.administrators);
  const form = { address: forum.url, timeout: '7', outage: 'hold', account: name };
  await admin.page.request.post('admin/index.php?module=config-beadle', { form });
  await admin.open('config-beadle');
  expect(await admin.page.locator('#timeout').inputValue()).toBe('30');

  const junior = await new Admin((await board.guest()).page).logIn(name, Admin.PASSWORD);
  expect(await junior.read('admin/index.php?module=config-beadle')).toContain('Access Denied');
});

mybbTest('an event that Beadle refuses is listed with the reason, and can be discarded', async () => {
  const { admin, fid } = board;
  const { tid } = await admin.newThread(fid);
  const other = await board.newForum();
  await board.connect({ token: (await other.withToken({ role: 'FORUM' })).token });
  await admin.moderateThread(tid, 'softdeletethread');

  await board.until(async () =>
    expect(await admin.get(`admin/index.php?module=${STATUS}`)).toContain('A decision on'),
  );
  await admin.open(STATUS);
  await screenshot(admin.page, 'status-with-refusal');
  await press(admin.page, 'Send Them Again');
  await see(admin.page, 'A decision on post');
  await press(admin.page, 'Discard Them');
  await see(admin.page, /refused events are discarded/);
  expect(await admin.page.content()).not.toContain('A decision on post');
});

mybbTest('the task sends what was missed', async () => {
  const { admin, forum, fid } = board;
  await forum.publish({ post: [onWord('casino', ['softDelete', 'user:warn'])] });
  const member = await board.member();
  await board.stopBeadle();
  const { pid } = await admin.newThread(fid, member, 'My casino');
  await admin.open('tools-tasks');
  await board.startBeadle();

  await admin.page.locator('tr:has-text("Beadle") a[href*="action=run"]').first().click();

  await see(admin.page, 'task has been run');
  expect(await forum.post(pid, 'id')).toEqual({ id: pid });
  await board.expectPost(pid, 'deleted');
});

mybbTest("Ad Rem's ruleset is imported with its settings and the word filters, after a check", async () => {
  const { admin, forum, fid } = board;
  const { page } = admin;
  const [word, title] = [unique('heck'), unique('Swearing ')];
  await admin.send('config-badwords&action=add', { badword: `${word}*`, replacement: '', regex: 0 });
  const type = { title, points: 3, expire_time: 2, expire_period: 'weeks' };
  const types = await admin.send('config-warning&action=add_type', type);
  const rules = [
    when(['core:wordfilterCount', '>=', '2'], ['softDelete', 'user:warn']),
    when(['core:1', '~', '1'], []),
  ];
  const settings = {
    adrem_ruleset: JSON.stringify({ post: rules }, null, 2),
    adrem_contententity_post_monitored_forums: fid,
    adrem_contententity_user_warning_type_id: new RegExp(`tid=(\\d+)"[^>]*>(?:<strong>)?${title}`).exec(
      types,
    )[1],
    adrem_unlogged_assessment_names: 'user',
  };
  for (const name of Object.keys(settings))
    await admin.send('config-settings&action=add', {
      name,
      title: name,
      gid: 1,
      type: 'textarea',
      disporder: 99,
    });
  await admin.configure({ ...settings, allowcustomwarnings: 0 });
  const submit = async (button) => {
    await page.locator('#admin_token').fill(forum.token);
    await press(page, button);
  };

  await admin.open('config-beadle&action=import');
  await screenshot(page, 'import-first-step');
  await submit('Convert and Check');
  await see(page, /Error in line \d+/);
  expect(await page.content()).not.toContain(forum.token);
  await screenshot(page, 'import-second-step');
  await submit('Publish');
  await see(page, 'The ruleset has errors');

  const draft = JSON.parse(await page.locator('#draft').inputValue());
  await page.locator('#draft').fill(JSON.stringify({ ...draft, post: draft.post.slice(0, 1) }));
  await submit('Publish');
  await see(page, /Published as version \d+/);

  const member = await board.member();
  const { pid } = await admin.newThread(fid, member, `${word} and ${word}ing`);
  expect(await admin.stateOf(pid)).toBe('deleted');
  expect(await admin.read(`warnings.php?uid=${member.uid}`)).toContain(`${title} (+3 points)`);
  expect(await forum.ask('{ logSettings { unloggedAssessments } }')).toEqual({
    unloggedAssessments: ['user'],
  });
});

mybbTest('deactivating stops it and keeps the settings, and uninstalling leaves nothing', async () => {
  const { admin, forum, fid } = board;
  await forum.publish({ post: [onWord('casino', ['softDelete'])] });
  const stateOfSpam = async (text) => admin.stateOf((await admin.newThread(fid, admin, text)).pid);
  const tasks = () => admin.read('admin/index.php?module=tools-tasks', '#content');
  const tables = () => admin.get('admin/index.php?module=tools-optimizedb');
  expect(await tasks()).toContain('Beadle');
  expect(await tables()).toContain('beadle_outbox');
  await admin.open('config-plugins');
  await screenshot(admin.page, 'plugins');

  await admin.plugin('Deactivate');
  expect(await stateOfSpam('casino one')).toBe('visible');
  expect(await tasks()).not.toContain('Beadle');

  await admin.plugin('Activate');
  expect(await stateOfSpam('casino two')).toBe('deleted');

  await admin.plugin('Uninstall');
  expect(await stateOfSpam('casino three')).toBe('visible');
  expect(await tasks()).not.toContain('Beadle');
  expect(await tables()).not.toContain('beadle_');

  await admin.plugin('Install & Activate');
  expect(await stateOfSpam('casino before connecting')).toBe('visible');
  await admin.open(STATUS);
  await see(admin.page, 'Connect to Beadle first.');
  await screenshot(admin.page, 'settings-when-new');
});
