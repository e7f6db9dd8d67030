import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, PHONE, press, see, useBrowser } from '../support/browser';
import { closeStandIns, connect, ON_LOOPBACK, openAiFault } from '../support/providers';
import { acknowledge, openFeed, take } from '../support/endpoints';
import { hold, HOLDS_GAMBLING, logAs, part, queueRows, reading, report } from '../support/reviewing';
import { ALWAYS, post, when } from '../support/stories';

const beadle = useBeadle(ON_LOOPBACK);
const browser = useBrowser();
afterEach(closeStandIns);

const markup = (field) => `<img src=x onerror=alert(1) class=planted><script>alert(2)</script>${field}`;
/** Markup, then a character that reverses what follows, then one unbroken word. */
const hostile = (field) => `${markup(field)}\u202e${'W'.repeat(90)}`;

/** Anything that the page would have to be scrolled sideways to see. */
const STICKING_OUT = `[document.documentElement, ...document.querySelectorAll('main, main *')]
  .filter((each) => each.scrollWidth > each.clientWidth + 1 && (each.matches('html, [aria-label="Open post"]') || getComputedStyle(each).overflowX === 'auto'))
  .map((each) => each.outerHTML.slice(0, 120))`;

async function expectHarmless(page, ...fields) {
  const desktop = page.viewportSize();
  for (const field of fields) await see(page, markup(field));
  await page.getByRole('status', { name: 'Loading' }).first().waitFor({ state: 'detached' });
  expect(await page.locator('.planted, main script, main img, a[href^="javascript"]').count()).toBe(0);
  expect((await page.locator('body').textContent()) + (await page.title())).not.toContain('\u202e');
  await expectAccessible(page);
  for (const size of [PHONE.viewport, desktop]) {
    await page.setViewportSize(size);
    expect(await page.evaluate(STICKING_OUT)).toEqual([]);
  }
}

async function forumWithHostileText() {
  const actions = [
    'unapprove',
    { action: 'user:warn', with: { reason: hostile('warning') } },
    { action: 'user:flag', with: { reason: hostile('flag') } },
  ];
  const forum = await beadle.newForum({ post: [when(ALWAYS, actions, { name: markup('conditional') })] });
  const id = markup('id/%2F?#');
  const author = {
    id: markup('member'),
    name: hostile('name'),
    bio: hostile('bio'),
    website: 'javascript:alert(3)',
    groups: [hostile('group')],
  };
  const input = {
    id,
    author,
    title: hostile('title'),
    boardId: hostile('board'),
    threadId: hostile('thread'),
    startsThread: true,
    format: 'HTML',
    attachments: [{ name: hostile('file'), type: markup('type') }],
  };
  await forum.submit({ ...input, content: hostile('draft') });
  await forum.submit({ ...input, content: `${hostile('content')}\nمرحبا بالجميع\n${'x'.repeat(100_000)}` });
  await report(forum, id, hostile('report'), markup('reporter'));
  await forum.ask(
    `mutation ($id: ID!, $member: ID!, $appeal: String, $note: String!) {
      appealPost(id: $id, reason: $appeal) { inspection { id } }
      addPostNote(id: $id, text: $note) { id }
      addUserNote(id: $member, text: $note) { id }
    }`,
    { id, member: author.id, appeal: hostile('appeal'), note: hostile('note') },
  );
  return forum;
}

browserTest(
  'on every page, forum text is only text, keeps within the screen, and leaves the page accessible',
  async () => {
    const page = await browser.signIn(await forumWithHostileText(), { role: 'ADMIN' });
    const follow = (name) => page.getByRole('link', { name }).first().click();

    await expectHarmless(page, 'name', 'title');
    await queueRows(page).getByRole('button').click();
    await expectHarmless(
      page,
      'content',
      'board',
      'file',
      'report',
      'reporter',
      'appeal',
      'note',
      'conditional',
      'warning',
    );
    await follow('Post’s page');
    await page.getByRole('heading', { level: 1, name: markup('id/%2F?#') }).waitFor();
    await expectHarmless(page, 'content', 'note');
    await follow('Open the inspection');
    await page.getByRole('heading', { name: 'Conditionals' }).waitFor();
    await expectHarmless(page, 'content', 'conditional', 'warning');
    await follow(markup('name'));
    await expectHarmless(page, 'bio', 'group', 'warning', 'flag', 'note');
    await follow(/^Log$/);
    await page.getByRole('heading', { level: 1, name: 'Log' }).waitFor();
    await expectHarmless(page, 'title');
    await follow(/^Audit$/);
    await page.getByRole('heading', { name: 'Audit log' }).waitFor();
    await expectHarmless(page, 'conditional', 'member', 'board');
  },
);

