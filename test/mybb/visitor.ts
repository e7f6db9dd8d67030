const keyIn = (html) => /my_post_key(?: = "|" value="|=)(\w{32})/.exec(html)?.[1];

/** Someone on the forum's pages. What a test is about goes through `page`; `get` and `post` are quicker for the rest. */
export class Visitor {
  static PASSWORD = 'a-long-password';

  constructor(readonly page) {}

  async get(path) {
    return (await this.page.request.get(path)).text();
  }

  /** Sends a form, with the key that `keyPage` shows. */
  async post(path, form, keyPage = 'misc.php?action=help') {
    const my_post_key = keyIn(await this.get(keyPage));
    return (await this.page.request.post(path, { form: { my_post_key, ...form } })).text();
  }

  async read(path, selector = 'body') {
    await this.page.goto(path);
    return this.page.locator(selector).innerText();
  }

  async logIn(name, password) {
    await this.post('member.php', { action: 'do_login', username: name, password });
    expect(await this.get('index.php')).toContain('action=logout');
    return Object.assign(this, { name });
  }

  startThread(fid, subject, message, more = {}) {
    return this.post(`newthread.php?fid=${fid}`, { action: 'do_newthread', subject, message, ...more });
  }

  reply(tid, message, more = {}) {
    return this.post(`newreply.php?tid=${tid}`, { action: 'do_newreply', subject: 'RE', message, ...more });
  }

  edit(pid, message, more = {}) {
    return this.post(`editpost.php?pid=${pid}`, { action: 'do_editpost', subject: 'RE', message, ...more });
  }

  report(pid, comment) {
    return this.post('report.php', { action: 'do_report', type: 'post', pid, reason: 1, comment });
  }

  /** Types into the full editor of the page at `path`, and presses the button. */
  async write(path, text, button) {
    await this.page.goto(path);
    await this.page.locator('.sceditor-container').waitFor();
    await this.page.evaluate(`MyBBEditor.val(${JSON.stringify(text)})`);
    await this.page.getByRole('button', { name: button }).click();
    await this.page.waitForLoadState();
  }

  async editorText() {
    await this.page.locator('.sceditor-container').waitFor();
    return (await this.page.evaluate('MyBBEditor.val()')).trim();
  }

  async quickReply(tid, text) {
    await this.page.goto(`showthread.php?tid=${tid}`);
    await this.page.locator('#message').fill(text);
    await this.page.locator('#quick_reply_submit').click();
  }

  /** The newest private message, as it is shown. */
  async openMessage() {
    const [, pmid] = /action=read&amp;pmid=(\d+)/.exec(await this.get('private.php'));
    await this.page.goto(`private.php?action=read&pmid=${pmid}`);
    return this.page.locator('.post_body');
  }
}
