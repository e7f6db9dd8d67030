import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, PHONE, see, useBrowser } from '../support/browser';
import { visibilities } from '../support/moderation';
import { button, choose, field, openTab, review, unfold } from '../support/rules-pages';
import { ALWAYS, HAS_LINK, LINK, post, times, when } from '../support/stories';

const beadle = useBeadle();
const browser = useBrowser();

const rowOf = (page, name) => page.getByRole('listitem', { name, exact: true });
const bannerOf = (page) => page.getByRole('region', { name: /^Tripped breaker/ });

const RUNAWAY = {
  post: [
    when(['text:length', '>', 0], ['softDelete'], { name: 'Runaway', breaker: { share: 0.5, minimum: 5 } }),
    when(HAS_LINK, ['softDelete'], { name: 'Links' }),
  ],
};

async function submitInTurn(forum, posts) {
  for (const each of posts) await forum.submit(each);
}

browserTest(
  'a runaway rule trips its breaker, and is undone, apart from what another rule removed',
  async () => {
    const forum = await beadle.newForum(RUNAWAY);
    const page = await browser.signIn(forum, { role: 'ADMIN', path: '/log' });
    const good = times(7, (index) => post(`good-${index}`, `Good morning, number ${index}`));
    const ids = ['spam', ...good.map(({ id }) => id)];
    await submitInTurn(forum, [post('spam', LINK), ...good]);
    const hidden = [...times(4, () => 'DELETED'), ...times(4, () => 'UNAPPROVED')];
    expect(await visibilities(forum, ids)).toEqual(hidden);

    const banner = bannerOf(page);
    await see(banner, 'It hit 100% of 5 events');
    await expectAccessible(page);
    await button(banner, 'Undo what it did…').click();
    const dialog = page.getByRole('dialog');
    await see(dialog, '7 actions will be lifted. 1 stays');
    await see(dialog.getByRole('list', { name: 'What stays, and why' }), LINK);
    await expectAccessible(page);
    expect(await visibilities(forum, ids)).toEqual(hidden);

    await forum.submit(post('after-the-preview', 'Good evening'));
    await button(dialog, 'Undo 7 actions').click();
    await see(dialog, '7 actions were lifted.');
    expect(await visibilities(forum, [...ids, 'after-the-preview'])).toEqual([
      'DELETED',
      ...times(7, () => 'VISIBLE'),
      'UNAPPROVED',
    ]);
    await button(dialog, 'Done').click();

    await banner.getByRole('link', { name: 'Review what it held' }).click();
    await see(page.getByRole('main'), 'Good evening');
    await banner.getByRole('link', { name: 'Edit it' }).click();
    await field(page, 'Value').fill('5000');
    await button(await review(page, 'Only very long posts'), 'Publish').click();
    await banner.waitFor({ state: 'detached' });
    await see(rowOf(page, 'Runaway'), '89% overturned');
  },
);

browserTest('an admin resets a breaker from a phone, and the conditional removes again', async () => {
  const forum = await beadle.newForum(RUNAWAY);
  await submitInTurn(
    forum,
    times(5, (index) => post(`p${index}`, 'Buy now')),
  );
  const page = await browser.signIn(forum, { role: 'ADMIN', path: '/rules', ...PHONE });
  await see(rowOf(page, 'Runaway'), 'Breaker tripped');
  await expectAccessible(page);
  await button(bannerOf(page), 'Reset…').click();
  await button(page, 'Let it act again').click();
  await see(rowOf(page, 'Runaway'), 'Breaker watching');
  expect(await forum.submit(post('next', 'Buy now'))).toMatchObject({ verdict: 'REMOVE' });
});

