import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { OperatorError } from '../../platform/errors';
import { Client, type ConnectionOptions, withConnectionOptions } from '../client';
import { startProgressBar } from '../progress';
import { readTextFile } from '../read-text-file';
import { plural, table } from '../terminal';

const FIELDS = '{ id status total done error changes { name gained lost } }';
const START = `mutation ($dryRun: Boolean, $ruleset: String) { recalculate(dryRun: $dryRun, ruleset: $ruleset) ${FIELDS} }`;
const PROGRESS = `query ($id: ID!) { recalculation(id: $id) ${FIELDS} }`;

const POLL_MS = 200;

interface Recalculation {
  id: string;
  status: string;
  total: number;
  done: number;
  error: string | null;
  changes: { name: string; gained: number; lost: number }[];
}

export function addRecalculateCommand(program: Command): void {
  withConnectionOptions(program.command('recalculate'))
    .description('run every criterion for every user')
    .option('--dry-run', 'only count who would gain and lose what')
    .option('--ruleset <file>', 'a draft to use in place of the ruleset in force; implies --dry-run')
    .addHelpText(
      'after',
      '\nIt runs in Beadle, and goes on if you interrupt this command. Run it again to follow it.',
    )
    .action(recalculate);
}

async function recalculate(
  options: ConnectionOptions & { dryRun?: boolean; ruleset?: string },
): Promise<void> {
  const client = new Client(options);
  const ruleset = options.ruleset && (await readTextFile(options.ruleset));
  const dryRun = !!options.dryRun || ruleset !== undefined;
  let job = await client.request<Recalculation>(START, { dryRun, ruleset });

  const bar = startProgressBar(job.total, 'users');
  try {
    while (job.status === 'RUNNING') {
      await sleep(POLL_MS);
      job = await client.request<Recalculation>(PROGRESS, { id: job.id });
      bar.setTotal(job.total);
      bar.update(job.done);
    }
  } finally {
    bar.stop();
  }
  if (job.status !== 'COMPLETED')
    throw new OperatorError(
      `The recalculation stopped after ${plural(job.done, 'user')}. ${job.error ?? 'It was cancelled.'}`,
    );

  console.log(
    dryRun
      ? `Dry run over ${plural(job.done, 'user')}. Nothing was changed.`
      : `Recalculated ${plural(job.done, 'user')}.`,
  );
  const rows = job.changes.map(({ name, gained, lost }) => [name, gained, lost]);
  console.log(
    rows.length > 0
      ? `\n${table(['Criterion', ...(dryRun ? ['Would gain', 'Would lose'] : ['Gained', 'Lost'])], rows)}`
      : 'Nobody gains or loses a criterion.',
  );
}
