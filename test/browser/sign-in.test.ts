import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, press, see, useBrowser } from '../support/browser';
import { newDatabase } from '../support/database';
import { launch, stopAll } from '../support/processes';
import { join, PASSWORD, Visitor } from '../support/visitor';

const beadle = useBeadle();
const browser = useBrowser();
afterEach(stopAll);

const signedInAs = (page, name) => page.getByRole('button', { name: `Account: ${name}` }).waitFor();

async function signIn(page, email, password = PASSWORD) {
  const form = page.getByRole('main');
  await form.getByLabel('Email address').fill(email);
  await form.getByLabel('Password', { exact: true }).fill(password);
  await page.keyboard.press('Enter');
}

browserTest(
  'the first admin gets in by the printed link, beside another Beadle on the same host',
  async () => {
    const server = launch(['serve'], { PORT: '0', DATABASE_URL: await newDatabase() });
    const page = await browser.newPage(await server.ready());
    const [link] = /http\S+\/invitation#\S+/.exec(server.stdout);

    await page.goto(link);
    await page.getByLabel('Email address').fill('owner@example.org');
    await page.getByLabel('Name').fill('owner');
    await page.getByLabel('New password').fill('short');
    await press(page, 'Create account');
    await see(page, 'Use at least 12 characters.');
    await see(page, 'The two do not match.');
    await expectAccessible(page);
    for (const label of ['New password', 'Type it again']) await page.getByLabel(label).fill(PASSWORD);
    await press(page, 'Create account');

    await signedInAs(page, 'owner');
    expect(page.url()).not.toContain('#');
    expect(await page.evaluate('document.cookie')).toBe('');

    const elsewhere = await join(await beadle.newForum(), { name: 'next-door' });
    const cookies = [...elsewhere.cookies].map(([name, value]) => ({ name, value, url: beadle.url }));
    await page.context().addCookies(cookies);
    await page.goto('/admin/forums');
    await see(page, 'default (yours)');

    await page.goto(link);
    await see(page, 'This link does not work');
    await expectAccessible(page);
  },
);

browserTest(
  'a wrong password keeps the address, the right one opens the page asked for, and signing out holds',
  async () => {
    const { email } = await join(await beadle.newForum(), { name: 'night-owl' });
    const page = await browser.newPage(beadle.url);
    await page.goto('/account');

    await signIn(page, email, 'not the password');
    await see(page.getByRole('alert'), 'The email address or the password is wrong.');
    expect(await page.getByLabel('Email address').inputValue()).toBe(email);
    await expectAccessible(page);

    await signIn(page, email);
    await page.getByRole('heading', { name: 'Your account' }).waitFor();

    await press(page, 'Account: night-owl');
    await page.getByRole('menuitem', { name: 'Sign out' }).click();
    await page.waitForURL('/');
    await page.goto('/account');
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();
  },
);

browserTest('someone with one password in two forums is asked which', async () => {
  const forums = [await beadle.newForum(), await beadle.newForum()];
  for (const forum of forums) await join(forum, { email: 'both@example.org', name: `in ${forum.name}` });
  const page = await browser.newPage(beadle.url);
  await page.goto('/');

  await signIn(page, 'both@example.org');
  await page.getByRole('radio', { name: forums[1].name }).check();
  await expectAccessible(page);
  await press(page, 'Sign in');

  await signedInAs(page, `in ${forums[1].name}`);
});

browserTest('people change their own name and password', async () => {
  const page = await browser.signIn(await beadle.newForum(), { path: '/account' });

  await page.getByLabel('Name', { exact: true }).fill('early-bird');
  await press(page, 'Change name');
  await signedInAs(page, 'early-bird');

  await page.getByLabel('Current password').fill('a wrong guess');
  for (const label of ['New password', 'Type it again'])
    await page.getByLabel(label).fill('a brand new password');
  await press(page, 'Change password');
  await see(page, 'That is not your current password.');
  await expectAccessible(page);
  await page.getByLabel('Current password').fill(PASSWORD);
  await press(page, 'Change password');

  await see(page, 'Password changed.');
  expect(await new Visitor(beadle.url).signIn(page.api.email, 'a brand new password')).toMatchObject({
    status: 200,
  });
});

describe('when a session ends in the middle of work', () => {
  async function interrupted(forum) {
    const page = await browser.signIn(forum, { role: 'ADMIN', path: '/admin/settings' });
    await page.clock.install();
    await page.getByLabel('Days to keep inspections').fill('90');
    await press(page, 'Save');
    await page.getByRole('dialog').waitFor();
    await page.api.signOut();
    // As on coming back to the tab.
    await page.evaluate("dispatchEvent(new Event('visibilitychange'))");
    await see(page, 'Your session has ended. Sign in again to go on');
    return page;
  }

  browserTest('signing in an hour later finds the page and its dialog as they were', async () => {
    const forum = await beadle.newForum();
    const page = await interrupted(forum);
    expect(await page.getByRole('dialog').count()).toBe(0);
    await page.clock.fastForward('01:00:00');

    await page.getByLabel('Password', { exact: true }).fill(PASSWORD);
    await press(page, 'Sign in');
    await press(page, 'Save and delete');

    await see(page, 'Settings saved.');
    expect(await forum.ask('{ logSettings { retentionDays } }')).toEqual({ retentionDays: 90 });
  });

  browserTest('somebody else who signs in finds none of it', async () => {
    const other = await beadle.newForum();
    await other.ask('mutation { updateLogSettings(input: { retentionDays: 7 }) { retentionDays } }');
    const { email } = await join(other, { role: 'ADMIN', name: 'someone-else' });
    const page = await interrupted(await beadle.newForum());

    await signIn(page, email);

    await signedInAs(page, 'someone-else');
    expect(await page.getByLabel('Days to keep inspections').inputValue()).toBe('7');
    expect(await page.getByRole('dialog').count()).toBe(0);
  });
});
