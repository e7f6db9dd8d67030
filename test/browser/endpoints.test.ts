import { Webhook } from 'standardwebhooks';
import { useBeadle } from '../support/beadle';
import { browserTest, expectAccessible, PHONE, press, see, useBrowser } from '../support/browser';
import { API_KEY, Discourse } from '../support/discourse';
import {
  endpointsOf,
  openFeed,
  PRIVATE_ALLOWED,
  setEndpoint,
  take,
  untilStates,
  useReceivers,
} from '../support/endpoints';
import { part } from '../support/reviewing';
import { group, pick, publish, unfold } from '../support/rules-pages';
import { onWord, post } from '../support/stories';

const beadle = useBeadle(PRIVATE_ALLOWED);
const browser = useBrowser();
const newReceiver = useReceivers();

const HOLDS = { post: [onWord('casino', ['unapprove'])] };

const asAdmin = (forum, options = {}) =>
  browser.signIn(forum, { role: 'ADMIN', path: '/admin/endpoints', ...options });
const rowOf = (page, name) => page.getByRole('listitem', { name, exact: true });
const confirm = (page, label) => press(page.getByRole('dialog'), label);
const address = (page) => page.getByLabel('Address', { exact: true });

async function readSecret(page) {
  const secret = await page.getByRole('textbox', { name: 'Secret' }).inputValue();
  await confirm(page, 'Done');
  return secret;
}

const verified = (secret, { body, headers }) => new Webhook(secret).verify(body, headers);

browserTest(
  "an admin sets up the forum's webhook, tests it and rotates its secret, which is shown once",
  async () => {
    const receiver = await newReceiver();
    const page = await asAdmin(await beadle.newForum());
    const row = rowOf(page, 'forum');

    await press(page, 'Set it up');
    await address(page).fill('forum.example');
    await confirm(page, 'Save');
    await see(page.getByRole('dialog'), '“Address” must look like');
    await expectAccessible(page);
    await address(page).fill(receiver.url);
    await confirm(page, 'Save');
    const first = await readSecret(page);
    await press(row, 'Test');
    await see(row, 'The connection works.');
    expect(verified(first, receiver.calls[0])).toEqual(receiver.calls[0].json);
    await expectAccessible(page);

    await press(row, 'Rotate secret');
    await confirm(page, 'Rotate');
    const second = await readSecret(page);
    await press(row, 'Test');
    await see(row, 'The connection works.');
    expect(second).not.toBe(first);
    expect(verified(second, receiver.calls[1])).toEqual(receiver.calls[1].json);
    await see(row, new URL(receiver.url).origin);
    expect(await page.content()).not.toMatch(/whsec_|\/hook\b/);
  },
);

browserTest(
  'an endpoint that is gone says so, and saving it with no new address tries the old one again',
  async () => {
    const receiver = await newReceiver(() => ({ status: 410, body: 'We have moved.' }));
    const forum = await beadle.newForum(HOLDS);
    await setEndpoint(forum, 'forum', { kind: 'WEBHOOK', url: receiver.url });
    await forum.submit(post('1', 'casino'));
    const page = await asAdmin(forum);
    const row = rowOf(page, 'forum');

    await see(row, /^Gone$/);
    await see(row, /Last error: .*We have moved/);
    await press(row, 'Test');
    await see(row, /The test failed.*HTTP 410/);
    await expectAccessible(page);

    receiver.answer = undefined;
    await press(row, 'Change');
    await confirm(page, 'Save');
    await untilStates(forum, ['DELIVERED']);
    await see(row, /^Working$/);
    expect(receiver.calls.at(-1).path).toBe('/hook');
    expect(await row.getByText('The test failed').count()).toBe(0);
  },
);

browserTest(
  'an admin connects Discourse with what the page shows, and its key never comes back',
  async () => {
    const discourse = new Discourse();
    const [first, second] = [await newReceiver(discourse.answer), await newReceiver(discourse.answer)];
    const page = await asAdmin(await beadle.newForum(HOLDS));
    const [row, dialog, key] = [
      rowOf(page, 'forum'),
      page.getByRole('dialog'),
      page.getByLabel('API key', { exact: true }),
    ];

    await press(page, 'Set it up');
    await page.getByRole('radio', { name: 'Discourse' }).check();
    await address(page).fill(first.url);
    await key.fill(API_KEY);
    await page.getByLabel('Requests a minute').fill('5');
    await confirm(page, 'Save');
    await see(dialog, '“Requests a minute” must be from 10');
    await expectAccessible(page);
    await page.getByLabel('Requests a minute').fill('6000');
    await confirm(page, 'Save');
    discourse.payloadUrl = await dialog.getByLabel('Payload URL').inputValue();
    discourse.secret = await readSecret(page);
    await see(row, 'It has sent no event yet');
    expect(await row.getByLabel('Payload URL').inputValue()).toBe(discourse.payloadUrl);
    await expectAccessible(page);

    await discourse.sendAll(discourse.write(1, 'casino'));
    await discourse.untilPost(1, { hidden: true });
    await see(row, 'Last event');

    await press(row, 'Change');
    await page.getByLabel('Acts as').fill('beadle');
    await confirm(page, 'Save');
    await see(row, 'Acts as beadle · Up to 6,000 requests a minute');
    await press(row, 'Test');
    await see(row, 'The connection works.');

    await press(row, 'Change');
    expect(await key.inputValue()).toBe('');
    await address(page).fill(second.url);
    await see(dialog, 'The stored key is not sent to a new address.');
    await key.fill(API_KEY);
    await confirm(page, 'Save');
    await see(row, new URL(second.url).origin);
    expect(await page.content()).not.toContain(API_KEY);
  },
);

