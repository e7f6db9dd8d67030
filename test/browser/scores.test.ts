import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, press, see, useBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { review, visibilities } from '../support/moderation';
import { closeStandIns, connect, ON_LOOPBACK } from '../support/providers';
import { decisionBar, logAs, part, queueRows, reading, scoreRow } from '../support/reviewing';
import { scoreOf } from '../support/scores';
import { ALWAYS, post, when } from '../support/stories';

const beadle = useBeadle(ON_LOOPBACK);
const browser = useBrowser();
afterEach(closeStandIns);

const SPAM = 'Check out my channel and subscribe to win free money! Click here http://prizes.example/win';
const PLAIN = 'I think the dough needs another hour before it goes in the oven.';

/** Holds every post, having read its spam score. */
const HOLDS_ALL = { post: [when(['local:spam', '>=', 0], ['unapprove'], { name: 'Any score' })] };

const expectCorrection = (forum, { id }, attribute, value) =>
  eventually(async () => expect((await scoreOf(forum, id, attribute)).correction?.value).toBe(value));

const figureIn = async (row, label) =>
  Number(new RegExp(`${label}\\s+([\\d.]+)`).exec(await row.innerText())[1]);

const wordsIn = (scope, name) => scope.getByRole('group', { name }).locator('bdi').allInnerTexts();

async function openInQueue(...texts) {
  const forum = await beadle.newForum(HOLDS_ALL);
  const inspections = [];
  for (const [index, text] of texts.entries())
    inspections.push(await forum.submit(post(`${index + 1}`, text)));
  const page = await browser.signIn(forum, { name: 'night-owl' });
  const asked = [];
  page.on('request', (request) => {
    if (request.postData()?.includes('scores')) asked.push(request.postDataJSON().variables.id);
  });
  await queueRows(page).filter({ hasText: texts[0] }).getByRole('button').click();
  await reading(page, texts[0]);
  await scoreRow(page, 'Spam').waitFor();
  return { forum, page, inspection: inspections[0], asked };
}

browserTest('a moderator corrects a score, sees the model learn, and takes it back', async () => {
  const { forum, page, inspection, asked } = await openInQueue(SPAM, PLAIN);
  const spam = scoreRow(page, 'Spam');
  const saw = await figureIn(spam, 'Rules saw');
  expect(saw).toBeGreaterThanOrEqual(0.5);
  await see(spam, 'Raised by');
  for (const word of await wordsIn(spam, 'Raised by')) expect(SPAM).toContain(word);
  expect(await scoreRow(page, 'Toxicity').innerText()).toMatch(/^Toxicity\s+\d/);
  await see(part(page, 'Scores'), 'A correction teaches this forum’s model. It does nothing to the post.');

  await press(spam, 'It is not');
  await see(spam, 'night-owl said that it is not, just now.');
  await see(spam, 'adaptation 1');
  const { logged, current } = await scoreOf(forum, inspection.id, 'local:spam');
  expect(current.value).toBeLessThanOrEqual(logged.value);
  expect(Math.abs(current.value - (await figureIn(spam, 'Now')))).toBeLessThan(0.01);
  expect(await figureIn(spam, 'Rules saw')).toBe(saw);
  expect(await spam.getByRole('button', { pressed: true }).innerText()).toBe('It is not');
  expect(await visibilities(forum, ['1'])).toEqual(['UNAPPROVED']);
  await expectAccessible(page);

  await press(spam, 'Take it back');
  await eventually(async () => expect(await spam.innerText()).not.toMatch(/said|Now|Learning/));
  await expectCorrection(forum, inspection, 'local:spam', undefined);
  expect(new Set(asked)).toEqual(new Set([inspection.id]));

  // The clicks have left the deciding keys working.
  await page.keyboard.press('r');
  await eventually(async () => expect(await visibilities(forum, ['1'])).toEqual(['DELETED']));

  await page.goto('/audit');
  await page.getByLabel('What was done').selectOption('Corrections and resets of models');
  await eventually(async () =>
    expect(await page.getByRole('list', { name: 'Entries' }).getByRole('listitem').allInnerTexts()).toEqual([
      expect.stringContaining('night-owl · Took back the correction of local:spam'),
      expect.stringContaining('night-owl · Corrected local:spam to 0'),
    ]),
  );
});

