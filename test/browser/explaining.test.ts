import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { useBeadle } from '../support/beadle';
import { browserTest, see, useBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { visibilities } from '../support/moderation';
import { decisionBar, hold, HOLDS_GAMBLING, part, reading } from '../support/reviewing';
import { ALWAYS, post, times, when } from '../support/stories';

const beadle = useBeadle();
const browser = useBrowser();

async function exported(page) {
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Export CSV' }).click();
  return parse(readFileSync(await (await download).path()), { columns: true, bom: true });
}

browserTest(
  'a search of the log leads to an inspection, which explains itself and can be run again',
  async () => {
    const never = when(['text:length', '>', 9000], ['report'], { name: 'Endless' });
    const forum = await beadle.newForum({ ...HOLDS_GAMBLING, post: [never, ...HOLDS_GAMBLING.post] });
    const first = await forum.submit(post('1', 'Try my bakery'));
    await forum.submit(post('1', 'Try my casino'));
    const page = await browser.signIn(forum, { path: '/log', name: 'night-owl' });
    const rows = page.getByRole('list', { name: 'Inspections' }).getByRole('link');
    await rows.nth(1).getByRole('img', { name: 'Inspected' }).waitFor();
    await rows.nth(0).getByRole('img', { name: 'Actions taken' }).waitFor();

    await page.keyboard.press('/');
    await page.keyboard.type('casi');
    await rows.nth(1).waitFor({ state: 'detached' });
    expect(page.url()).toContain('q=casi');
    for (const key of ['Escape', 'j', 'Enter']) await page.keyboard.press(key);

    await reading(page, 'Try my casino');
    expect(await page.getByRole('article').locator('mark').innerText()).toBe('casino');
    expect(await part(page, 'The edit').locator('del, ins').allInnerTexts()).toEqual(['bakery', 'casino']);
    expect(await part(page, 'Conditionals').innerText()).toMatch(
      /Gambling\s+Matched.*words:gambling >= 1\s+value 1.*Endless\s+Did not match/s,
    );
    expect(await part(page, 'Actions').innerText()).toMatch(/unapprove\s+Applied.*Undo/s);
    expect(await part(page, 'Assessments').innerText()).toMatch(/words\s+[\d.]+ ms/);

    await page.getByRole('button', { name: 'Run again' }).click();
    await see(page, 'Run again by night-owl');
    await reading(page, 'Try my casino');
    await page.keyboard.press('a');
    await eventually(async () => expect(await visibilities(forum, ['1'])).toEqual(['VISIBLE']));

    await page.goto(`/log/${first.id}`);
    await see(decisionBar(page), 'This is not the text that the post has now');
    expect(await decisionBar(page).getByRole('button').count()).toBe(0);
  },
);

browserTest(
  "a member's page shows their standing, a suspension is given and lifted, and the audit log has it",
  async () => {
    const forum = await beadle.newForum({
      post: [when(ALWAYS, [{ action: 'user:warn', with: { points: 3 } }], { name: 'Strict' })],
      user: [
        {
          name: 'Regular',
          rules: [{ all: [['user:postCount', '>=', 50]] }],
          onGain: [{ action: 'addToGroup', with: { group: 'regulars' } }],
        },
      ],
    });
    await forum.submit(post('1', 'Hello', { author: { id: 'm1', name: 'crumb-shot', postCount: 73 } }));
    const page = await browser.signIn(forum, { path: '/members/m1', name: 'night-owl' });
    await see(part(page, 'Criteria held'), 'Regular');
    await see(part(page, 'Warnings and sanctions'), 'Warning, 3 points');
    expect(await part(page, 'Metrics').innerText()).toMatch(/Post count\s+73/);
    expect(await page.getByText('Export or erase').count()).toBe(0);

    await page.keyboard.press('u');
    await page.getByRole('dialog').getByRole('button', { name: 'Suspend' }).click();
    await page.getByRole('button', { name: 'Lift' }).waitFor();
    expect(await forum.user('m1', 'suspended')).toEqual({ suspended: true });
    await page.getByRole('button', { name: 'Lift' }).click();
    await page.getByRole('button', { name: 'Lift it' }).click();
    await see(part(page, 'Warnings and sanctions'), 'lifted just now');
    expect(await forum.user('m1', 'suspended')).toEqual({ suspended: false });

    await page.getByRole('link', { name: 'Their entries in the audit log' }).click();
    await see(page, 'Strict · Warned the member');
    await page.getByLabel('What was done').selectOption('Warnings and sanctions');
    await page.getByLabel('Done by').selectOption('People');
    const entries = page.getByRole('list', { name: 'Entries' }).getByRole('listitem');
    await eventually(async () =>
      expect(await entries.allInnerTexts()).toEqual([
        expect.stringContaining('night-owl · Lifted'),
        expect.stringContaining('night-owl · Suspended the member'),
      ]),
    );
  },
);

browserTest('an export holds every row, and no live formula', async () => {
  const forum = await beadle.newForum(HOLDS_GAMBLING);
  const formulas = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '  =1', '=1\nmore', '＝1', 'a;=1+1'];
  await forum.submitAll([
    ...times(200, (index) => post(`plain-${index}`, 'Plain, and "quoted"')),
    ...formulas.map((text, index) => post(`=${index}`, text, { author: { id: '@m', name: '=name' } })),
  ]);
  await hold(forum, '=held');
  const page = await browser.signIn(forum, { path: '/log' });

  const log = await exported(page);
  await page.getByRole('link', { name: 'Audit' }).click();
  await see(page, 'Held the post');
  const audit = await exported(page);

  expect(log).toHaveLength(210);
  expect(log.map(({ Text }) => Text)).toEqual(
    expect.arrayContaining(['Plain, and "quoted"', "'=1+1", "'=1\nmore", "a;'=1+1"]),
  );
  expect(audit).toContainEqual(expect.objectContaining({ Subject: "'=held" }));
  const cells = [...log, ...audit].flatMap(Object.values);
  expect(cells.filter((cell) => /(^|[;\n])\s*[=+\-@＝]/.test(cell))).toEqual([]);
});

browserTest(
  'Back from an inspection returns to the same place in the log, and a wrong address says so',
  async () => {
    const forum = await beadle.newForum({});
    await forum.submitAll(times(50, (index) => post(String(index), `Post number ${index}.`)));
    const page = await browser.signIn(forum, { path: '/log' });
    const row = page.getByRole('link', { name: /Post number 3\./ });
    await row.scrollIntoViewIfNeeded();
    const place = await row.boundingBox();

    await row.click();
    await reading(page, 'Post number 3.');
    await page.goBack();
    await eventually(async () => expect(await row.boundingBox()).toEqual(place));

    expect((await page.goto(`${beadle.url}/nosuch`)).status()).toBe(404);
    await see(page, 'Not found');
  },
);
