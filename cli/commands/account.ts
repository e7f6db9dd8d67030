import type { Command } from 'commander';
import { OperatorError } from '../../platform/errors';
import { Role } from '../../platform/viewer';
import { Client } from '../client';
import { allPages } from '../pages';
import {
  type ForumOptions,
  type Holder,
  rightsCells,
  rightsInput,
  type RightsOptions,
  withForumOptions,
  withRightsOptions,
} from '../rights';
import { printable, table } from '../terminal';

const LINK = 'path expiresAt account { email }';
const INVITE = `mutation ($input: InvitationInput!) { inviteAccount(input: $input) { ${LINK} } }`;
const RESET = `mutation ($id: ID!) { resetAccount(id: $id) { ${LINK} } }`;
const DISABLE =
  'mutation ($id: ID!, $force: Boolean!) { disableAccount(id: $id, evenIfLastAdmin: $force) { email } }';
const ENABLE = 'mutation ($id: ID!) { enableAccount(id: $id) { email } }';
const LIST = `query ($forum: String, $after: String) {
  accounts(forum: $forum, first: 200, after: $after) {
    nodes { id email name role boardIds operator status signedInAt }
    pageInfo { hasNextPage endCursor }
  }
}`;

interface Account extends Holder {
  id: string;
  email: string;
  name: string;
  status: string;
  signedInAt: string | null;
}

interface Link {
  path: string;
  expiresAt: string;
  account: { email: string };
}

export function addAccountCommand(program: Command): void {
  const account = program.command('account').description('manage who can sign in to the dashboard');
  const forOne = (name: string) => account.command(name).argument('<email>', 'the address to sign in with');

  withRightsOptions(forOne('invite'), [Role.MODERATOR, Role.ADMIN])
    .description('create an account, and print its one-time link')
    .option('--name <text>', 'their name, until they choose one')
    .action(async (email: string, options: RightsOptions & { name?: string }) => {
      const client = new Client(options);
      const input = { ...rightsInput(options), email, name: options.name };
      printLink(client, await client.request<Link>(INVITE, { input }));
    });
  withForumOptions(account.command('list')).description('list accounts and invitations').action(list);
  withForumOptions(forOne('reset'))
    .description('print a one-time link for setting a new password')
    .action(async (email: string, options: ForumOptions) => {
      printLink(new Client(options), await change<Link>(RESET, email, options));
    });
  withForumOptions(forOne('disable'))
    .description('shut an account out at once')
    .option('--force', 'even if it is the last admin', false)
    .action(async (email: string, options: ForumOptions & { force: boolean }) => {
      const disabled = await change<Account>(DISABLE, email, options, { force: options.force });
      console.log(printable(`Disabled ${disabled.email}.`));
    });
  withForumOptions(forOne('enable'))
    .description('let a disabled account sign in again')
    .action(async (email: string, options: ForumOptions) => {
      console.log(printable(`Enabled ${(await change<Account>(ENABLE, email, options)).email}.`));
    });
}

const accountsOf = (options: ForumOptions) =>
  allPages<Account>(new Client(options), LIST, { forum: options.forum });

async function change<Result>(mutation: string, email: string, options: ForumOptions, more = {}) {
  const wanted = email.trim().normalize('NFC').toLowerCase();
  const found = (await accountsOf(options)).find((each) => each.email === wanted);
  if (!found) throw new OperatorError(`No account has the address ${email}. See "beadle account list".`);
  return new Client(options).request<Result>(mutation, { id: found.id, ...more });
}

/** The link alone goes to standard output, so that a script can capture it. */
function printLink(client: Client, { path, expiresAt, account }: Link): void {
  const until = `${expiresAt.slice(0, 16).replace('T', ' ')} UTC`;
  console.error(printable(`Pass this link to ${account.email}. It works once, until ${until}.`));
  console.log(new URL(path, process.env.BEADLE_PUBLIC_URL?.trim() || client.endpoint).href);
}

async function list(options: ForumOptions): Promise<void> {
  const rows = (await accountsOf(options)).map((account) => [
    account.email,
    account.name,
    ...rightsCells(account),
    account.status.toLowerCase(),
    account.signedInAt?.slice(0, 10) ?? '',
  ]);
  console.log(table(['Email', 'Name', 'Role', 'Boards', 'Status', 'Signed in'], rows));
}
