import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, press, see, useBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { review } from '../support/moderation';
import { closeStandIns, connect, KEY, ON_LOOPBACK, PROVIDER, standIn } from '../support/providers';
import { part, scoreRow } from '../support/reviewing';
import { post, when } from '../support/stories';

const beadle = useBeadle(ON_LOOPBACK);
const browser = useBrowser();
afterEach(closeStandIns);

const DOWN = { status: 500, body: '' };
const ASKS_PERSPECTIVE = {
  $settings: { perspectiveSource: 'perspective' },
  post: [when(['perspective:TOXICITY', '>=', 0.8], ['unapprove'], { name: 'Rudeness' })],
};

const asAdmin = (forum) => browser.signIn(forum, { role: 'ADMIN', name: 'keeper', path: '/admin/providers' });
const rowOf = (page, name) => page.getByRole('listitem', { name });
const stored = async (forum, name) =>
  (await forum.ask(`{ providers { ${PROVIDER} } }`)).find((each) => each.name === name);

async function openSettings(page, name) {
  await press(rowOf(page, name), 'Settings');
  await page.getByLabel('Address', { exact: true }).waitFor();
  return page.getByRole('dialog');
}

async function save(dialog) {
  await press(dialog, 'Save');
  await dialog.waitFor({ state: 'detached' });
}

browserTest('each provider is off, says what it is sent, and offers only its own options', async () => {
  const page = await asAdmin(await beadle.newForum());
  const common = ['Time-out, in ms', 'Requests a minute'];
  const corrections = 'Send it moderators’ corrections';
  const expected = {
    Perspective: [
      /title and visible text.*31 December 2026.*Lists and settings/,
      'Key',
      ...common,
      'Ask it not to keep the text',
      corrections,
    ],
    OpenAI: [/title and visible text/, 'Key', 'Model', ...common, 'Questions a request'],
    Akismet: [/IP address and browser headers/, 'Key', 'The forum’s address', ...common, corrections],
    StopForumSpam: [/only what rules name.*non-commercial/, ...common, 'Questions a request'],
  };
  await rowOf(page, 'Akismet').waitFor();
  await expectAccessible(page);

  for (const [name, [disclosure, ...labels]] of Object.entries(expected)) {
    await see(rowOf(page, name), disclosure);
    await see(rowOf(page, name), /^Off$/);
    const dialog = await openSettings(page, name);
    expect(await dialog.locator('label').allInnerTexts()).toEqual(['Address', ...labels]);
    await press(dialog, 'Cancel');
  }
});

browserTest(
  'an admin sets a provider up, tests it and switches it on, and its key never comes back',
  async () => {
    const forum = await beadle.newForum();
    const [first, second] = [await standIn('AKISMET'), await standIn('AKISMET')];
    const page = await asAdmin(forum);
    const answers = [];
    page.on('response', (response) => answers.push(response.text().catch(() => '')));
    const row = rowOf(page, 'Akismet');
    const [address, key] = ['Address', 'Key'].map((label) => page.getByLabel(label, { exact: true }));

    const dialog = await openSettings(page, 'Akismet');
    await address.fill(first.settings.baseUrl);
    await key.fill('mistyped');
    await dialog.getByLabel('Time-out').fill('9000');
    await press(dialog, 'Save');
    await see(dialog, '“Time-out, in ms” must be from 100 to 5000');
    await expectAccessible(page);
    await dialog.getByLabel('Time-out').fill('4000');
    await save(dialog);
    await see(row, first.host);
    await press(row, 'Switch on');
    await see(row, 'cannot be switched on without “The forum’s address”');

    await openSettings(page, 'Akismet');
    await dialog.getByLabel('The forum’s address').fill('https://forum.example');
    await save(dialog);
    await press(row, 'Test the connection');
    await see(row, 'The test failed. It refused the key');

    await openSettings(page, 'Akismet');
    await key.fill(KEY);
    await save(dialog);
    await press(row, 'Switch on');
    await see(row, /^On$/);
    await openSettings(page, 'Akismet');
    expect(await key.inputValue()).toBe('');
    await dialog.getByLabel('Requests a minute').fill('30');
    await save(dialog);
    await press(row, 'Test the connection');
    await see(row, 'The connection works.');
    await expectAccessible(page);
    expect(await stored(forum, 'AKISMET')).toMatchObject({
      enabled: true,
      timeoutMs: 4000,
      requestsPerMinute: 30,
    });

    await openSettings(page, 'Akismet');
    await address.fill(second.settings.baseUrl);
    await see(dialog, 'The stored key is not sent to a new address');
    expect(await dialog.getByRole('button', { name: 'Save' }).isDisabled()).toBe(true);
    await key.fill(KEY);
    await save(dialog);
    await see(row, second.host);
    expect(await page.content()).not.toContain(KEY);

    await press(row, 'Switch off');
    await see(row, /^Off$/);
    await openSettings(page, 'Akismet');
    await dialog.getByLabel('Remove the stored key').check();
    await save(dialog);
    await see(row, 'No key');

    await page.getByRole('link', { name: 'Audit' }).click();
    await page.getByLabel('What was done').selectOption('Changes to providers');
    await see(page, 'keeper · Changed the settings of Akismet');
    await expectAccessible(page);
    const received = (await Promise.all(answers)).join();
    expect(received).toContain('"hasKey":true');
    expect(received).not.toContain(KEY);
  },
);

