import { readFile } from 'node:fs/promises';
import { see } from './browser';

export const button = (scope, name) => scope.getByRole('button', { name, exact: typeof name === 'string' });
export const group = (scope, name) => scope.getByRole('group', { name, exact: true });
export const field = (scope, label) =>
  scope.getByLabel(label, { exact: true }).filter({ visible: true }).first();
export const openTab = (page, name) => page.getByRole('tab', { name, exact: true }).click();

export async function choose(page, menu, item) {
  await button(page, menu).click();
  await page.getByRole('menuitem', { name: item }).click();
}

/** Searches a list of attributes or actions, and takes the first that fits. */
export async function pick(page, input, words) {
  await input.fill(words);
  await page.getByRole('listbox').getByRole('option').first().click();
}

/** Unfolds a conditional in the form. */
export async function unfold(page, name) {
  const card = group(page, name);
  await card.getByRole('button', { expanded: false }).first().click();
  return card;
}

/** The draft byte for byte, as its author would download it. */
export async function downloadDraft(page) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    choose(page, 'More for the draft', 'Download the JSON'),
  ]);
  return readFile(await download.path(), 'utf8');
}

export async function review(page, comment) {
  await button(page, 'Review and publish').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('What changed, and why').fill(comment);
  return dialog;
}

export async function publish(page, comment, version) {
  await button(await review(page, comment), 'Publish').click();
  await see(page, `Version ${version} is in force ·`);
}

export const inForce = (forum) => forum.ask('{ ruleset { version source comment publisher { name } } }');
