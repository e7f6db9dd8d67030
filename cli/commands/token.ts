import { type Command, Option } from 'commander';
import { Role } from '../../platform/viewer';
import { Client, type ConnectionOptions, withConnectionOptions } from '../client';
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

interface Token {
  id: string;
  name: string;
  role: string;
  boardIds: string[] | null;
  operator: boolean;
  createdAt: string;
  revokedAt: string | null;
}

interface TokenPage {
  nodes: Token[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export interface IssuedToken {
  secret: string;
  token: { id: string };
  forum: { name: string };
}

type ForumOptions = ConnectionOptions & { forum?: string };

export function addTokenCommand(program: Command): void {
  const token = program.command('token').description('create, list or revoke tokens');
  const forumOption = new Option(
    '--forum <name>',
    "another forum than the token's own; needs the operator's token",
  );
  const roles = Object.values(Role).map((role) => role.toLowerCase());

  withConnectionOptions(token.command('create'))
    .description('issue a token, and print its secret this once')
    .addOption(new Option('--role <role>', 'what it may do').choices(roles).makeOptionMandatory())
    .option('--name <text>', 'who or what it is for')
    .option('--boards <ids>', 'limit a moderator to these boards, separated by commas')
    .addOption(forumOption)
    .action(create);
  withConnectionOptions(token.command('list')).description('list tokens').addOption(forumOption).action(list);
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

async function create(
  options: ForumOptions & { role: string; name?: string; boards?: string },
): Promise<void> {
  const { role, name, forum, boards } = options;
  const input = {
    role: role.toUpperCase(),
    name,
    forum,
    boardIds: boards?.split(',').map((id) => id.trim()),
  };
  const issued = await new Client(options).request<IssuedToken>(CREATE, { input });
  printSecret(`Created the ${role} token ${issued.token.id} for the forum "${issued.forum.name}".`, issued);
}

async function list(options: ForumOptions): Promise<void> {
  const client = new Client(options);
  const tokens: Token[] = [];
  for (let page: TokenPage | undefined; page?.pageInfo.hasNextPage !== false;) {
    page = await client.request<TokenPage>(LIST, { forum: options.forum, after: page?.pageInfo.endCursor });
    tokens.push(...page.nodes);
  }
  const rows = tokens.map(({ id, name, role, operator, boardIds, createdAt, revokedAt }) => [
    id,
    name,
    role.toLowerCase() + (operator ? ' (operator)' : ''),
    boardIds?.join(',') ?? 'all',
    createdAt.slice(0, 10),
    revokedAt?.slice(0, 10) ?? '',
  ]);
  console.log(table(['Id', 'Name', 'Role', 'Boards', 'Created', 'Revoked'], rows));
}