browserTest('an inspection awaits a provider that is down, and then links to its completion', async () => {
  const forum = await beadle.newForum(ASKS_PERSPECTIVE);
  const perspective = await connect(forum, 'PERSPECTIVE');
  perspective.trouble = { status: 429, body: '', headers: { 'retry-after': '3600' } };
  const first = await forum.submit(post('1', 'You idiot.'));
  const page = await asAdmin(forum);
  await see(rowOf(page, 'Perspective'), /^Paused$/);
  await see(
    rowOf(page, 'Perspective'),
    /It is not asked again until.*settings are saved.*Last error.*over its quota/,
  );
  await expectAccessible(page);

  await page.goto('/log');
  await see(page.getByRole('list', { name: 'Inspections' }), 'Awaits a provider');
  await page.goto('/posts/1');
  await see(scoreRow(page, 'Perspective toxicity'), 'Perspective gave no answer');
  await expectAccessible(page);
  await part(page, 'What has happened to it').getByRole('link', { name: 'Awaits a provider' }).click();
  await see(page.getByRole('note'), 'A provider gave no answer for Rudeness. It is next asked at');
  await expectAccessible(page);

  await beadle.sql(
    `UPDATE beadle_inspection.inspection SET received_at = now() - interval '1 hour' WHERE id = $1`,
    [first.id],
  );
  // Saving its settings ends the pause.
  await connect(forum, 'PERSPECTIVE');
  await see(scoreRow(page, 'Perspective toxicity'), '0.93');
  await page.getByRole('link', { name: 'open the completion' }).click();
  await see(page, 'Completed with a provider’s answer, just now');
  expect(await part(page, 'Details').innerText()).toMatch(/Completed\s+\d+ \w+ \d{4}, [\d:]+$/);
  await see(part(page, 'Actions'), 'unapprove');
  await expectAccessible(page);
  await page.getByRole('link', { name: 'the first inspection' }).click();
  await see(page, 'The answer came later');
  expect(page.url()).toContain(first.id);
});

browserTest('once a person has decided, the inspection says that the provider was given up on', async () => {
  const forum = await beadle.newForum(ASKS_PERSPECTIVE);
  (await connect(forum, 'PERSPECTIVE')).trouble = DOWN;
  const first = await forum.submit(post('1', 'You idiot.'));
  const page = await browser.signIn(forum, { path: `/log/${first.id}` });
  await see(page, 'It is next asked at');

  await review(forum, '1', 'APPROVE');
  await see(page, 'Beadle has given up asking');
  await page.goto('/log');
  await eventually(async () =>
    expect(await page.getByRole('list', { name: 'Inspections' }).innerText()).toContain(
      'Gave up on a provider',
    ),
  );
});
