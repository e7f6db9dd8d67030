import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, see, useBrowser } from '../support/browser';
import {
  button,
  downloadDraft,
  field,
  inForce,
  openTab,
  publish,
  review,
  unfold,
} from '../support/rules-pages';
import { LINK, post, times } from '../support/stories';
import { PASSWORD } from '../support/visitor';

const beadle = useBeadle();
const browser = useBrowser();

const RULES = `{
  "$settings": { "lists": { "gambling": { "words": ["casino"] } } },
  "post": [
    {
      "name": "Gambling",
      "rules": [{ "all": [["words:gambling", ">=", 1]] }],
      "actions": ["unapprove"]
    },
    {
      "name": "Regulars",
      "rules": [{ "all": [["user:daysRegistered", ">", 9000]] }],
      "actions": ["report"]
    }
  ]
}
`;

const editing = (forum, name = 'first-admin') =>
  browser.signIn(forum, { role: 'ADMIN', name, path: '/rules/edit' });

async function setLimit(page, conditional, value) {
  await field(await unfold(page, conditional), 'Value').fill(value);
}

browserTest('an admin edits with completion, fixes an error in place, backtests and publishes', async () => {
  const forum = await beadle.newForum(RULES);
  await forum.submitAll([
    post('plain', 'Good morning'),
    post('film', 'Casino is a fine film'),
    post('spam', LINK),
  ]);
  await forum.decide('film', 'APPROVE');
  await forum.decide('spam', 'DELETE');
  const page = await editing(forum);

  await openTab(page, 'JSON');
  await page.getByText('"words:gambling"').dblclick({ position: { x: 20, y: 5 } });
  await page.keyboard.type('links:co');
  await page.getByRole('option', { name: /^links:count ?number/ }).click();
  await page.getByText('">="').click({ position: { x: 1, y: 5 } });
  await page.keyboard.press('ArrowRight');
  await page.keyboard.type('>');
  await page.keyboard.press('Escape');
  await see(page, '1 error to fix before publishing.');
  expect(await page.locator('.cm-lintRange-error').textContent()).toBe('">>="');
  await expectAccessible(page);
  await button(page, 'Line 6').click();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Control+Space');
  await page.getByRole('option', { name: /is at least/ }).click();
  await see(page, 'No problems found.');

  await openTab(page, 'Backtest');
  await button(page, 'Run the backtest').click();
  const result = page.getByRole('region', { name: 'Result of the backtest' });
  await see(result.getByRole('list', { name: 'Posts newly caught' }), LINK);
  await button(result, '1 newly let through').click();
  await see(result.getByRole('list', { name: 'Posts newly let through' }), 'Casino is a fine film');
  expect(
    await result
      .getByRole('row', { name: /Catches what they removed/ })
      .getByRole('cell')
      .allTextContents(),
  ).toEqual([expect.any(String), '0 of 1', '1 of 1']);
  await see(result, 'User’s days registered, 3 times.');
  await expectAccessible(page);
  expect(await forum.post('plain', 'inspections { nodes { id } }')).toMatchObject({
    inspections: { nodes: { length: 1 } },
  });

  await openTab(page, 'Conditionals');
  await setLimit(page, 'Regulars', '8000');
  await see(result, 'The draft has changed since this backtest.');
  await button(page, 'Take back the last change').click();
  const dialog = await review(page, 'Links, not words');
  await see(dialog, 'If link count is at least 1, then hold the post.');
  expect(await dialog.locator('ins').textContent()).toContain('links:count');
  await see(dialog, 'In a backtest of 3 events, 1 newly caught and 1 newly let through.');
  await expectAccessible(page);
  await button(dialog, 'Publish').click();
  await see(page, 'Version 2 is in force · first-admin');

  expect(await inForce(forum)).toMatchObject({
    source: RULES.replace('words:gambling', 'links:count'),
    comment: 'Links, not words',
  });
  expect(await forum.submit(post('next', LINK))).toMatchObject({ verdict: 'HOLD' });
});

browserTest('a backtest shows its progress after a reload, and can be cancelled', async () => {
  const forum = await beadle.newForum(RULES);
  await forum.submitAll(times(450, (index) => post(`p${index}`, 'casino')));
  const page = await editing(forum);
  await setLimit(page, 'Gambling', '2');
  const findings = await beadle.lock('beadle_inspection.backtest_finding');
  try {
    await openTab(page, 'Backtest');
    await button(page, 'Run the backtest').click();
    await see(page, 'Backtesting: 0 of 450 inspections');
    await page.reload();
    await button(page, 'Cancel').click();
    await findings.untilACancellationWaits();
  } finally {
    await findings.release();
  }
  await see(page, /It stopped after [1-4]00 of 450 inspections/);
});

