import { parse } from 'jsonc-parser';
import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, see, useBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { button, choose, downloadDraft, field, group, openTab, pick } from '../support/rules-pages';

const beadle = useBeadle({ BEADLE_PLUGINS: './examples/plugins/shop.js' });
const browser = useBrowser();

const BY_HAND = `\uFEFF{
  "$settings": {
    "wordFilters": ["heck*", { "pattern": "d+rn", "regex": "1" }], // as Ad Rem wrote them
    "lists": { "gambling": { "words": [
      // Games
      "casino",
      777,
    ] } }
  },
  "post": [
    // Since the spring
    {
      "name": "Swearing",
      "ticket": { "number": 12 },
      "rules": [{ "any": [["core:wordfilterMatches", ">=", "3"], /* soon */ ["later:score", ">", "0.50"]] }],
      "actions": ["softDelete", "user:warn"],
      "examples": [{ "content": "heck heck heck", "matches": true }]
    },
    { "rules": [{ "all": [["words:gambling", ">=", 1]] }], "actions": ["report"] },
  ],
  "poll": []
}
`.replaceAll('\n', '\r\n');

const editing = async (ruleset) =>
  browser.signIn(await beadle.newForum(ruleset), { role: 'ADMIN', path: '/rules/edit' });

browserTest(
  'the form and the JSON are one text: looking changes no byte, and an edit only its own',
  async () => {
    const page = await editing(BY_HAND);
    await button(page, 'In “Swearing”').first().click();
    const swearing = group(page, 'Swearing');
    await field(swearing, 'Name').waitFor();
    for (const input of await swearing.locator('input:not([type=hidden]), select').all()) await input.focus();
    await see(group(swearing, 'rule 2'), 'There is no assessment "later"');
    await expectAccessible(page);
    await openTab(page, 'JSON');
    await see(page, '// Since the spring');
    await openTab(page, 'Lists and settings');
    await expectAccessible(page);
    expect(await button(page, 'Review and publish').isDisabled()).toBe(true);
    expect(await downloadDraft(page)).toBe(BY_HAND);

    await field(page, 'Words').press('Control+End');
    await page.keyboard.type('\nfree spins');
    await field(page, 'Word filters').fill('heck*\ngosh');
    await openTab(page, 'Conditionals');
    await field(group(swearing, 'rule 1'), 'Value').fill('4');
    await see(swearing, 'Needs fixing');
    await field(group(swearing, 'rule 1'), 'Value').fill('2');
    await field(group(swearing, 'action 2'), 'Points').fill('5');
    await openTab(page, 'JSON');
    await page.getByRole('textbox', { name: 'The ruleset as JSON' }).press('Control+End');
    await page.keyboard.type('// Done\n');

    expect(await downloadDraft(page)).toBe(
      `${BY_HAND}// Done\r\n`
        .replace('777,', '777,\r\n      "free spins",')
        .replace('"regex": "1" }', '$&, { "pattern": "gosh", "regex": false }')
        .replace('">=", "3"', '">=", 2')
        .replace('"user:warn"', '{ "action": "user:warn", "with": { "points": 5 } }'),
    );
  },
);

browserTest('an admin builds a conditional without writing JSON, and tries it', async () => {
  const page = await editing({});
  await openTab(page, 'Lists and settings');
  await field(page, 'Name of a new list').fill('gambling');
  await page.keyboard.press('Enter');
  await field(page, 'Words').fill('casino\nbet*');
  await field(page, 'Reports that hide a post').fill('5');

  await openTab(page, 'Conditionals');
  await button(page, 'Add a conditional').first().click();
  await field(page, 'Name').fill('Gambling');
  const card = group(page, 'Gambling');
  await pick(page, field(group(card, 'rule 1'), 'Attribute'), 'gambling');
  await field(card, 'Leave out quotes').check();
  await button(card, 'Add a group').click();
  const inner = group(card, 'group 2');
  await pick(page, field(inner, 'Attribute'), 'user:groups');
  await field(inner, 'Comparison').selectOption('containsAny');
  await field(inner, 'Values').pressSequentially('staff,helpers,');
  await field(inner, 'Ignore case').check();
  await button(inner, 'Add a rule').click();
  await pick(page, field(group(card, 'rule 2.2'), 'Attribute'), 'user:postCount');
  await field(inner, 'Only recent ones').check();
  await field(inner, 'Window of time: unit').selectOption('m');
  await field(group(card, 'rule 2.2'), 'Value').fill('20');
  await field(inner, 'Kind of group').selectOption('not');
  await pick(page, field(card, 'Add an action'), 'hold the post');
  await pick(page, field(card, 'Add an action'), 'user:ban');
  await field(card, 'Expires: unit').selectOption('w');
  await field(card, 'Breaker').selectOption('own');
  await field(card, 'Trips at').fill('7');
  await card.getByText('Live', { exact: true }).click();
  await see(page, 'No problems found.');

  const trusted = [
    ['user:groups', 'containsAny', ['staff', 'helpers'], { ignoreCase: true }],
    ['user:postCount(30m)', '>=', 20],
  ];
  expect(parse(await downloadDraft(page))).toEqual({
    $settings: { lists: { gambling: { words: ['casino', 'bet*'] } }, reportsToHide: 5 },
    post: [
      {
        name: 'Gambling',
        mode: 'live',
        breaker: { share: 0.07, minimum: 100 },
        rules: [{ all: [['words:gambling(unquoted)', '>=', 1], { not: [{ any: trusted }] }] }],
        actions: ['unapprove', { action: 'user:ban', with: { expires: '1w' } }],
      },
    ],
  });

  await field(page, 'Text of the post').fill('Start betting today');
  await button(page, 'Try it').click();
  await see(page, 'Hold the post and ban the user.');
  expect(await page.locator('mark').first().textContent()).toBe('betting');
  await page.getByText('Its author').click();
  await field(page, 'Groups').pressSequentially('Staff,');
  await button(page, 'Try it').click();
  await see(page, 'Nothing would be done.');
  await expectAccessible(page);
});

