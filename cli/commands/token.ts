import type { Command } from 'commander';
import { Role } from '../../platform/viewer';
import { Client, type ConnectionOptions, withConnectionOptions } from '../client';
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

const CREATE =
  'mutation ($input: TokenInput!) { createToken(input: $input) { secret token { id } forum { name } } }';
const REVOKE = 'mutation ($id: ID!) { revokeToken(id: $id) { name } }';
const LIST = `query ($forum: String, $after: String) {
  tokens(forum: $forum, first: 200, after: $after) {
    nodes { id name role boardIds operator createdAt revokedAt }
    pageInfo { hasNextPage endCursor }
  }
}`;

interface Token extends Holder {
  id: string;
  name: string;
  createdAt: string;
  revokedAt: string | null;
}

export interface IssuedToken {
  secret: string;
  token: { id: string };
  forum: { name: string };
}

export function addTokenCommand(program: Command): void {
  const token = program.command('token').description('create, list or revoke tokens');

  withRightsOptions(token.command('create'), Object.values(Role))
    .description('issue a token, and print its secret this once')
    .option('--name <text>', 'who or what it is for')
    .action(create);
  withForumOptions(token.command('list')).description('list tokens').action(list);
  withConnectionOptions(token.command('revoke'))
    .description('revoke a token at once')
    .argument('<id>', 'its id, from "beadle token list"')
    .action(async (id: string, options: ConnectionOptions) => {
      const { name } = await new Client(options).request<Token>(REVOKE, { id });
      console.log(printable(`Revoked "${name}".`));
    });
}

/** The secret alone goes to standard output, so that a script can capture it. */
export function printSecret(what: string, { secret }: IssuedToken): void {
  console.error(`${what} Keep the secret: it is shown only this once.`);
  console.log(secret);
}

async function create(options: RightsOptions & { name?: string }): Promise<void> {
  const { role, name } = options;
  const input = { ...rightsInput(options), name };
  const issued = await new Client(options).request<IssuedToken>(CREATE, { input });
  printSecret(`Created the ${role} token ${issued.token.id} for the forum "${issued.forum.name}".`, issued);
}

async function list(options: ForumOptions): Promise<void> {
  const tokens = await allPages<Token>(new Client(options), LIST, { forum: options.forum });
  const rows = tokens.map(({ id, name, createdAt, revokedAt, ...rights }) => [
    id,
    name,
    ...rightsCells(rights),
    createdAt.slice(0, 10),
    revokedAt?.slice(0, 10) ?? '',
  ]);
  console.log(table(['Id', 'Name', 'Role', 'Boards', 'Created', 'Revoked'], rows));
}
