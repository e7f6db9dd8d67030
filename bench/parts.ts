import { backtestCost } from './backtest';
import { BenchForum } from './bench-forum';
import { fill } from './demo-log';
import { besideTheFloor, CLIENTS, fanOut, history } from './end-to-end';
import { ForumTraffic } from './forum-traffic';
import { drive } from './load';
import { rounded, say } from './measure';
import { byMinute, memoryDuring } from './memory';
import { pageCosts } from './pages';
import { type BenchPost, benchWords } from './posts';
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

  async history(bench: Bench) {
    const { rig, posts, stored, minutes } = bench;
    const traffic = new ForumTraffic(posts);
    const resume = async (database: string, { sent }: BenchForum) =>
      new BenchForum(await rig.beadle(database), traffic, sent);

    say(`Storing ${stored / 10} posts…`);
    const first = await newForum(bench, 'small', traffic);
    await first.fillTo(stored / 10);
    await first.beadle.stop();

    say(`Verdicts for ${minutes} minutes, then batches up to ${stored} posts…`);
    const growing = await resume(await rig.createDatabase('large', 'small'), first);
    const soak = await memoryDuring(growing.beadle, () =>
      drive(growing.askForVerdict, CLIENTS, minutes * 60),
    );
    const filling = await memoryDuring(growing.beadle, () => growing.fillTo(stored));
    const bytesPerPost = await growing.bytesStored();
    await growing.beadle.stop();

    say('Verdicts with either history…');
    const [small, large] = [await resume('small', first), await resume('large', growing)];
    const figures = await history(small, large);
    for (const forum of [small, large]) await forum.audit().then(() => forum.beadle.stop());
    return {
      history: { ...figures, smallPosts: [first.sent, small.sent], largePosts: [growing.sent, large.sent] },
      sustained: {
        perSecond: rounded(soak.result.perSecond),
        p99Ms: rounded(soak.result.p99Ms),
        megabytesByMinute: byMinute(soak.megabytes),
        peakMegabytes: Math.max(...soak.megabytes, ...filling.megabytes),
      },
      bytesPerPost,
      startSeconds: {
        first: rounded(first.beadle.startSeconds),
        withHistory: rounded(large.beadle.startSeconds),
      },
    };
  },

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
};