browserTest('conditionals are copied, moved and removed, and each step can be taken back', async () => {
  const page = await editing(BY_HAND);
  await choose(page, 'More for Swearing', 'Duplicate');
  await choose(page, 'More for Swearing (copy)', 'Move up');
  await choose(page, 'More for post #3', 'Remove');
  const [copy, original, ...rest] = parse(await downloadDraft(page)).post;
  expect([copy, rest]).toEqual([{ ...original, name: 'Swearing (copy)', mode: 'shadow' }, []]);

  for (let step = 0; step < 3; step++) await button(page, 'Take back the last change').click();
  expect(await downloadDraft(page)).toBe(BY_HAND);
  await button(page, 'Make the change again').click();
  await see(page, 'Swearing (copy)');
});

browserTest("a plugin's attributes and actions are in the form", async () => {
  const page = await editing({});
  await button(page, 'Add a conditional').first().click();
  await pick(page, field(page, 'Attribute'), 'shop:isCustomer');
  await field(page, 'Value').selectOption('no');
  await pick(page, field(page, 'Add an action'), 'coupon');
  await field(page, 'Percent').fill('10');
  expect(parse(await downloadDraft(page)).post).toMatchObject([
    {
      rules: [{ all: [['shop:isCustomer', '=', false]] }],
      actions: [{ action: 'user:issueCoupon', with: { percent: 10 } }],
    },
  ]);
});

browserTest('broken JSON sends the admin from the form to the line', async () => {
  const page = await editing('{\n  "post": []\n}');
  await openTab(page, 'JSON');
  await page.getByText('"post"', { exact: true }).click();
  await page.keyboard.press('End');
  await page.keyboard.type(' oops');
  await openTab(page, 'Conditionals');
  await see(page, 'The form needs JSON that can be read');
  await button(page, 'Go to line 2').click();
  await page.locator('.cm-focused').waitFor();
  for (let letter = 0; letter < 4; letter++) await page.keyboard.press('Delete');
  await see(page, 'No problems found.');
});

browserTest('imported words join a list, and nothing else changes', async () => {
  const page = await editing(BY_HAND);
  await choose(page, 'More for the draft', 'Import rules or words');
  await field(page, 'Into the list').fill('gambling');
  const pick = (buffer) =>
    page.locator('input[type=file]').setInputFiles({ name: 'words.txt', mimeType: 'text/plain', buffer });
  for (const [buffer, text] of [
    [Buffer.from('\uFEFFcafé', 'utf16le'), 'café'],
    [Buffer.from('\x93señor\x94', 'latin1'), '“señor”'],
  ]) {
    await pick(buffer);
    await eventually(async () => expect(await field(page, 'Or paste it').inputValue()).toBe(text));
  }
  await see(page, 'words.txt is not UTF-8');
  await field(page, 'Or paste it').fill('casino\npoker\n***');
  await button(page, 'Preview').click();
  await see(page, 'List “gambling”, words: 1 added');
  await see(page, '"***" is left out');
  await expectAccessible(page);
  await button(page, 'Add to the draft').click();
  expect(await downloadDraft(page)).toBe(BY_HAND.replace('777,', '777,\r\n      "poker",'));
});