browserTest('a feed shows what reads it, and is removed only after a confirmation', async () => {
  const forum = await beadle.newForum(HOLDS);
  await openFeed(forum, { software: 'MyBB 1.8' });
  await forum.submit(post('1', 'casino'));
  await take(forum);
  const page = await asAdmin(forum);
  const row = rowOf(page, 'forum');

  for (const text of ['Read by MyBB 1.8', 'Last read', 'needs a token with the Forum role'])
    await see(row, text);
  expect(await row.getByRole('button').allInnerTexts()).toEqual(['Change', 'Remove']);
  await press(row, 'Remove');
  await see(page.getByRole('dialog'), 'Its pending deliveries fail');
  expect(await endpointsOf(forum)).toHaveLength(1);
  await confirm(page, 'Remove');
  await see(page, 'This forum has no endpoint yet');

  await page.getByRole('link', { name: 'Deliveries' }).click();
  await see(page, 'Its endpoint was removed.');
  await see(page.getByRole('note'), 'This forum has no endpoint yet');
  await press(page, 'Resend');
  await see(page.getByRole('dialog'), 'There is no endpoint named "forum".');

  await page.goto('/audit');
  await page.getByLabel('What was done').selectOption('Changes to endpoints');
  await page.getByText('Published').waitFor({ state: 'detached' });
  for (const text of ['Opened the feed', 'Removed the endpoint "forum"']) await see(page, text);
});

browserTest('an admin adds a chat, picks it for a rule in the form, and the rule posts to it', async () => {
  const chat = await newReceiver();
  const forum = await beadle.newForum(HOLDS);
  await openFeed(forum);
  await setEndpoint(forum, 'crm', { kind: 'WEBHOOK', url: (await newReceiver()).url });
  const page = await asAdmin(forum);

  await press(page, 'Add an endpoint');
  await page.getByLabel('Name').fill('crm');
  await see(page.getByRole('dialog'), 'That name is taken.');
  await page.getByLabel('Name').fill('mods');
  await page.getByRole('radio', { name: 'Discord' }).check();
  await address(page).fill(chat.url);
  await confirm(page, 'Save');
  await see(rowOf(page, 'mods'), 'Discord');

  await page.goto('/rules/edit');
  const card = await unfold(page, 'casino');
  await pick(page, card.getByPlaceholder('Add an action'), 'call a webhook');
  const action = group(card, 'action 2');
  const endpoint = action.getByRole('combobox', { name: 'Endpoint' });
  await endpoint.selectOption('mods');
  expect(await endpoint.getByRole('option').allInnerTexts()).toEqual(['crm', 'mods']);
  await action.getByLabel('Message').fill('Gambling again');
  await expectAccessible(page);
  await publish(page, 'Alert the chat', 2);
  await see(page, 'hold the post and call a webhook (endpoint: mods)');

  const { id } = await forum.submit(post('1', 'casino'));
  expect((await chat.until(1))[0].json.content).toContain('Gambling again');
  await page.goto(`/log/${id}`);
  await see(part(page, 'Actions'), 'endpoint "mods"');
  for (const text of ['Send a message about post 1', 'To “mods”', /^Delivered$/])
    await see(part(page, 'Deliveries'), text);
});

browserTest('on a phone the admin tabs stand in even columns, all in view', async () => {
  const page = await asAdmin(await beadle.newForum(), PHONE);
  await see(page, 'This forum has no endpoint yet');

  const tabs = await page.getByRole('navigation', { name: 'Admin' }).getByRole('link').all();
  const boxes = await Promise.all(tabs.map((tab) => tab.boundingBox()));
  expect(new Set(boxes.map(({ x }) => x)).size).toBe(4);
  expect(Math.max(...boxes.map(({ x, width }) => x + width))).toBeLessThan(PHONE.viewport.width);
  await expectAccessible(page);
});
