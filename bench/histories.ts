import { BenchForum, untilIdle } from './bench-forum';
import { CLIENTS, history } from './end-to-end';
import { ForumTraffic } from './forum-traffic';
import { drive } from './load';
import { rounded, say } from './measure';
import { byMinute, memoryDuring } from './memory';
import type { BenchPost } from './posts';
import type { Rig } from './rig';

const HELD =
  'SELECT count(*)::int AS sent, coalesce(max(substr(id, 2)::int) + 1, 0) AS next FROM beadle_post.post';

/** Builds the two histories, or completes those that were kept, and compares verdicts on them. */
export async function withHistories(
  rig: Rig,
  posts: BenchPost[],
  ruleset: string,
  stored: number,
  minutes: number,
) {
  const exists = async (name: string) =>
    (await rig.run(`SELECT FROM pg_database WHERE datname = '${name}'`)).length > 0;
  async function resume(database: string): Promise<BenchForum> {
    const beadle = await rig.beadle(database);
    await untilIdle(beadle);
    const [held] = await beadle.sql<{ sent: number; next: number }>(HELD);
    return new BenchForum(beadle, new ForumTraffic(posts, held?.next), held?.sent);
  }

  say(`Storing ${stored / 10} posts…`);
  const first = await resume((await exists('small')) ? 'small' : await rig.createDatabase('small'));
  if (first.sent === 0) await first.publish(ruleset);
  await first.fillTo(stored / 10);
  await first.beadle.stop();

  say(`Verdicts for ${minutes} minutes, then batches up to ${stored} posts…`);
  const growing = await resume(
    (await exists('large')) ? 'large' : await rig.createDatabase('large', 'small'),
  );
  const soak = await memoryDuring(growing.beadle, () => drive(growing.askForVerdict, CLIENTS, minutes * 60));
  const filling = await memoryDuring(growing.beadle, () => growing.fillTo(stored));
  const bytesPerPost = await growing.bytesStored();
  await growing.beadle.stop();

  // A real history grows over months, and leaves PostgreSQL no such backlog of its own work.
  say('Vacuuming, then verdicts with either history…');
  for (const database of ['small', 'large']) await rig.run('VACUUM (ANALYZE)', database);
  await rig.run('CHECKPOINT');
  const [small, large] = [await resume('small'), await resume('large')];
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
}
