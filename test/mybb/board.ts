import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { startOn } from '../support/beadle';
import { browserTest, see, useBrowser } from '../support/browser';
import { newDatabase } from '../support/database';
import { deliveriesOf } from '../support/endpoints';
import { eventually } from '../support/eventually';
import { freePorts } from '../support/processes';
import { Admin } from './admin';
import { Visitor } from './visitor';

const { MYBB_URL, MYBB_ADMIN = 'admin', MYBB_PASSWORD, MYBB_SCREENSHOTS } = process.env;

if (!MYBB_URL) process.stderr.write('The MyBB suite is skipped: MYBB_URL names no running MyBB.\n');
else if (!MYBB_PASSWORD) throw new Error(`Set MYBB_PASSWORD to the password of MyBB's "${MYBB_ADMIN}".`);

export const mybbTest = MYBB_URL ? browserTest : test.skip;

/** MyBB's defaults, but for what keeps a script from registering and posting. */
const BOARD_SETTINGS = {
  ...{ postfloodcheck: 0, postmergemins: 0, captchaimage: 0, securityquestion: 0, maxregsbetweentime: 0 },
  ...{ regtype: 'instant', regtime: 0, allowcustomwarnings: 1, reportmethod: 'db', purgespammerbanip: 0 },
};

export const GROUP = { guests: 1, registered: 2, superModerators: 3, administrators: 4, moderators: 6 };

export const unique = (word) => `${word}${randomBytes(3).toString('hex')}`;

export async function screenshot(page, name) {
  if (MYBB_SCREENSHOTS)
    await page.screenshot({ path: join(MYBB_SCREENSHOTS, `${name}.png`), fullPage: true });
}

/** The MyBB at MYBB_URL with the plugin freshly installed, and connected to a Beadle that is this file's own. */
export function useBoard() {
  if (!MYBB_URL) return {};
  const browser = useBrowser();
  const newPage = () => browser.newPage(MYBB_URL.replace(/\/*$/, '/'));
  let beadle;
  let adminCookies;

  const board = {
    browser,
    async startBeadle() {
      beadle = await startOn(board.databaseUrl, { PORT: String(board.port) });
    },
    async stopBeadle() {
      await beadle.stop();
      beadle = undefined;
    },
    newForum: () => beadle.operator.newForum({}),
    guest: async () => new Visitor(await newPage()),
    async member(group = GROUP.registered) {
      const name = unique('member');
      const uid = await board.admin.addUser(name, group);
      return Object.assign(await (await board.guest()).logIn(name, Visitor.PASSWORD), { uid });
    },
    /** Views pages, as a board's visitors do, until the check holds. */
    until: (check) =>
      eventually(async () => {
        await board.admin.get('index.php');
        return check();
      }),
    /** Waits until no delivery is pending, and gives those to one target. */
    deliveries: (targetType, targetId) =>
      board.until(async () => {
        const all = await deliveriesOf(board.forum, { targetType, targetId });
        expect(all.filter(({ state }) => state === 'PENDING')).toEqual([]);
        return all;
      }),
    expectPost: (pid, state) => board.until(async () => expect(await board.admin.stateOf(pid)).toBe(state)),
    async connect(settings = {}) {
      const defaults = { address: board.forum.url, token: board.token, timeout: '30', outage: 'publish' };
      await board.admin.saveSettings({ ...defaults, ...settings });
      await see(board.admin.page, 'Saved, and connected');
    },
  };

  beforeAll(async () => {
    [board.port] = await freePorts(1);
    board.databaseUrl = await newDatabase();
    await board.startBeadle();
    board.forum = await board.newForum();
    board.token = (await board.forum.withToken({ role: 'FORUM' })).token;
  });

  beforeEach(async () => {
    if (!beadle) await board.startBeadle();
    await board.forum.publish({});
    board.admin = new Admin(await newPage());
    if (adminCookies) {
      await board.admin.page.context().addCookies(adminCookies);
    } else {
      await board.admin.logIn(MYBB_ADMIN, MYBB_PASSWORD);
      adminCookies = await board.admin.page.context().cookies();
      if ((await board.admin.pluginActions()).includes('Uninstall')) await board.admin.plugin('Uninstall');
      await board.admin.plugin('Install & Activate');
    }
    await board.admin.configure(BOARD_SETTINGS);
    await board.connect();
    board.fid = await board.admin.addForum(unique('Forum '));
  });

  afterAll(() => beadle?.stop());
  return board;
}