browserTest(
  'a moderator sees how each conditional does, shadow ones too, and undoes one action',
  async () => {
    const forum = await beadle.newForum({
      post: [
        when(HAS_LINK, ['unapprove', 'user:warn'], { name: 'Links' }),
        when(ALWAYS, ['softDelete'], { name: 'Everything', mode: 'shadow' }),
        when(['gone:score', '>', 1], ['report'], { mode: 'off' }),
      ],
    });
    const [first] = await forum.submitAll([
      ...times(4, (index) => post(`p${index}`, LINK)),
      post('plain', 'Hello'),
    ]);
    await forum.decide('p3', 'APPROVE');

    const page = await browser.signIn(forum, { path: '/rules' });
    await see(rowOf(page, 'Links'), '25% overturned');
    await see(rowOf(page, 'Everything'), '5 hits');
    await see(rowOf(page, 'post #3'), 'No hits');
    await see(rowOf(page, 'post #3'), 'There is no assessment "gone"');
    expect(await page.getByRole('link', { name: '4 hits' }).getAttribute('href')).toBe(
      '/log?conditional=Links',
    );
    await rowOf(page, 'Links').locator('.recharts-area').waitFor();
    await expectAccessible(page);

    await page.getByRole('link', { name: 'Links', exact: true }).click();
    await field(page, 'Period').selectOption('day');
    await page.getByRole('img', { name: 'The last 24 hours: 4 hits.' }).waitFor();
    await page.getByText('Show as a table').click();
    await page.getByRole('columnheader', { name: 'Overturned' }).waitFor();
    expect(await button(page, /Undo/).count()).toBe(0);
    await expectAccessible(page);

    await page.goto(`/log/${first.id}`);
    await button(page, 'Undo…').last().click();
    await button(page, 'Undo 1 action').click();
    await see(page.getByRole('dialog'), '1 action was lifted.');
    const { actions } = await forum.ask('query ($id: ID!) { inspection(id: $id) { actions { state } } }', {
      id: first.id,
    });
    expect(actions).toEqual([{ state: 'APPLIED' }, { state: 'UNDONE' }]);
  },
);

browserTest('markup and script in names, rules and posts are only ever text', async () => {
  const markup = '<img src=x onerror=alert(1)><script>alert(2)</script> &amp; ../?#%';
  const forum = await beadle.newForum({
    post: [
      when(['text:content', 'contains', markup], [{ action: 'prevent', with: { message: markup } }], {
        name: markup,
        description: markup,
      }),
    ],
  });
  await forum.submit(post('p1', markup));
  const page = await browser.signIn(forum, { role: 'ADMIN', name: '<b>admin</b>', path: '/rules' });
  async function expectOnlyText(scope) {
    await see(scope, markup);
    expect(await page.locator('body img[src=x], body script').count()).toBe(0);
  }

  await choose(page, `More for ${markup}`, 'Undo what it did…');
  await expectOnlyText(page.getByRole('list', { name: 'What will be lifted' }));
  await button(page, 'Cancel').click();
  await page.getByRole('link', { name: markup }).click();
  await expectOnlyText(page.getByRole('region', { name: 'What it does' }));

  await page.goto('/rules/edit');
  await field(page, 'Text of the post').fill(`Look: ${markup}`);
  await field(page, 'It is an edit').check();
  await button(page, 'Try it').click();
  await expectOnlyText(page.getByRole('region', { name: 'What the draft makes of it' }).locator('mark'));

  await field(await unfold(page, markup), 'Mode')
    .getByText('Off', { exact: true })
    .click();
  await openTab(page, 'Backtest');
  await button(page, 'Run the backtest').click();
  await expectOnlyText(page.getByRole('list', { name: 'Posts newly let through' }));
  await button(await review(page, markup), 'Publish').click();
  await page.getByRole('link', { name: 'History' }).click();
  await expectOnlyText(page.getByRole('region', { name: 'Version 2' }));
  await see(page, '<b>admin</b>');
});

browserTest('a long undo shows its progress, can be stopped, and the rest is undone later', async () => {
  const forum = await beadle.newForum({ post: [when(ALWAYS, ['unapprove'], { name: 'Everything' })] });
  await forum.submitAll(times(450, (index) => post(`p${index}`, 'Hello')));
  const page = await browser.signIn(forum, {
    role: 'ADMIN',
    path: '/rules/conditional?conditional=Everything',
  });
  await button(page, 'Undo what it did…').click();
  const dialog = page.getByRole('dialog');
  await field(dialog, 'Period').selectOption('own');
  await field(dialog, 'From').fill('2020-01-01T00:00');
  await field(dialog, 'Until').fill('2020-01-02T00:00');
  await see(dialog, 'There is nothing to undo.');
  await field(dialog, 'Until').fill('');
  await see(dialog, '450 actions will be lifted.');

  const hits = await beadle.lock('beadle_inspection.hit');
  try {
    await button(dialog, 'Undo 450 actions').click();
    await see(dialog, 'Undoing: 0 of 450 inspections');
    await button(dialog, 'Stop').click();
    await hits.untilACancellationWaits();
  } finally {
    await hits.release();
  }
  await see(dialog, /It stopped after [24]00 of 450 inspections/);
  await button(dialog, 'Done').click();
  await button(page, 'Undo what it did…').click();
  await button(dialog, /^Undo 2?50 actions/).click();
  await see(page, '100% overturned');
});
