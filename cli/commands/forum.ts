import type { Command } from 'commander';
import { Client, type ConnectionOptions, withConnectionOptions } from '../client';
import { table } from '../terminal';
import { type IssuedToken, printSecret } from './token';

const CREATE =
  'mutation ($name: String!) { createForum(name: $name) { secret token { id } forum { name } } }';
const LIST = '{ forums { name createdAt } }';

export function addForumCommand(program: Command): void {
  const forum = program.command('forum').description("create or list forums, with the operator's token");

  withConnectionOptions(forum.command('create'))
    .description('create a forum, and print the secret of its first admin token')
    .argument('<name>', 'lower-case letters, digits, dots, hyphens and underscores')
    .action(async (name: string, options: ConnectionOptions) => {
      const issued = await new Client(options).request<IssuedToken>(CREATE, { name });
      printSecret(`Created the forum "${name}" with the admin token ${issued.token.id}.`, issued);
    });

  withConnectionOptions(forum.command('list'))
    .description('list forums')
    .action(async (options: ConnectionOptions) => {
      const forums = await new Client(options).request<{ name: string; createdAt: string }[]>(LIST);
      console.log(
        table(
          ['Name', 'Created'],
          forums.map(({ name, createdAt }) => [name, createdAt.slice(0, 10)]),
        ),
      );
    });
}
