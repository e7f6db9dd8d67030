import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, press, see, useBrowser } from '../support/browser';
import { acknowledge, deliveriesOf, dismiss, drain, openFeed, take, untilStates } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { review, undo } from '../support/moderation';
import { part, reading } from '../support/reviewing';
import { onWord, post, times } from '../support/stories';

const beadle = useBeadle();
const browser = useBrowser();

const BAN = { action: 'user:ban', with: { expires: '7d', reason: 'Pills' } };
const RULESET = { post: [onWord('casino', ['unapprove'], { breaker: false }), onWord('pills', [BAN])] };

async function forumWithFeed() {
  const forum = await beadle.newForum(RULESET);
  await openFeed(forum);
  return forum;
}

const reject = async (forum, reason) => acknowledge(forum, await take(forum), 'REJECTED', reason);

/** Posts that Beadle has held, and that the forum would not. */
async function rejectHolding(forum, ids, more = {}) {
  await forum.submitAll(ids.map((id) => post(id, `casino ${id}`, more)));
  for (let left = ids.length; left > 0;) left -= await reject(forum, 'The thread is archived.');
}

const open = (forum, options = {}) => browser.signIn(forum, { name: 'Mo', path: '/deliveries', ...options });
const rowsOf = (page, list) => page.getByRole('list', { name: list, exact: true }).getByRole('listitem');
const rowOf = (page, text) => page.getByRole('main').getByRole('listitem').filter({ hasText: text });
const sign = (page, name) => page.getByRole('navigation', { name: 'Sections' }).getByRole('img', { name });

browserTest('failed deliveries come first, and each says what, why and how far it has come', async () => {
  const forum = await forumWithFeed();
  const { id } = await forum.submit(post('1', 'pills', { author: { id: '7', name: 'Ann' } }));
  await reject(forum, 'Administrators cannot be banned.');
  await forum.submit(post('2', 'a casino night'));
  await acknowledge(forum, await take(forum), 'RETRY', 'The database is busy.');
  await beadle.sql(
    "UPDATE beadle_delivery.delivery SET due_at = now() + interval '5 hours' WHERE note = 'The database is busy.'",
  );
  const page = await open(forum, { path: '/' });

  await sign(page, '1 failed').waitFor();
  await page.keyboard.type('ge');
  const [failed, pending] = [rowsOf(page, 'Failed'), rowsOf(page, 'Pending')];
  for (const text of [
    'Ban Ann',
    'Administrators cannot be banned.',
    'Asked for by “pills”',
    'Reason: "Pills"',
    /Until \d/,
    'To the forum',
    '1 attempt',
  ])
    await see(failed, text);
  for (const text of ['Hold post 2', 'a casino night', 'The database is busy.', 'Next attempt in 5 hr'])
    await see(pending, text);
  expect(await page.getByRole('heading', { level: 2 }).allInnerTexts()).toEqual(['Failed', 'Pending']);
  const paths = [];
  for (const link of [...(await failed.getByRole('link').all()), pending.getByRole('link').first()])
    paths.push(await link.getAttribute('href'));
  expect(paths).toEqual(['/members/7', `/log/${id}`, '/posts/2']);
  await expectAccessible(page);
});

browserTest(
  'the page keeps itself current, and what has arrived is behind a filter in the address',
  async () => {
    const forum = await forumWithFeed();
    const page = await open(forum);
    await see(page, 'Nothing is pending or has failed');

    const { id } = await forum.submit(post('1', 'casino'));
    await see(rowsOf(page, 'Pending'), 'Not tried yet');
    await undo(forum, { inspectionId: id });
    await drain(forum);
    await page.getByRole('link', { name: 'See what was delivered' }).click();
    await page.reload();
    await see(rowOf(page, 'Approve post 1'), 'Follows an undo by');
    await see(rowOf(page, 'Hold post 1'), 'Delivered');

    await page.goto('/deliveries?state=all&endpoint=chat');
    await press(page, 'Clear the filters');
    await see(page, 'Nothing is pending or has failed');
  },
);