browserTest("weighed words, sources and providers' errors are only text too", async () => {
  const rules = [
    {
      all: [
        ['local:spam', '>=', 0],
        ['openAi:harassment', '>=', 0.5],
      ],
    },
  ];
  const forum = await beadle.newForum({ post: [{ rules, actions: ['unapprove'] }] });
  const openAi = await connect(forum, 'OPEN_AI');
  const results = [{ flagged: true, categories: { harassment: true }, category_scores: { harassment: 0.9 } }];
  openAi.trouble = { status: 200, body: JSON.stringify({ model: hostile('model'), results }) };
  const inspection = await forum.submit(post('1', 'A fine loaf.'));
  const weighed = (text, weight) => ({ field: 'content', start: 2, end: 6, text, weight });
  await logAs(beadle, inspection, {
    spam: { matches: [weighed(hostile('up'), 1), weighed(hostile('down'), -1)] },
  });
  openAi.trouble = openAiFault(500, hostile('error'));
  await forum.submit(post('2', 'Another loaf.'));

  const page = await browser.signIn(forum, { role: 'ADMIN', path: `/log/${inspection.id}` });
  for (const name of ['local', 'openAi'])
    await part(page, 'Assessments').getByText(name, { exact: true }).click();
  for (const name of ['Conditionals', 'Scores', 'Assessments']) await see(part(page, name), markup('down'));
  await expectHarmless(page, 'up', 'down', 'model');

  await page.goto('/admin/providers');
  const row = page.getByRole('listitem', { name: 'OpenAI' });
  await see(row.getByRole('note'), markup('error'));
  openAi.trouble = openAiFault(500, hostile('test'));
  await press(row, 'Test the connection');
  await expectHarmless(page, 'test');
});

browserTest('a post has a page whatever its id', async () => {
  const forum = await beadle.newForum(HOLDS_GAMBLING);
  const ids = ['..', '50%25 a/b'];
  await hold(forum, ...ids);
  const page = await browser.signIn(forum);

  for (const id of ids) {
    await page.getByRole('link', { name: /^Queue/ }).click();
    await queueRows(page).filter({ hasText: id }).getByRole('button').click();
    await page.getByRole('link', { name: 'Post’s page' }).click();
    await page.reload();
    await reading(page, `casino ${id}`);
    expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe(`Post ${id}`);
  }
});

browserTest('what a forum says of itself and of a delivery stays text', async () => {
  const warn = { action: 'user:warn', with: { reason: hostile('warning') } };
  const forum = await beadle.newForum({
    post: [when(ALWAYS, ['unapprove', warn], { name: markup('conditional') })],
  });
  await openFeed(forum, { software: hostile('software') });
  const author = { id: markup('member'), name: hostile('name') };
  await forum.submit(post(markup('id/%2F?#'), hostile('content'), { author }));
  await acknowledge(forum, await take(forum), 'REJECTED', hostile('rejection'));
  const page = await browser.signIn(forum, { role: 'ADMIN', path: '/admin/endpoints' });
  await expectHarmless(page, 'software');

  await page.getByRole('link', { name: 'Deliveries' }).click();
  await expectHarmless(page, 'id/%2F?#', 'name', 'content', 'conditional', 'warning', 'rejection');
  await page.getByRole('link', { name: markup('id/%2F?#') }).click();
  await see(part(page, 'Not delivered'), markup('rejection'));
  await expectHarmless(page, 'content');
});
