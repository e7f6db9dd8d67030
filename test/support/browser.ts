import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { eventually } from './eventually';
import { join as joinStaff } from './visitor';

const onPath = (name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
const CHROMIUM =
  process.env.TEST_CHROMIUM ??
  ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(existsSync);

if (!CHROMIUM) {
  const missing = 'No Chromium is on PATH, and TEST_CHROMIUM names none.';
  if (process.env.TEST_REQUIRE_BROWSER) throw new Error(missing);
  process.stderr.write(`The browser tests are skipped. ${missing}\n`);
}

export const browserTest = CHROMIUM ? test : test.skip;

export const PHONE = { viewport: { width: 390, height: 780 }, isMobile: true, hasTouch: true };

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

/** Adds to `faults` whatever a page must never do. */
async function watch(context, origin, faults) {
  await context.exposeFunction('reportViolation', (what) => faults.push(`CSP violation: ${what}`));
  await context.addInitScript(`addEventListener('securitypolicyviolation', (event) =>
    reportViolation([event.violatedDirective, event.blockedURI, event.sourceFile].join(' ')))`);
  context.on('weberror', (error) => faults.push(`Page error: ${error.error().stack}`));
  // React reports an error that a boundary has caught only on the console.
  context.on('console', (message) => {
    if (message.type() === 'error' && /^\w*Error\b/.test(message.text())) faults.push(message.text());
  });
  context.on('dialog', (dialog) => {
    if (dialog.type() !== 'beforeunload') faults.push(`Dialog: ${dialog.message()}`);
    dialog.accept().catch(() => {});
  });
  context.on('request', (request) => {
    if (new URL(request.url()).origin !== origin) faults.push(`Request elsewhere: ${request.url()}`);
  });
}

/** One Chromium for a file's tests. A test fails on a CSP violation, a page error or a request elsewhere. */
export function useBrowser() {
  let browser;
  const faults = [];

  beforeAll(async () => {
    if (CHROMIUM) browser = await chromium.launch({ executablePath: CHROMIUM, args: QUIET });
  });
  afterEach(async () => {
    await Promise.all(browser?.contexts().map((context) => context.close()) ?? []);
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  /** A blank page in a browser that is signed in nowhere. Paths are relative to `url`. */
  async function newPage(url, options = {}) {
    const context = await browser.newContext({
      baseURL: url,
      viewport: { width: 1360, height: 860 },
      reducedMotion: 'reduce',
      ...options,
    });
    context.setDefaultTimeout(30_000);
    await watch(context, new URL(url).origin, faults);
    return context.newPage();
  }

  /** A page at `path`, signed in as a new account of the forum. `page.api` asks the API as that account. */
  async function signIn(
    forum,
    { path = '/', role = 'MODERATOR', name, boardIds, url = forum.url, ...options } = {},
  ) {
    const api = await joinStaff(forum, { role, name, boardIds });
    const page = await newPage(url, options);
    await page.context().addCookies([...api.cookies].map(([name, value]) => ({ name, value, url })));
    await page.goto(path);
    await page.getByRole('navigation', { name: 'Sections' }).waitFor();
    return Object.assign(page, { api });
  }

  return { newPage, signIn, faults };
}

/** Waits until the text is on show in a page or a part of one. */
export const see = (scope, text) => scope.getByText(text).filter({ visible: true }).first().waitFor();

export const press = (scope, name) => scope.getByRole('button', { name, exact: true }).click();

export const expectTitle = (page, title) => eventually(async () => expect(await page.title()).toBe(title));

const AXE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');

/** Fails on anything that axe finds serious or critical in the page as it is now, light or dark. */
export async function expectAccessible(page) {
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(AXE);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-mantine-color-scheme=${colorScheme}]`).waitFor({ state: 'attached' });
    // Colours in the middle of a transition would be measured wrongly.
    await page.evaluate(`document.getAnimations()
      .filter((each) => each instanceof CSSTransition).forEach((each) => each.finish())`);
    const only = colorScheme === 'dark' ? { runOnly: ['color-contrast', 'link-in-text-block'] } : {};
    const options = JSON.stringify({ resultTypes: ['violations'], preload: false, ...only });
    const violations = await page.evaluate(`axe.run(${options}).then((result) => result.violations)`);
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map((node) => `${colorScheme}, ${id}: ${node.html} ${node.failureSummary}`),
      );
    expect(serious).toEqual([]);
  }
}
