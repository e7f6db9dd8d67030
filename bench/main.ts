import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../platform/errors';
import { say } from './measure';
import { PARTS } from './parts';
import { benchPosts } from './posts';
import { type Figures, lastLine, summary } from './report';
import { Rig } from './rig';

const atLeast = (least: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${least} up.`);
};

const { data, only, stored, minutes, keep, json } = new Command('npm run bench --')
  .description('Measures Beadle beside its peers. docs/performance.md gives the method.')
  .option('--data <folder>', 'the public data sets, for real posts; otherwise they are generated')
  .addOption(
    new Option('--only <parts...>', 'run only these').choices(Object.keys(PARTS)).default(Object.keys(PARTS)),
  )
  .option('--stored <posts>', 'the large history; the small one is a tenth of it', atLeast(10_000), 1_000_000)
  .option('--minutes <count>', 'how long memory is watched under load', atLeast(1), 10)
  .option('--keep <folder>', 'keep the databases there, and go on with the histories that it holds')
  .option('--json', 'end with the figures as one line of JSON')
  .parse()
  .opts<{
    data?: string;
    only: (keyof typeof PARTS)[];
    stored: number;
    minutes: number;
    keep?: string;
    json?: boolean;
  }>();

/** npm runs a script in the project's folder, and not where it was typed. */
const typedPath = (path: string) => resolve(process.env.INIT_CWD ?? '', path);

async function main(): Promise<void> {
  const posts = benchPosts(data && typedPath(data));
  const machine = `${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`;
  const figures: Figures = { machine, posts: data ? 'real' : 'generated' };
  say(`${machine}, ${posts.length} ${String(figures.posts)} posts`);

  const rig = await Rig.start(keep && typedPath(keep));
  // The databases take gigabytes, which must not be left behind.
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => void rig.stop().finally(() => process.exit(1)));
  try {
    for (const part of new Set(only)) {
      const own = await PARTS[part]({ rig, posts, stored, minutes });
      console.dir(own, { depth: null, breakLength: 110 });
      Object.assign(figures, own);
    }
  } finally {
    await rig.stop();
  }
  console.log(summary(figures));
  if (json) console.log(lastLine(figures));
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