browserTest(
  'a draft outlasts a reload, a failed request and signing in again, and is nobody else’s',
  async () => {
    const forum = await beadle.newForum(RULES);
    const page = await editing(forum);
    await setLimit(page, 'Gambling', '2');
    const dialog = await review(page, 'Fewer holds');
    await page.route('**/graphql', (route) => route.abort());
    await button(dialog, 'Publish').click();
    await see(dialog, 'Beadle did not answer.');
    await page.unrouteAll();

    const cookies = await (await editing(forum, 'second-admin')).context().cookies();
    await page.context().addCookies(cookies);
    await page.reload();
    expect(await downloadDraft(page)).toBe(RULES);

    await page.context().clearCookies();
    await page.goto('/rules');
    await page.getByLabel('Email address').fill(page.api.email);
    await field(page, 'Password').fill(PASSWORD);
    await page.keyboard.press('Enter');
    await page.getByRole('link', { name: 'Continue your draft' }).click();
    await button(page, 'Review and publish').click();
    await button(page, 'Publish').click();
    await see(page, 'Version 2 is in force ·');
    expect(await inForce(forum)).toMatchObject({
      source: RULES.replace('">=", 1', '">=", 2'),
      comment: 'Fewer holds',
    });
  },
);

describe('when another admin has published meanwhile', () => {
  /** The second admin is about to publish, when the first does. */
  async function collide(conditional, value) {
    const forum = await beadle.newForum(RULES);
    const [first, second] = [await editing(forum), await editing(forum, 'second-admin')];
    await setLimit(first, 'Gambling', '2');
    await setLimit(second, conditional, value);
    const dialog = await review(second, 'Mine');
    await second.route('**/graphql', async (route) => {
      const isPublishing = route.request().postData().includes('publishRuleset');
      if (isPublishing && (await inForce(forum)).version === 1) await publish(first, 'Fewer holds', 2);
      await route.continue();
    });
    await button(dialog, 'Publish').click();
    await see(dialog, /Version 2 · first-admin, .* · “Fewer holds”/);
    expect((await inForce(forum)).version).toBe(2);

    async function published() {
      await button(dialog, 'Publish').click();
      await see(second, 'Version 3 is in force ·');
      return (await inForce(forum)).source;
    }
    return { page: second, dialog, published };
  }

  browserTest('changes to different lines are merged', async () => {
    const { dialog, published } = await collide('Regulars', '5');
    await button(dialog, 'Merge into my draft').click();
    expect(await published()).toBe(RULES.replace('">=", 1', '">=", 2').replace('9000', '5'));
  });

  browserTest('a line that both changed must be chosen', async () => {
    const { page, dialog, published } = await collide('Gambling', '7');
    await see(dialog, 'Overlap 1 of 1');
    expect(await button(dialog, 'Merge into my draft').isDisabled()).toBe(true);
    await expectAccessible(page);
    await field(dialog, 'Keep mine').check();
    await button(dialog, 'Merge into my draft').click();
    expect(await published()).toBe(RULES.replace('">=", 1', '">=", 7'));
  });

  browserTest('theirs can be replaced, knowingly', async () => {
    const { dialog, published } = await collide('Regulars', '5');
    await field(dialog, 'Replace their version with mine').check();
    await button(dialog, 'Drop their changes').click();
    await see(dialog, 'Before: If “gambling” word count is at least 2');
    expect(await published()).toBe(RULES.replace('9000', '5'));
  });
});

browserTest('an admin rolls back from the history, which a moderator can only read', async () => {
  const forum = await beadle.newForum(RULES);
  await forum.publish(RULES.replace('"casino"', '"casino", "the"'));

  const reader = await browser.signIn(forum, { path: '/rules/edit' });
  await reader.getByRole('link', { name: 'History' }).click();
  await see(reader, 'List “gambling”, words: 1 added');
  await reader
    .getByRole('navigation', { name: 'Versions' })
    .getByRole('link', { name: /^Version 1/ })
    .click();
  await reader.getByRole('heading', { name: 'Version 1' }).waitFor();
  expect(await reader.getByText(/Roll back|Edit the rules/).count()).toBe(0);

  const page = await browser.signIn(forum, { role: 'ADMIN', path: '/rules/history?version=1' });
  await see(page, 'Regulars');
  await expectAccessible(page);
  await button(page, 'Roll back to this version').click();
  await see(page.getByRole('dialog'), 'List “gambling”, words: 1 removed');
  await field(page, 'Why').fill('It held everything');
  await forum.publish(RULES.replace('"casino"', '"casino", "the", "and"'));
  await button(page, 'Roll back').click();
  await see(page.getByRole('dialog'), 'words: 2 removed');
  await page.getByRole('dialog').getByRole('alert').waitFor();
  expect((await inForce(forum)).version).toBe(3);
  await button(page, 'Roll back').click();
  await see(page, 'rolling back to version 1 · “It held everything”');
  expect(await inForce(forum)).toMatchObject({ version: 4, source: RULES });
});
