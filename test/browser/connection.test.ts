import { useBeadle } from '../support/beadle';
import { browserTest, expectTitle, see, useBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { visibilities } from '../support/moderation';
import { decisionBar, hold, HOLDS_GAMBLING, reading, valveOn } from '../support/reviewing';
import { post } from '../support/stories';

const beadle = useBeadle();
const browser = useBrowser();

browserTest('when the connection goes silent the page says so, reconnects, and misses nothing', async () => {
  const forum = await beadle.newForum(HOLDS_GAMBLING);
  const page = await browser.signIn(forum, { path: '/log' });
  await page.clock.install();
  const valve = await valveOn(page);
  await hold(forum, 'before');
  await see(page, 'casino before');
  await page.getByRole('button', { name: 'Pause' }).click();
  await hold(forum, 'paused');
  await see(page, '1 new inspection');
  await expectTitle(page, '(2) Log · Beadle');

  valve.shut = true;
  await hold(forum, 'meanwhile');
  await page.clock.fastForward(6000);
  await page.clock.fastForward(11_000);
  await see(page, 'Connection lost');
  await expectTitle(page, '(2) Log · Beadle');

  valve.shut = false;
  await see(page, '2 new inspections');
  await expectTitle(page, '(3) Log · Beadle');
  await page.getByText('Connection lost').waitFor({ state: 'detached' });
  expect(await page.getByText('casino meanwhile').count()).toBe(0);
  await page.getByRole('button', { name: '2 new inspections' }).click();
  await see(page, 'casino meanwhile');
  await page.getByRole('button', { name: 'Resume' }).click();
  await hold(forum, 'after');
  await see(page, 'casino after');
  expect(await page.getByRole('list', { name: 'Inspections' }).getByRole('listitem').count()).toBe(4);
  const subscriptions = valve.sent.filter(({ payload }) => payload?.query?.includes('LogChanges'));
  expect(subscriptions.at(-1).payload.variables.after).toEqual(expect.any(String));
});

browserTest('a decision on a text that has changed unseen is refused', async () => {
  const forum = await beadle.newForum(HOLDS_GAMBLING);
  await hold(forum, 'one');
  const page = await browser.signIn(forum, { path: '/?post=one' });
  await reading(page, 'casino one');

  // The edit lands between the key and the request.
  await page.route('**/graphql', async (route) => {
    if (route.request().postData().includes('DecidePosts'))
      await forum.submit(post('one', 'casino one with a sting'));
    await route.continue();
  });
  const answer = page.waitForResponse((response) => response.request().postData()?.includes('DecidePosts'));
  await page.keyboard.press('a');

  expect(await (await answer).text()).toContain('TEXT_CHANGED');
  await see(decisionBar(page), 'This post was edited while you were reading');
  expect(await visibilities(forum, ['one'])).toEqual(['UNAPPROVED']);
});

browserTest('a request that fails keeps what was typed', async () => {
  const forum = await beadle.newForum(HOLDS_GAMBLING);
  await hold(forum, 'one', 'two');
  const page = await browser.signIn(forum, { path: '/?post=one' });
  const note = page.getByRole('textbox', { name: 'Note' });
  const reason = page.getByLabel('What the member is told');
  await reading(page, 'casino one');
  await page.route('**/graphql', (route) =>
    route.request().postData().includes('mutation') ? route.abort() : route.continue(),
  );

  await note.fill('Seen this before');
  await page.keyboard.press('Control+Enter');
  await see(page.getByRole('region', { name: 'Notes' }), 'Beadle did not answer');
  await page.getByRole('button', { name: 'Remove' }).click();
  await see(decisionBar(page), 'Beadle did not answer');
  await page.keyboard.press('j');
  await reading(page, 'casino two');
  await page.keyboard.press('k');
  await reading(page, 'casino one');
  expect(await note.inputValue()).toBe('Seen this before');

  await page.keyboard.press('w');
  await reason.fill('No adverts');
  await page.keyboard.press('Control+Enter');
  await see(page.getByRole('dialog'), 'Beadle did not answer');
  await page.unroute('**/graphql');
  await page.getByRole('button', { name: 'Warn and remove' }).click();

  await reading(page, 'casino two');
  expect(await forum.post('one', 'notes { text } author { warnings { reason } }')).toEqual({
    notes: [{ text: 'Seen this before' }],
    author: { warnings: [{ reason: 'No adverts' }] },
  });
});

browserTest('a decision that a limit tells to wait is sent again, and made once', async () => {
  const forum = await beadle.newForum(HOLDS_GAMBLING);
  await hold(forum, 'one');
  const page = await browser.signIn(forum, { path: '/?post=one' });
  await reading(page, 'casino one');
  const extensions = { code: 'UNAVAILABLE', limit: 'operationsInFlight', retryAfter: 1 };
  let tries = 0;
  await page.route('**/graphql', (route) =>
    route.request().postData().includes('DecidePosts') && ++tries === 1
      ? route.fulfill({ json: { errors: [{ message: 'Beadle is busy.', extensions }] } })
      : route.continue(),
  );

  await page.keyboard.press('a');

  await eventually(async () => expect(await visibilities(forum, ['one'])).toEqual(['VISIBLE']));
  expect(tries).toBe(2);
  expect(await page.getByText('Beadle is busy.').count()).toBe(0);
});
