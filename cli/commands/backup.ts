import { createReadStream } from 'node:fs';
import { constants } from 'node:os';
import type { Command } from 'commander';
import type { BackupSummary } from '../../platform/backup/format';
import { messageOf, OperatorError } from '../../platform/errors';
import { plural, printable } from '../terminal';

const WHICH_DATABASE = `
The database is the one that "beadle serve" would use: DATABASE_URL, or else the embedded one in BEADLE_DATA_DIR.`;

export function addBackupCommands(program: Command): void {
  program
    .command('backup')
    .description('write all of the database to a file, while Beadle runs or not')
    .argument('<file>', 'such as beadle.backup.gz, or - for standard output')
    .option('--force', 'replace the file if it exists')
    .addHelpText('after', WHICH_DATABASE)
    .action(backup);

  program
    .command('restore')
    .description('fill an empty database from a backup')
    .argument('<file>', 'what "beadle backup" wrote, or - for standard input')
    .option('--without <names>', 'schemas or tables that this Beadle does not know, separated by commas')
    .addHelpText('after', WHICH_DATABASE)
    .action(restore);
}

async function backup(file: string, { force = false }): Promise<void> {
  if (file === '-' && process.stdout.isTTY)
    throw new OperatorError('A backup is not text. Name a file, or redirect standard output.');
  const { settings, backUpBeadle } = await prepare();
  const { writeAside } = await import('../../platform/backup/write-aside.js');

  const summary = await (
    file === '-'
      ? backUpBeadle(settings, process.stdout)
      : writeAside(file, { replace: force }, (output) => backUpBeadle(settings, output))
  ).catch(explained('The backup failed'));
  console.error(`Backed up ${contentsOf(summary)}${file === '-' ? '' : ` to ${printable(file)}`}.`);
}

async function restore(file: string, { without = '' }): Promise<void> {
  const { settings, restoreBeadle } = await prepare();
  const source =
    file === '-'
      ? { name: 'Standard input', open: () => process.stdin }
      : { name: file, open: () => createReadStream(file) };

  const summary = await restoreBeadle(settings, source, without.split(/[\s,]+/)).catch(
    explained('The restore failed'),
  );
  console.error(`Restored ${contentsOf(summary)}, as of ${summary.takenAt}.`);
}

async function prepare() {
  // An exit runs the handlers that remove a half-written file. Death by a signal does not.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  // Loaded here, so that the other commands start quickly.
  const { readSettings } = await import('../../platform/settings.js');
  return { settings: readSettings(process.env), ...(await import('../../gateway/backups.js')) };
}

const contentsOf = ({ rows, tables }: BackupSummary) =>
  `${plural(rows, 'row')} of ${plural(tables, 'table')}`;

/** What goes wrong here is a disk's, a network's or PostgreSQL's doing, and their message is the cause. */
const explained = (what: string) => (error: unknown) => {
  throw error instanceof OperatorError ? error : new OperatorError(`${what}: ${messageOf(error)}.`);
};
