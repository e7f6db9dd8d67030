import { readFileSync } from 'node:fs';
import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, press, see, useBrowser } from '../support/browser';
import { post, times } from '../support/stories';

const beadle = useBeadle();
const browser = useBrowser();

const leaver = { id: 'a/b &c', name: '<b>leaver</b>', email: 'leaver@example.org' };
const path = `/admin/privacy?member=${encodeURIComponent(leaver.id)}`;

async function forumWithPosts(amount) {
  const forum = await beadle.newForum({});
  await forum.submitAll([
    ...times(amount, (n) => post(`${n}`, `words of the leaver ${n}`, { author: leaver })),
    post('other', 'words of someone who stays'),
  ]);
  return forum;
}

browserTest("an export holds every page of one member's data, and nobody else's", async () => {
  const page = await browser.signIn(await forumWithPosts(60), { role: 'ADMIN', path });
  await see(page, leaver.name);

  const [file] = await Promise.all([page.waitForEvent('download'), press(page, 'Download')]);

  const text = readFileSync(await file.path(), 'utf8');
  const { member, records } = JSON.parse(text);
  expect([file.suggestedFilename(), member]).toEqual(['member-a_b_c.json', leaver.id]);
  for (const wanted of ['post', 'inspection']) {
    expect(records.filter(({ kind }) => kind === wanted).length).toBeGreaterThanOrEqual(60);
  }
  expect(text).toContain(leaver.email);
  expect(text).not.toContain('someone who stays');
  await see(page, `Downloaded ${records.length} records.`);
  await expectAccessible(page);
});

browserTest(
  'erasure needs the id typed, can be followed after a reload, and leaves nothing to export',
  async () => {
    const forum = await forumWithPosts(3);
    const page = await browser.signIn(forum, { role: 'ADMIN', path });

    await press(page, 'Erase…');
    await page.getByLabel('To confirm').fill('a/b');
    expect(await page.getByRole('button', { name: 'Erase for good' }).isDisabled()).toBe(true);
    await page.getByLabel('To confirm').fill(leaver.id);
    await expectAccessible(page);
    const stalled = await beadle.lock('beadle_post.post');
    await press(page, 'Erase for good');
    await see(page, 'Erasing:');
    await page.reload();
    await see(page, 'Erasing:');
    await stalled.release();

    await see(page, /Finished: \d+ records erased/);
    await expectAccessible(page);
    expect([await forum.user(leaver.id, 'id'), await forum.post('0', 'id')]).toEqual([null, null]);
    expect(await forum.post('other', 'id')).toEqual({ id: 'other' });
    await page.getByLabel("The member's id").fill(leaver.id);
    await press(page, 'Find');
    await press(page, 'Download');
    await see(page, 'Beadle holds nothing about this member.');
  },
);
