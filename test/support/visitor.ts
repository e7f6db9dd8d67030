import { ApiClient } from './api-client';

export const PASSWORD = 'a long enough password';

const INVITE = 'mutation ($input: InvitationInput!) { inviteAccount(input: $input) { path account { id } } }';

export const secretOf = (link) => link.split('#')[1];

/** A browser as the gateway sees it: it keeps cookies, and sends the dashboard's headers. */
export class Visitor extends ApiClient {
  cookies = new Map();

  constructor(
    url,
    readonly moreHeaders = {},
  ) {
    super(url, undefined);
  }

  get credentials() {
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ');
    const headers = { origin: this.url, 'x-beadle-dashboard': '1', cookie, ...this.moreHeaders };
    return Object.fromEntries(Object.entries(headers).filter(([, value]) => value));
  }

  /** The same browser, sending its requests elsewhere or otherwise. */
  via(url, moreHeaders = {}) {
    const headers = { origin: this.url, ...this.moreHeaders, ...moreHeaders };
    return Object.assign(new Visitor(url, headers), { cookies: new Map(this.cookies) });
  }

  async call(path, body, method = 'POST') {
    const response = await fetch(this.url + path, {
      method,
      headers: { ...this.credentials, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
    for (const line of response.headers.getSetCookie()) this.cookies.set(...line.split(';')[0].split('='));
    const { errors: [error] = [], ...answer } = await response.json();
    return { status: response.status, headers: response.headers, ...answer, ...error, ...error?.extensions };
  }

  signIn(email, password = PASSWORD, forum = undefined) {
    return this.call('/session', { email, password, forum });
  }

  signOut() {
    return this.call('/session', undefined, 'DELETE');
  }

  accept(link, fields = {}) {
    return this.call('/session/accept', {
      secret: secretOf(link),
      name: 'new-hand',
      password: PASSWORD,
      ...fields,
    });
  }

  async isSignedIn() {
    return (await this.send('{ viewer { role } }')).status === 200;
  }
}

let invited = 0;

export async function invite(admin, input = {}) {
  const email = input.email ?? `staff-${++invited}@example.org`;
  const { path, account } = await admin.ask(INVITE, { input: { role: 'MODERATOR', ...input, email } });
  return { id: account.id, email, path };
}

/** Someone who has been invited, has accepted, and so is signed in. */
export async function join(admin, { password = PASSWORD, name = 'new-hand', ...input } = {}) {
  const { path, ...account } = await invite(admin, input);
  const visitor = new Visitor(admin.url);
  expect(await visitor.accept(path, { password, name })).toMatchObject({ status: 200 });
  return Object.assign(visitor, account);
}
