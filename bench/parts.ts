import { join } from 'node:path';
import { backtestCost } from './backtest';
import { BenchForum } from './bench-forum';
import { fill } from './demo-log';
import { besideTheFloor, CLIENTS, fanOut } from './end-to-end';
import { ForumTraffic } from './forum-traffic';
import { withHistories } from './histories';
import { drive } from './load';
import { rounded, say } from './measure';
import { memoryDuring } from './memory';
import { pageCosts } from './pages';
import { type BenchPost, benchWords } from './posts';
import { profileOf } from './profile';
import type { Rig } from './rig';
import { rulesVsEngines } from './rules';
import { benchRuleset } from './ruleset';
import { scoringCost } from './scoring';
import { waveCosts } from './waves';
import { wordsVsObscenity, wordsVsProfanity } from './words';

export interface Bench {
  rig: Rig;
  posts: BenchPost[];
  /** The size of the large history. The small one is a tenth of it. */
  stored: number;
  minutes: number;
}

const WORDS = benchWords();
const RULESET = benchRuleset(WORDS);
const WARM_UP_POSTS = 10_000;
const PROFILE_SECONDS = 15;

async function newForum({ rig }: Bench, database: string, traffic: ForumTraffic): Promise<BenchForum> {
  const forum = new BenchForum(await rig.beadle(await rig.createDatabase(database)), traffic);
  await forum.publish(RULESET);
  return forum;
}

/** Each part gives its figures by the keys of the last line. */
export const PARTS = {
  async engines({ posts }: Bench) {
    say('Rules and word lists, beside their peers…');
    return {
      rules: await rulesVsEngines(posts, RULESET),
      wordsVsProfanity: await wordsVsProfanity(posts, WORDS),
      wordsVsObscenity: await wordsVsObscenity(posts, WORDS),
    };
  },

  async load(bench: Bench) {
    const { rig, posts } = bench;
    const forum = await newForum(bench, 'load', new ForumTraffic(posts));
    const floor = await rig.floor(await rig.createDatabase('floor'));
    const { result, megabytes } = await memoryDuring(forum.beadle, async () => {
      say('Verdicts and batches, beside the floor…');
      await forum.fillTo(WARM_UP_POSTS);
      const figures = await besideTheFloor(forum, floor, new ForumTraffic(posts));
      await floor.stop();
      say('Verdicts with subscribers…');
      return { ...figures, fanOut: await fanOut(forum) };
    });
    const actedOn = rounded(await forum.audit());
    await forum.beadle.stop();
    return { ...result, actedOn, peakMegabytes: Math.max(...megabytes) };
  },

  history: ({ rig, posts, stored, minutes }: Bench) => withHistories(rig, posts, RULESET, stored, minutes),

  async pages({ rig }: Bench) {
    say('Pages, waves, scoring and a backtest, with 10000 and 100000 inspections…');
    const small = await rig.beadle(await rig.createDatabase('small_log'));
    const large = await rig.beadle(await rig.createDatabase('large_log'));
    await fill(small, 10_000);
    const traffic = await fill(large, 100_000);
    return {
      firstPages: await pageCosts(small, large),
      waves: await waveCosts(small, large),
      scoring: await scoringCost(small),
      backtest: await backtestCost(large, traffic),
    };
  },

  /** Apart from the rest, because profiling slows both Node and PostgreSQL. */
  async profile({ rig, posts }: Bench) {
    say('Profiles of Node and PostgreSQL…');
    await rig.preload('pg_stat_statements');
    const database = await rig.createDatabase('profiled');
    await rig.run(`ALTER DATABASE ${database} SET pg_stat_statements.track_planning = on`);
    const flags = ['--cpu-prof', `--cpu-prof-dir=${rig.folder}`, '--cpu-prof-name=profile.json'];
    const forum = new BenchForum(await rig.beadle(database, flags), new ForumTraffic(posts));
    await forum.beadle.sql('CREATE EXTENSION pg_stat_statements');
    await forum.publish(RULESET);
    const profile = await profileOf(forum, join(rig.folder, 'profile.json'), {
      batch: () => forum.sendInBatches(WARM_UP_POSTS),
      verdicts: () => drive(forum.askForVerdict, CLIENTS, PROFILE_SECONDS),
      latency: () => drive(forum.askForVerdict, 1, PROFILE_SECONDS),
    });
    await rig.preload();
    return { profile };
  },
};