browserTest('an exact value is given by keyboard, and nothing typed at the scores decides', async () => {
  const { forum, page, inspection } = await openInQueue(PLAIN);
  const spam = scoreRow(page, 'Spam');

  await page.keyboard.press('c');
  for (const typed of ['rash', '1.5', '']) {
    await page.keyboard.type(typed);
    await page.keyboard.press('Enter');
    await see(spam, 'Give a number from 0 to 1.');
    await spam.getByRole('textbox').fill('');
  }
  await expectAccessible(page);
  await page.keyboard.type('0,75\n');
  await see(spam, 'night-owl said that it should be 0.75');
  await expectCorrection(forum, inspection, 'local:spam', 0.75);
  await spam.getByRole('textbox').waitFor({ state: 'detached' });

  await page.keyboard.press('c');
  await page.keyboard.press('Escape');
  await spam.getByRole('textbox').waitFor({ state: 'detached' });
  await scoreRow(page, 'Toxicity').getByRole('button', { name: 'It is not' }).focus();
  await page.keyboard.type('rasb\n');
  await see(scoreRow(page, 'Toxicity'), 'said that it is not');
  await scoreRow(page, 'Toxicity').getByRole('button', { name: 'Take it back' }).press('Enter');
  await scoreRow(page, 'Toxicity').getByText('said that').waitFor({ state: 'detached' });
  expect(await scoreRow(page, 'Toxicity').locator(':focus').allInnerTexts()).toEqual(['It is']);
  expect(await forum.post('1', 'visibility lastDecision { decision }')).toEqual({
    visibility: 'UNAPPROVED',
    lastDecision: null,
  });

  await page.keyboard.press('Escape');
  await page.keyboard.press('a');
  await eventually(async () => expect(await visibilities(forum, ['1'])).toEqual(['VISIBLE']));
});

browserTest('a correction that is taken back before it is learned leaves nothing to wait for', async () => {
  const { page } = await openInQueue(SPAM);
  const spam = scoreRow(page, 'Spam');
  await beadle.sql(
    `INSERT INTO beadle_inspection.adaptation (forum_id, attribute, changes, due_at)
     SELECT DISTINCT forum_id, 'local:spam', 0, now() + interval '1 day' FROM beadle_inspection.inspection
     ON CONFLICT DO NOTHING`,
  );
  await press(spam, 'It is not');
  await see(spam, 'Learning…');
  await press(spam, 'Take it back');
  await eventually(async () => expect(await spam.innerText()).not.toMatch(/said|Learning/));
});

browserTest('the field for an exact value never opens behind the decision bar', async () => {
  const forum = await beadle.newForum(HOLDS_ALL);
  const { id } = await forum.submit(post('1', PLAIN));
  const page = await browser.signIn(forum);
  const field = scoreRow(page, 'Spam').getByRole('textbox');
  for (const path of ['/posts/1', `/log/${id}`]) {
    await page.goto(path);
    await scoreRow(page, 'Spam').waitFor();
    const { y, height } = await scoreRow(page, 'Spam').boundingBox();
    await page.setViewportSize({ width: 1360, height: Math.ceil(y + height) + 40 });
    await page.keyboard.press('c');
    await eventually(async () => {
      const [box, bar] = [await field.boundingBox(), await decisionBar(page).boundingBox()];
      expect(box.y + box.height).toBeLessThanOrEqual(bar.y);
    });
  }
});

browserTest("StopForumSpam's confidence stands out only from 50, since it is a percentage", async () => {
  const forum = await beadle.newForum({
    post: [when(['stopForumSpam:usernameConfidence', '>=', 90], ['report'])],
  });
  const listings = await connect(forum, 'STOP_FORUM_SPAM');
  const page = await browser.signIn(forum);
  for (const [confidence, rows] of [
    [2.5, 0],
    [75, 1],
  ]) {
    const name = `baker-${confidence}`;
    const username = [{ value: name, appears: 1, frequency: 1, confidence }];
    listings.trouble = { status: 200, body: JSON.stringify({ success: 1, username }) };
    const { id } = await forum.submit(post(name, PLAIN, { author: { id: name, name } }));
    await page.goto(`/log/${id}`);
    await scoreRow(page, 'Spam').waitFor();
    expect(await scoreRow(page, 'StopForumSpam username confidence').count()).toBe(rows);
  }
});

browserTest('an unknown score says why and takes no correction, and a decision is named as one', async () => {
  const forum = await beadle.newForum(HOLDS_ALL);
  const foreign = await forum.submit(post('1', 'Сегодня я испёк ржаной хлеб на закваске, и он удался.'));
  await forum.submit(post('2', SPAM));
  const page = await browser.signIn(forum, { path: `/log/${foreign.id}`, name: 'night-owl' });
  await see(scoreRow(page, 'Spam'), 'Unknown');
  await see(scoreRow(page, 'Spam'), 'a language that the local models do not know');
  expect(await scoreRow(page, 'Spam').getByRole('button').count()).toBe(0);
  await expectAccessible(page);

  await page.goto('/posts/2');
  await scoreRow(page, 'Spam').waitFor();
  await review(page.api, '2', 'SPAM');
  await see(scoreRow(page, 'Spam'), 'night-owl said that it is, by deciding on the post');
});