browserTest('a moderator resends one delivery and dismisses another by the keyboard', async () => {
  const forum = await forumWithFeed();
  await rejectHolding(forum, ['1']);
  await rejectHolding(forum, ['2']);
  const page = await open(forum);
  await see(page, 'Hold post 1');

  await page.keyboard.type('jjr');
  await see(rowsOf(page, 'Pending'), 'Hold post 1');
  await rowsOf(page, 'Failed').nth(1).waitFor({ state: 'detached' });
  await page.keyboard.type('jd');
  await see(page.getByRole('dialog'), 'Hold post 2');
  await expectAccessible(page);
  await page.keyboard.press('Enter');

  await untilStates(forum, ['PENDING', 'DISMISSED']);
  await sign(page, 'failed').waitFor({ state: 'detached' });
  await page.goto('/audit');
  await page.getByLabel('What was done').selectOption('Resent and dismissed deliveries');
  await eventually(async () =>
    expect(await rowsOf(page, 'Entries').allInnerTexts()).toEqual([
      expect.stringContaining('Mo · Dismissed the delivery'),
      expect.stringContaining('Mo · Resent the delivery'),
    ]),
  );
});

browserTest(
  'resending all that are shown leaves out later ones, and gives the reason for each refusal',
  async () => {
    const forum = await forumWithFeed();
    await rejectHolding(forum, ['1', '2', '3']);
    const page = await open(forum);

    await press(page, 'Resend these 3');
    await review(forum, '2', 'REMOVE');
    await drain(forum);
    await rejectHolding(forum, ['4']);
    await press(page.getByRole('dialog'), 'Resend');

    const refusals = page.getByRole('dialog', { name: '1 delivery could not be resent' });
    await see(
      refusals.getByRole('listitem').filter({ hasText: 'Hold post 2' }),
      'It would go against the later',
    );
    await see(refusals, 'Resent the other 2 deliveries.');
    await expectAccessible(page);
    expect((await take(forum)).map(({ targetId }) => targetId).sort()).toEqual(['1', '3']);
  },
);

browserTest('more deliveries than one request takes can be dismissed at once', async () => {
  const forum = await forumWithFeed();
  await rejectHolding(forum, times(201, String));
  const page = await open(forum);

  for (const shown of [50, 100, 150, 200]) {
    await see(page, `Dismiss these ${shown}`);
    await page.getByText('Show more').click();
  }
  await page.getByText('Dismiss these 201').click();
  await press(page.getByRole('dialog'), 'Dismiss');

  await see(page, 'Dismissed 201 deliveries.');
  expect(await deliveriesOf(forum, { states: ['FAILED'] })).toEqual([]);
});

browserTest('a forum with no endpoint is told so, and only an admin is led to set one up', async () => {
  const forum = await beadle.newForum();
  const [moderator, admin] = [await open(forum), await open(forum, { role: 'ADMIN' })];

  await see(moderator, 'This forum has no endpoint yet');
  await see(moderator, 'Ask an admin to connect it.');
  await admin.getByRole('link', { name: 'Connect the forum' }).click();
  await see(admin, 'The MyBB plugin opens a feed by itself');
});

browserTest('deliveries that have waited long are pointed out, also in the navigation', async () => {
  const forum = await forumWithFeed();
  await forum.submit(post('1', 'casino'));
  const page = await open(forum);
  await see(page, 'Hold post 1');
  expect(await sign(page, 'Some are late').count()).toBe(0);

  const [{ id }] = await deliveriesOf(forum);
  await beadle.sql(
    "UPDATE beadle_delivery.delivery SET created_at = now() - interval '3 hours' WHERE id = $1",
    [id],
  );
  await see(page.getByRole('note'), /Deliveries are late.*3 hr ago/);
  await sign(page, 'Some are late').waitFor();
  await expectAccessible(page);
});

