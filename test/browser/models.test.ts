import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, press, see, useBrowser } from '../support/browser';
import { CORRECT } from '../support/scores';
import { post } from '../support/stories';

const beadle = useBeadle();
const browser = useBrowser();

async function teach(forum, id, attribute) {
  const inspection = await forum.submit(post(id, `Loaf number ${id} came out flat.`));
  await forum.ask(CORRECT, { id: inspection.id, attribute, value: 1 });
}

browserTest(
  'an admin sees what the models have learned, and resets one since a moment, then all',
  async () => {
    const forum = await beadle.newForum({});
    await teach(forum, 'old', 'local:spam');
    await beadle.sql(`UPDATE beadle_inspection.correction SET corrected_at = '2020-06-01T12:00Z'`);
    await teach(forum, 'new', 'local:spam');
    await teach(forum, 'rude', 'local:toxicity');
    const page = await browser.signIn(forum, {
      role: 'ADMIN',
      name: 'keeper',
      path: '/admin/models',
      timezoneId: 'Europe/Helsinki',
    });
    const [spam, toxicity] = ['local:spam', 'local:toxicity'].map((hasText) =>
      page.getByRole('listitem').filter({ hasText }),
    );
    const dialog = page.getByRole('dialog');
    await see(spam, '2 lessons');
    await see(toxicity, 'Adaptation 1, learned');
    await expectAccessible(page);

    await press(page, 'Reset local:spam');
    await dialog.getByLabel('Only what was taught since').check();
    expect(await dialog.getByRole('button', { name: 'Forget the lessons' }).isDisabled()).toBe(true);
    await dialog.getByLabel('From', { exact: true }).fill('2020-06-01T15:01');
    await expectAccessible(page);
    await press(dialog, 'Forget the lessons');
    await see(spam, /^1 lesson$/);
    await see(toxicity, /^1 lesson$/);

    await press(page, 'Reset all…');
    await press(dialog, 'Forget the lessons');
    await see(spam, '0 lessons');
    await see(toxicity, 'Not adapted since its reset');

    await page.getByRole('link', { name: 'Audit' }).click();
    await see(page, 'keeper · Made the local models forget 2 lessons');
    await see(page, '2020-06-01T12:01');
  },
);
