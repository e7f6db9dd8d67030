import { cpus } from 'node:os';
import { Command } from 'commander';
import { table } from '../cli/terminal';
import { messageOf } from '../platform/errors';
import { backtestCost } from './backtest';
import { fill } from './history';
import { say } from './measure';
import { pageCosts } from './pages';
import { Rig } from './rig';
import { scoringCost } from './scoring';
import { waveCosts } from './waves';

const { json, inspections } = new Command('npm run bench --')
  .description('Measures Beadle on made-up posts. docs/performance.md gives the method.')
  .option(
    '--inspections <count>',
    'the size of the large history; the small one is a tenth of it',
    Number,
    100_000,
  )
  .option('--json', 'end with the figures as one line of JSON')
  .parse()
  .opts<{ json?: boolean; inspections: number }>();

async function main(rig: Rig): Promise<void> {
  if (!(inspections >= 100_000))
    throw new Error('--inspections is at least 100000, so that every page is full.');
  say(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
  const [small, large] = [await rig.beadle('small'), await rig.beadle('large')];
  say(`Storing ${inspections / 10} and ${inspections} inspections…`);
  await fill(small, inspections / 10);
  const traffic = await fill(large, inspections);

  const firstPages = await pageCosts(small, large);
  const show = (what: string, costs: object[]) =>
    console.log(
      table(
        [what, `ms at ${inspections / 10}`, `ms at ${inspections}`, 'Ratio'],
        costs.map((cost) => Object.values(cost).map(String)),
      ),
    );
  show('First page', firstPages);
  const waves = await waveCosts(small, large);
  show('Near-duplicates of', waves);

  say('Scoring…');
  const scoring = await scoringCost(small);
  console.log(scoring);

  say('Backtesting…');
  const backtest = await backtestCost(large, traffic);
  console.log(backtest);
  if (json) console.log(JSON.stringify({ firstPages, waves, scoring, backtest }));
}

Rig.start()
  .then((rig) => main(rig).finally(() => rig.stop()))
  .catch((error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 1;
  });
