import { press } from '../support/browser';
import { Visitor } from './visitor';

const idsIn = (html, pattern) => Array.from(html.matchAll(pattern), ([, id]) => id);
const highest = (ids) => String(Math.max(...ids));

const RECOUNTS = {
  do_rebuildthreadcounters: 'threadcounters',
  do_rebuildforumcounters: 'forumcounters',
  do_recountuserposts: 'userposts',
  do_recountuserthreads: 'userthreads',
  do_recountwarning: 'warning',
};

/** A super administrator, logged in to the forum and to its Admin CP. */
export class Admin extends Visitor {
  async logIn(name, password) {
    await super.logIn(name, password);
    await this.page.request.post('admin/index.php', { form: { do: 'login', username: name, password } });
    return this;
  }

  open(module) {
    return this.page.goto(`admin/index.php?module=${module}`);
  }

  send(module, form) {
    return this.post(`admin/index.php?module=${module}`, form, 'admin/index.php?module=config-smilies');
  }

  configure(settings) {
    const fields = Object.entries(settings).map(([name, value]) => [`upsetting[${name}]`, value]);
    return this.send('config-settings&action=change', Object.fromEntries(fields));
  }

  async pluginActions() {
    await this.open('config-plugins');
    return this.page.locator('a[href*="plugin=beadle"]').allInnerTexts();
  }

  async plugin(action) {
    await this.open('config-plugins');
    await this.page.locator('a[href*="plugin=beadle"]').getByText(action, { exact: true }).click();
    await this.page.locator('#flash_message.success').waitFor();
  }

  async saveSettings({ outage, ...fields }) {
    await this.open('config-beadle');
    for (const [name, value] of Object.entries(fields)) await this.page.locator(`#${name}`).fill(value);
    if (outage) await this.page.locator('#outage').selectOption(outage);
    await press(this.page, 'Save and Test Connection');
  }

  async addUser(username, usergroup) {
    const password = Visitor.PASSWORD;
    const user = {
      username,
      usergroup,
      password,
      confirm_password: password,
      email: `${username}@example.org`,
    };
    const html = await this.send('user-users&action=add', { ...user, displaygroup: 0 });
    return highest(idsIn(html, /action=edit&amp;uid=(\d+)/g));
  }

  async addForum(title) {
    const on = ['active', 'open', 'allowmycode', 'usepostcounts', 'usethreadcounts'].map((name) => [name, 1]);
    const inherited = [1, 2, 3, 4, 5, 6, 7].map((gid) => [`default_permissions[${gid}]`, 1]);
    const forum = { title, type: 'f', pid: 1, disporder: 1, ...Object.fromEntries([...on, ...inherited]) };
    await this.send('forum-management&action=add', forum);
    return highest(idsIn(await this.get('index.php'), /forumdisplay\.php\?fid=(\d+)/g));
  }

  /** Lets a group read, post and edit in a forum, with any further permissions. */
  permit(fid, gid, more = []) {
    const names = ['canview', 'canviewthreads', 'canpostthreads', 'canpostreplys', 'caneditposts', ...more];
    const permissions = Object.fromEntries(names.map((name) => [`permissions[${name}]`, 1]));
    return this.send('forum-management&action=permissions', { fid, gid, usecustom: 1, ...permissions });
  }

  /** Gives the new thread's `tid`, and its first post's `pid`. */
  async newThread(fid, author = this, message = 'How do you grow yours?') {
    await author.startThread(fid, 'Leeks', message);
    const tid = highest(idsIn(await this.get(`forumdisplay.php?fid=${fid}`), /id="tid_(\d+)"/g));
    return { tid, pid: (await this.postsIn(tid))[0] };
  }

  /** Hidden ones too. */
  async postsIn(tid) {
    return idsIn(await this.get(`showthread.php?tid=${tid}`), / id="post_(\d+)"/g);
  }

  async lastPostIn(tid) {
    return (await this.postsIn(tid)).at(-1);
  }

  async stateOf(pid) {
    const html = await this.get(`showthread.php?pid=${pid}`);
    const [, classes] = new RegExp(`class="post ([^"]*)"[^>]* id="post_${pid}"`).exec(html) ?? [];
    if (classes === undefined) return 'gone';
    if (classes.includes('deleted_post')) return 'deleted';
    return classes.includes('unapproved_post') ? 'held' : 'visible';
  }

  /** With the inline tools under a thread, such as `multiapproveposts`. */
  async moderatePost(tid, pid, action) {
    await this.page.goto(`showthread.php?tid=${tid}`);
    await this.page.locator(`#inlinemod_${pid}`).dispatchEvent('click');
    const reloaded = this.page.waitForEvent('load');
    await this.page.locator('#inlinemoderation_options_selector').selectOption(action);
    await reloaded;
  }

  moderateThread(tid, action, more = {}) {
    return this.post('moderation.php', { action, tid, modtype: 'thread', ...more });
  }

  /** Fails if MyBB's own recount changes any number of the forum, its threads or these members. */
  async expectCountersRight(fid, members) {
    const counters = async () => {
      await this.page.goto('index.php');
      const row = this.page.locator(`tr:has(> td > strong > a[href="forumdisplay.php?fid=${fid}"])`);
      const found = (await row.locator('td').allInnerTexts()).slice(2, 4);
      await this.page.goto(`forumdisplay.php?fid=${fid}`);
      found.push(...(await this.page.locator('td:has(> a[href*=whoposted])').allInnerTexts()).sort());
      for (const { uid } of members) {
        const profile = await this.read(`member.php?action=profile&uid=${uid}`);
        found.push(...profile.match(/(Total Posts|Total Threads|Warning Level):\s*\d+/g));
      }
      return found;
    };
    const before = await counters();
    expect(before.length).toBeGreaterThanOrEqual(3 + 2 * members.length);
    for (const [button, size] of Object.entries(RECOUNTS))
      expect(await this.send('tools-recount_rebuild', { [button]: 1, [size]: 10_000, page: 1 })).toContain(
        'success',
      );
    expect(await counters()).toEqual(before);
  }
}