browserTest('a list that cannot be loaded says so, and one that cannot be refreshed stays', async () => {
  const forum = await forumWithFeed();
  await rejectHolding(forum, ['1']);
  const page = await open(forum, { path: '/' });
  let down = true;
  await page.route('**/graphql', (route) =>
    down && route.request().postData().includes('query Deliveries(') ? route.abort() : route.continue(),
  );

  await page.keyboard.type('ge');
  await see(page, 'This could not be loaded');
  down = false;
  await see(page, 'Hold post 1');
  down = true;
  await see(page, 'This may be out of date.');
  expect(await rowsOf(page, 'Failed').count()).toBe(1);
});

browserTest('a moderator of some boards sees and counts only their deliveries', async () => {
  const forum = await forumWithFeed();
  await rejectHolding(forum, ['1'], { boardId: 'roses' });
  await rejectHolding(forum, ['2', '3'], { boardId: 'sheds' });
  const page = await open(forum, { boardIds: ['roses'] });

  await sign(page, '1 failed').waitFor();
  await see(page, 'casino 1');
  expect(await rowsOf(page, 'Failed').count()).toBe(1);
  await press(rowOf(page, 'Hold post 1'), 'Dismiss');
  await press(page.getByRole('dialog'), 'Dismiss');
  await see(page, 'Nothing is pending or has failed in your boards');
});

browserTest(
  'a moderator who approved a post sees on it that the forum rejected that, and resends it',
  async () => {
    const forum = await forumWithFeed();
    await forum.submit(post('1', 'casino'));
    await drain(forum);
    const page = await open(forum, { path: '/posts/1' });
    const section = part(page, 'Not delivered');
    await reading(page, 'casino');
    expect(await section.count()).toBe(0);

    await press(page, 'Approve');
    await see(section, 'Decided by Mo');
    await reject(forum, 'Its thread has been deleted.');
    await see(section, 'Its thread has been deleted.');
    await expectAccessible(page);

    await press(section, 'Resend');
    await see(section, 'Not tried yet');
    await drain(forum);
    await section.waitFor({ state: 'detached' });
  },
);

browserTest('a member shows what has not arrived, and an inspection also what has', async () => {
  const forum = await forumWithFeed();
  const { id } = await forum.submit(post('1', 'casino pills', { author: { id: '7', name: 'Ann' } }));
  const taken = await take(forum);
  const [holds, bans] = ['post.unapprove', 'user.ban'].map((type) =>
    taken.filter((each) => each.type === type),
  );
  await acknowledge(forum, holds);
  await acknowledge(forum, bans, 'REJECTED', 'Administrators cannot be banned.');
  const page = await open(forum, { path: '/members/7' });

  await see(part(page, 'Not delivered'), 'Administrators cannot be banned.');
  await part(page, 'Not delivered').getByRole('link', { name: 'Inspection' }).click();
  await page.waitForURL(`/log/${id}`);
  await see(rowOf(page, 'Hold post 1'), /^Delivered$/);
  await see(rowOf(page, 'Ban Ann'), /^Failed$/);
  await expectAccessible(page);

  await press(rowOf(page, 'Ban Ann'), 'Dismiss');
  await dismiss(forum, [bans[0].id]);
  await press(page.getByRole('dialog'), 'Dismiss');
  await see(page.getByRole('dialog'), 'It is dismissed already.');
});

browserTest("a thread's delivery leads to the post that it came of", async () => {
  const forum = await beadle.newForum({ post: [onWord('flame', ['thread:lock'])] });
  await openFeed(forum);
  await forum.submit(post('1', 'flame', { threadId: '55' }));
  const page = await open(forum);

  await rowOf(page, 'Lock thread 55').getByRole('link', { name: 'thread 55' }).click();
  await reading(page, 'flame');
});
