import { ApiClient } from '../support/api-client';
import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, press, see, useBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { PASSWORD, Visitor } from '../support/visitor';

const beadle = useBeadle();
const browser = useBrowser();

const asAdmin = (forum, path) => browser.signIn(forum, { role: 'ADMIN', name: 'keeper', path });
const rowOf = (page, text) => page.getByRole('listitem').filter({ hasText: text });

async function takeSecret(page, label) {
  const secret = await page.getByRole('textbox', { name: label, exact: true }).inputValue();
  await expectAccessible(page);
  await press(page, 'Done');
  return secret;
}

async function manage(page, email, choice) {
  await press(page, `Manage ${email}`);
  await page.getByRole('menuitem', { name: choice }).click();
}

browserTest(
  'an admin invites a moderator of two boards, changes their boards, and then disables them',
  async () => {
    const admin = await asAdmin(await beadle.newForum(), '/admin');
    const email = 'night-owl@example.org';

    await press(admin, 'Invite someone');
    await admin.getByLabel('Email address').fill('night-owl');
    await admin.getByRole('combobox', { name: 'Boards' }).pressSequentially('2,5');
    await press(admin, 'Make their link');
    await see(admin, 'Write the email address like');
    await expectAccessible(admin);
    await admin.getByLabel('Email address').fill(email);
    await press(admin, 'Make their link');
    const link = await takeSecret(admin, 'Link');
    await see(rowOf(admin, email), 'Invited');
    expect(await admin.locator(':focus').innerText()).toBe('Invite someone');
    await expectAccessible(admin);

    const moderator = await browser.newPage(beadle.url);
    await moderator.goto(link);
    for (const label of ['New password', 'Type it again']) await moderator.getByLabel(label).fill(PASSWORD);
    await press(moderator, 'Create account');
    await press(moderator, 'Account: night-owl');
    await see(moderator, 'Moderator of 2, 5');

    await admin.reload();
    await manage(admin, email, 'Change role and boards');
    await admin.getByRole('combobox', { name: 'Boards' }).press('Backspace');
    await press(admin, 'Save');
    await see(rowOf(admin, email), 'Moderator of board 2');
    expect(await admin.locator(':focus').getAttribute('aria-label')).toBe(`Manage ${email}`);

    await manage(admin, email, 'Disable');
    await press(admin, 'Disable');
    await see(rowOf(admin, email), 'Disabled');
    await moderator.reload();
    await moderator.getByRole('heading', { name: 'Sign in' }).waitFor();

    await manage(admin, admin.api.email, 'Disable');
    await press(admin, 'Disable');
    await see(admin.getByRole('dialog'), 'is the last admin who can sign in');
  },
);

browserTest("a token's secret is shown once, and works until it is revoked", async () => {
  const page = await asAdmin(await beadle.newForum(), '/admin/tokens');

  await press(page, 'Create a token');
  await page.getByLabel('Name').fill('website');
  await press(page, 'Create');
  const website = new ApiClient(beadle.url, await takeSecret(page, 'Secret'));

  expect(await website.ask('{ viewer { role } }')).toEqual({ role: 'FORUM' });
  await press(page, 'Revoke website');
  expect(await page.content()).not.toContain(website.token);
  await press(page, 'Revoke');
  await see(rowOf(page, 'website'), 'Revoked');
  await expectAccessible(page);
  expect(await website.refusal('{ viewer { role } }')).toMatchObject({ code: 'UNAUTHENTICATED' });
  expect(await page.getByRole('link', { name: 'Forums' }).count()).toBe(0);
});

browserTest('the operator creates a forum and invites its first admin', async () => {
  const owner = new Visitor(beadle.url);
  await owner.accept(beadle.firstAdminLink, { email: 'owner@example.org' });
  const page = await browser.newPage(beadle.url);
  await page
    .context()
    .addCookies([...owner.cookies].map(([name, value]) => ({ name, value, url: beadle.url })));
  await page.goto('/admin/forums');
  await see(page, 'default (yours)');
  await expectAccessible(page);

  await press(page, 'Create a forum');
  await page.getByLabel('Name').fill('brewers');
  await press(page, 'Create');
  await takeSecret(page, 'Secret');
  await see(page, 'Nobody can sign in yet');
  await press(page, 'Invite someone');
  await page.getByLabel('Email address').fill('keeper@example.org');
  await page.getByRole('radio', { name: 'Admin' }).check();
  await press(page, 'Make their link');

  const keeper = new Visitor(beadle.url);
  await keeper.accept(await takeSecret(page, 'Link'));
  expect(await keeper.ask('{ viewer { role forum { name } } }')).toEqual({
    role: 'ADMIN',
    forum: { name: 'brewers' },
  });
});

browserTest(
  'settings are saved without undoing what a colleague changed, and a dry run changes nobody',
  async () => {
    const forum = await beadle.newForum();
    await forum.submitUser({ id: 'regular', postCount: 50 });
    const rules = [{ all: [['user:postCount', '>=', 10]] }];
    await forum.publish({
      user: [{ name: 'Active', rules, onGain: [{ action: 'addToGroup', with: { group: 'active' } }] }],
    });
    const page = await asAdmin(forum, '/admin/settings');

    await page.getByRole('checkbox', { name: 'user', exact: true }).check();
    await forum.ask('mutation { updateLogSettings(input: { retentionDays: 30 }) { retentionDays } }');
    await press(page, 'Save');
    await see(page, 'Settings saved.');
    expect(await forum.ask('{ logSettings { retentionDays unloggedAssessments } }')).toEqual({
      retentionDays: 30,
      unloggedAssessments: ['user'],
    });
    await eventually(async () =>
      expect(await page.getByLabel('Days to keep inspections').inputValue()).toBe('30'),
    );

    await press(page, 'Dry run');
    await see(page, 'Dry run finished: 1 of 1 member.');
    await see(page.getByRole('row', { name: 'Active' }), '1 member');
    await expectAccessible(page);
    expect((await forum.user('regular', 'groups')).groups ?? []).toEqual([]);

    await press(page, 'Recalculate…');
    await press(page, 'Recalculate');
    await see(page, 'Recalculation finished');
    expect(await forum.user('regular', 'groups')).toEqual({ groups: ['active'] });
  },
);
