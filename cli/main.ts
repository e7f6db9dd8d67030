#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { ApiError, OperatorError, systemCode } from '../platform/errors';
import { addAccountCommand } from './commands/account';
import { addBackupCommands } from './commands/backup';
import { addDemoCommand } from './commands/demo';
import { addForumCommand } from './commands/forum';
import { addRecalculateCommand } from './commands/recalculate';
import { addReplayCommand } from './commands/replay';
import { addRulesetCommand } from './commands/ruleset';
import { addServeCommand } from './commands/serve';
import { addTokenCommand } from './commands/token';
import { printable } from './terminal';

const { version } = JSON.parse(readFileSync(join(__dirname, '..', '..', 'package.json'), 'utf8')) as {
  version: string;
};

const program = new Command('beadle')
  .description('Self-hosted moderation for forums.')
  .version(version)
  .showHelpAfterError('(add --help to see how it is used)');
for (const add of [
  addServeCommand,
  addDemoCommand,
  addRulesetCommand,
  addAccountCommand,
  addTokenCommand,
  addForumCommand,
  addReplayCommand,
  addRecalculateCommand,
  addBackupCommands,
])
  add(program);

// `beadle token list | head` closes the pipe early, which is no fault.
process.stdout.on('error', (error) => {
  if (systemCode(error) !== 'EPIPE') throw error;
});

program.parseAsync().catch((error: unknown) => {
  const foreseen = error instanceof OperatorError || error instanceof ApiError;
  console.error(foreseen ? `beadle: ${printable(error.message)}` : error);
  process.exit(1);
});