browserTest("a provider's low scores are folded, and Akismet takes a yes or a no", async () => {
  const rules = [
    {
      all: [
        ['akismet:spam', '=', true],
        ['openAi:hate', '<', 0.5],
        ['openAi:harassment', '>=', 0.5],
      ],
    },
  ];
  const forum = await beadle.newForum({ post: [{ name: 'Outside', rules, actions: ['unapprove'] }] });
  const akismet = await connect(forum, 'AKISMET');
  await connect(forum, 'OPEN_AI');
  const author = { id: 'm1', name: 'viagra-test-123' };
  await forum.submit(post('1', 'Only an idiot would bake it so.', { author, ip: '203.0.113.5' }));
  const page = await browser.signIn(forum, { path: '/posts/1', name: 'night-owl' });

  await see(scoreRow(page, 'OpenAI harassment'), '0.93');
  expect(await scoreRow(page, 'OpenAI harassment').getByRole('button').count()).toBe(0);
  expect(await scoreRow(page, 'OpenAI hate').count()).toBe(0);
  await page.getByRole('button', { name: /^Show \d+ more$/ }).click();
  await see(scoreRow(page, 'OpenAI hate'), '0.01');

  const row = scoreRow(page, 'Akismet spam');
  expect(await row.innerText()).toMatch(/Rules saw\s+Yes/);
  expect(await row.getByRole('button').allInnerTexts()).toEqual(['It is', 'It is not']);
  await see(row, `${akismet.host}, in place of Akismet`);
  await see(part(page, 'Scores'), 'or is sent to the provider');

  akismet.trouble = { status: 500, body: '' };
  await press(row, 'It is not');
  await see(row, 'The provider has yet to be told.');
  await expectAccessible(page);
  akismet.trouble = undefined;
  await row.getByText('has yet to be told').waitFor({ state: 'detached' });
  expect(akismet.requests.at(-1).path).toBe('/1.1/submit-ham');

  await press(row, 'Take it back');
  await row.getByText('said that').waitFor({ state: 'detached' });
  await eventually(() => expect(akismet.requests.at(-1).path).toBe('/1.1/submit-spam'));
});

browserTest('only words that raised a score which a match relied on are marked in the post', async () => {
  const [high, never] = [
    ['local:spam', '>=', 0],
    ['local:spam', '>', 1],
  ];
  const toxic = (operator, reference) => ['local:toxicity', operator, reference];
  const weigh = (word, weight) => {
    const start = PLAIN.indexOf(word);
    return { field: 'content', start, end: start + word.length, text: word, weight };
  };
  const forum = await beadle.newForum();
  const page = await browser.signIn(forum);

  async function markedUnder(id, root) {
    const witness = when(ALWAYS, ['report']);
    const reads = when(toxic('>', 1), ['report']);
    await forum.publish({ post: [{ rules: [root], actions: ['report'] }, witness, reads] });
    const inspection = await forum.submit(post(id, PLAIN));
    await logAs(beadle, inspection, {
      spam: { matches: [weigh('dough', 0.9), weigh('oven', -0.8)] },
      toxicity: { matches: [weigh('hour', 0.7)] },
    });
    await page.goto(`/log/${inspection.id}`);
    await see(scoreRow(page, 'Spam'), 'Lowered by');
    return page.locator('mark').allInnerTexts();
  }

  expect(await markedUnder('1', { all: [high, toxic('<=', 1)] })).toEqual(['dough']);
  const matched = part(page, 'Conditionals').locator('details').first();
  expect(await wordsIn(matched, 'Raised by')).toEqual(['dough', 'hour']);
  expect(await wordsIn(matched, 'Lowered by')).toEqual(['oven']);
  await expectAccessible(page);
  expect(await markedUnder('2', { all: [high, never] })).toEqual([]);
  expect(await markedUnder('3', { any: [{ all: [high, never] }, toxic('>=', 0)] })).toEqual(['hour']);
  expect(await markedUnder('4', { not: [['local:spam', '<', 0]] })).toEqual(['dough']);
});

browserTest('a shortened score never seems to be on the other side of its threshold', async () => {
  const rules = [
    {
      any: [
        ['local:spam', '>=', 0.6],
        ['perspective:TOXICITY', '>=', 0.995],
        ['local:toxicity', '>', 0.6],
      ],
    },
  ];
  const forum = await beadle.newForum({ post: [{ name: 'Near', rules, actions: ['report'] }] });
  const inspection = await forum.submit(post('1', PLAIN));
  await logAs(beadle, inspection, { spam: { value: 0.5999 }, toxicity: { value: 0.600123 } });
  const page = await browser.signIn(forum, { path: `/log/${inspection.id}` });

  await part(page, 'Conditionals').getByText('Near').click();
  const trace = await part(page, 'Conditionals').innerText();
  expect(trace).toMatch(/local:spam >= 0\.6\s+value 0\.59\s/);
  expect(trace).toMatch(/perspective:TOXICITY >= 0\.995\s+value 0\.60\s[^>]*Source: Local toxicity model/);
  expect(trace).toMatch(/local:toxicity > 0\.6\s+value 0\.6001\s/);
  await see(scoreRow(page, 'Spam'), '0.59');

  await part(page, 'Assessments').getByText('local', { exact: true }).click();
  expect(await part(page, 'Assessments').innerText()).toMatch(
    /local:spam\s+0\.59\s.*Source: Local spam model/s,
  );
  await expectAccessible(page);
});
