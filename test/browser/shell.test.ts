import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, see, useBrowser } from '../support/browser';
import { eventually } from '../support/eventually';

const beadle = useBeadle();
const browser = useBrowser();

const sectionsOf = (page) =>
  page.getByRole('navigation', { name: 'Sections' }).getByRole('link').allInnerTexts();

browserTest('only an admin is offered the admin pages', async () => {
  const forum = await beadle.newForum();
  const moderator = await browser.signIn(forum, { path: '/admin' });
  const admin = await browser.signIn(forum, { role: 'ADMIN' });

  await see(moderator, 'There is no such page');
  expect(await sectionsOf(moderator)).not.toContain('Admin');
  expect(await sectionsOf(admin)).toContain('Admin');
});

browserTest('the keyboard help opens with ?, and a chosen theme outlasts a reload', async () => {
  const page = await browser.signIn(await beadle.newForum());

  await page.keyboard.press('?');
  await see(page.getByRole('dialog'), 'Go to Log');
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await page.getByRole('button', { name: /^Account/ }).click();
  await page.getByRole('menuitem', { name: 'Dark' }).click();
  await page.reload();
  await page.getByRole('main').waitFor();
  expect(await page.locator('html').getAttribute('data-mantine-color-scheme')).toBe('dark');
});

browserTest('the policy refuses a script or a style written into the page', async () => {
  const page = await browser.signIn(await beadle.newForum());

  await page.evaluate(`for (const [tag, text] of [['script', 'window.ran = true'], ['style', 'body { display: none }']])
    document.head.append(Object.assign(document.createElement(tag), { textContent: text }))`);

  await eventually(() => expect(browser.faults).toHaveLength(2));
  expect(browser.faults.splice(0).join()).toMatch(/script-src.*style-src/);
  expect(await page.evaluate('window.ran')).toBeUndefined();
  expect(await page.getByRole('main').isVisible()).toBe(true);
});
