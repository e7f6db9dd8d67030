import { parse } from 'jsonc-parser';
import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, see, useBrowser } from '../support/browser';
import { closeStandIns, connect, ON_LOOPBACK } from '../support/providers';
import { part } from '../support/reviewing';
import { button, downloadDraft, field, group, openTab, pick, review } from '../support/rules-pages';
import { when } from '../support/stories';

const beadle = useBeadle(ON_LOOPBACK);
const browser = useBrowser();
afterEach(closeStandIns);

const editing = (forum) => browser.signIn(forum, { role: 'ADMIN', path: '/rules/edit' });

async function tryPost(page, text) {
  await field(page, 'Text of the post').fill(text);
  await button(page, 'Try it').click();
  return part(page, 'What the draft makes of it');
}

browserTest(
  'a score, a wave or a listing is found by its words, and starts with a sensible rule',
  async () => {
    const page = await editing(await beadle.newForum({}));
    await button(page, 'Add a conditional').first().click();
    const rules = {
      'spam score': ['local:spam', '>=', 0.8],
      'copies of': ['waves:duplicates(1h)', '>=', 1],
      'perspective severe': ['perspective:SEVERE_TOXICITY', '>=', 0.8],
      'openai self harm': ['openAi:selfHarm', '>=', 0.8],
      'akismet spam': ['akismet:spam', '=', true],
      'last ip confidence': ['stopForumSpam:lastIpConfidence', '>=', 80],
    };
    for (const [index, words] of Object.keys(rules).entries()) {
      if (index > 0) await button(page, 'Add a rule').click();
      await pick(page, field(group(page, `rule ${index + 1}`), 'Attribute'), words);
    }

    await see(group(page, 'rule 2'), 'In the last');
    await see(group(page, 'rule 6'), 'From 0 to 100');
    await see(group(page, 'rule 5'), 'Akismet is off');
    await expectAccessible(page);
    expect(parse(await downloadDraft(page)).post[0].rules).toEqual([{ all: Object.values(rules) }]);
  },
);

browserTest("one setting moves Perspective's scores to another source, which a trial names", async () => {
  const forum = await beadle.newForum({ post: [when(['perspective:TOXICITY', '>=', 0], ['report'])] });
  const openAi = await connect(forum, 'OPEN_AI');
  const page = await editing(forum);
  const outcome = await tryPost(page, 'Shut up, you stupid idiot.');
  await see(outcome, 'Source: Local toxicity model');
  await see(outcome, 'Raised by');

  await openTab(page, 'Lists and settings');
  expect(await page.getByRole('radio', { name: 'The local models' }).isChecked()).toBe(true);
  await page.getByRole('radio', { name: 'An OpenAI-compatible endpoint' }).check();
  await expectAccessible(page);
  await button(page, 'Try it').click();
  await see(outcome, `Source: ${openAi.host}, in place of`);

  expect(parse(await downloadDraft(page)).$settings).toEqual({ perspectiveSource: 'openAi' });
  await see(
    await review(page, 'Before Perspective closes'),
    'Source of Perspective’s scores: from the local models to an OpenAI-compatible endpoint',
  );
});

browserTest('a tried post can have the IP address that Akismet needs', async () => {
  const forum = await beadle.newForum({ post: [when(['akismet:spam', '=', false], ['report'])] });
  const akismet = await connect(forum, 'AKISMET');
  const page = await editing(forum);
  const outcome = await tryPost(page, 'A fine loaf.');
  await see(outcome, 'Akismet needs an IP address');

  await page.getByText('Its author').click();
  await field(page, 'IP address').fill('203.0.113.5');
  await button(page, 'Try it').click();
  await see(outcome, 'Report the post.');
  await expectAccessible(page);
  expect(akismet.requests.map(({ body }) => body.user_ip)).toEqual(['203.0.113.5']);
});
