import { type Command, Option } from 'commander';
import type { Role } from '../platform/viewer';
import { type ConnectionOptions, withConnectionOptions } from './client';

// What the commands for tokens and for accounts have in common.

export type ForumOptions = ConnectionOptions & { forum?: string };
export type RightsOptions = ForumOptions & { role: string; boards?: string };

export interface Holder {
  role: string;
  boardIds: string[] | null;
  operator: boolean;
}

export function withForumOptions(command: Command): Command {
  return withConnectionOptions(command).option(
    '--forum <name>',
    "another forum than the token's own; needs the operator's token",
  );
}

export function withRightsOptions(command: Command, roles: readonly Role[]): Command {
  const choices = roles.map((role) => role.toLowerCase());
  return withForumOptions(command)
    .addOption(new Option('--role <role>', 'what it may do').choices(choices).makeOptionMandatory())
    .option('--boards <ids>', 'limit a moderator to these boards, separated by commas');
}

export function rightsInput({ role, boards, forum }: RightsOptions) {
  return { role: role.toUpperCase(), forum, boardIds: boards?.split(',').map((id) => id.trim()) };
}

/** The columns Role and Boards. */
export function rightsCells({ role, operator, boardIds }: Holder): string[] {
  return [role.toLowerCase() + (operator ? ' (operator)' : ''), boardIds?.join(',') ?? 'all'];
}
