import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, expectTitle, PHONE, see, useBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { ended, visibilities } from '../support/moderation';
import { HOLDS_GAMBLING, queueRows, queueMaker, reading, report } from '../support/reviewing';
import { post } from '../support/stories';

const beadle = useBeadle();
const browser = useBrowser();
const queueOf = queueMaker(beadle, browser);

browserTest("a post arrives live, and only the moderator's boards count in the title", async () => {
  const forum = await beadle.newForum(HOLDS_GAMBLING);
  const page = await browser.signIn(forum, { boardIds: ['bread'] });
  await see(page, 'Nothing needs you');
  await expectTitle(page, 'Queue · Beadle');

  await forum.submit(post('1', 'a casino elsewhere', { boardId: 'cake' }));
  await forum.submit(post('2', 'a casino here', { boardId: 'bread' }));

  await see(queueRows(page), 'a casino here');
  await expectTitle(page, '(1) Queue · Beadle');
  expect(await queueRows(page).count()).toBe(1);
  expect(await page.getByRole('link', { name: /^Queue/ }).innerText()).toMatch(/Queue\s+1/);
});

browserTest('a report still counts when its reporter has been erased', async () => {
  const forum = await beadle.newForum(HOLDS_GAMBLING);
  await forum.submit(post('1', 'something nasty'));
  await report(forum, '1', 'Nasty', 'leaver');
  await ended(forum, 'erasure', await forum.ask('mutation { eraseUser(id: "leaver") { id } }'), '');

  const page = await browser.signIn(forum);

  await see(queueRows(page), 'something nasty');
  expect(await queueRows(page).innerText()).toMatch(/\b1 report\b/i);
});

browserTest('a moderator works through the queue by keyboard', async () => {
  const { forum, page } = await queueOf(['one', 'two', 'three', 'four']);

  await page.keyboard.press('j');
  await reading(page, 'casino one');
  expect(await page.getByRole('article').locator('mark').allInnerTexts()).toEqual(['casino']);
  await page.keyboard.press('a');

  await reading(page, 'casino two');
  await page.keyboard.press('n');
  await page.keyboard.type('A sales rush');
  await page.keyboard.press('Escape');
  await page.keyboard.press('r');

  await reading(page, 'casino three');
  await page.keyboard.press('s');

  await reading(page, 'casino four');
  await page.keyboard.press('b');
  await page.getByLabel('What the member is told').fill('No adverts');
  await expectAccessible(page);
  await page.keyboard.press('Control+Enter');

  await see(page, 'Nothing needs you');
  expect(await visibilities(forum, ['one', 'two', 'three', 'four'])).toEqual([
    'VISIBLE',
    'DELETED',
    'DELETED',
    'DELETED',
  ]);
  expect(await forum.post('two', 'notes { text author { name } }')).toEqual({
    notes: [{ text: 'A sales rush', author: { name: 'night-owl' } }],
  });
  expect(await forum.post('three', 'lastDecision { decision }')).toEqual({
    lastDecision: { decision: 'SPAM' },
  });
  expect(await forum.user('author-of-four', 'sanctions { kind reason expiresAt }')).toEqual({
    sanctions: [{ kind: 'BAN', reason: 'No adverts', expiresAt: null }],
  });

  await page.keyboard.press('z');
  await reading(page, 'casino four');
  await page.keyboard.press('a');
  await eventually(async () => expect(await visibilities(forum, ['four'])).toEqual(['VISIBLE']));
});

browserTest('an urgent arrival moves no row, and a key that is held down decides one post', async () => {
  const { forum, page } = await queueOf(['one', 'two']);
  await page.keyboard.press('j');
  await reading(page, 'casino one');

  await forum.submit(post('urgent', 'something nasty'));
  await report(forum, 'urgent', 'Nasty');
  await see(queueRows(page).nth(2), 'something nasty');

  await see(page, '1 more urgent');

  await page.keyboard.down('r');
  await reading(page, 'casino two');
  await page.keyboard.down('r');
  await page.keyboard.up('r');
  await page.keyboard.press('.');
  await see(queueRows(page).first(), 'something nasty');
  await page.keyboard.press('a');

  await reading(page, 'something nasty');
  expect(await visibilities(forum, ['one', 'two', 'urgent'])).toEqual(['DELETED', 'VISIBLE', 'VISIBLE']);
});

browserTest(
  'a decision in bulk goes ahead, except on a post that was edited after it was selected',
  async () => {
    const { forum, page } = await queueOf(['one', 'two', 'three', 'four']);
    await queueRows(page).nth(0).getByRole('checkbox').click();
    await queueRows(page)
      .nth(2)
      .getByRole('checkbox')
      .click({ modifiers: ['Shift'] });
    await page.keyboard.press('r');
    await page.getByRole('button', { name: 'Remove 3 posts' }).press('Escape');
    await see(page, '3 posts selected');
    await forum.submit(post('two', 'casino two, and worse'));
    await see(queueRows(page), 'and worse');

    await page.keyboard.press('a');
    await page.getByLabel('Note on each post').fill('All harmless');
    await page.getByRole('button', { name: 'Approve 3 posts' }).click();

    await see(page.getByRole('dialog', { name: '1 post was not decided' }), 'edited since you read it');
    await expectAccessible(page);
    expect(await visibilities(forum, ['one', 'two', 'three', 'four'])).toEqual([
      'VISIBLE',
      'UNAPPROVED',
      'VISIBLE',
      'UNAPPROVED',
    ]);
    expect(await forum.post('three', 'notes { text }')).toEqual({ notes: [{ text: 'All harmless' }] });
  },
);

browserTest('on a phone the list and the post take turns, and filters live in the address', async () => {
  const { forum, page } = await queueOf(['one', 'two'], PHONE);
  await report(forum, 'two', 'An advert');

  await page.getByLabel('Reason').selectOption('MEMBER_REPORT');
  await page.reload();
  await queueRows(page).getByRole('button').tap();
  await reading(page, 'casino two');
  await see(page, 'An advert');
  expect(await queueRows(page).count()).toBe(0);

  await page.goBack();
  await see(queueRows(page), 'casino two');
  expect(await queueRows(page).count()).toBe(1);
});

browserTest('words typed outside a field decide nothing', async () => {
  const { forum, page } = await queueOf(['one']);
  await page.keyboard.press('j');
  await reading(page, 'casino one');

  // All in one go, so that a slow machine cannot put a pause between the letters.
  await page.evaluate(
    `for (const key of 'for a start') dispatchEvent(new KeyboardEvent('keydown', { key }))`,
  );
  await page.getByRole('button', { name: 'Spam' }).click();

  await see(page, 'Nothing needs you');
  expect(await forum.post('one', 'reviewVersion lastDecision { decision }')).toEqual({
    reviewVersion: '1.1.0',
    lastDecision: { decision: 'SPAM' },
  });
});
