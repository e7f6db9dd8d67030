import { groupBy } from '../platform/collections';
import type { BenchForum } from './bench-forum';
import type { ForumTraffic } from './forum-traffic';
import { drive } from './load';
import { median, rounded } from './measure';
import { withCost } from './processor-time';
import type { Server } from './rig';
import { moderatorTokens, Subscribers } from './subscribers';

export const CLIENTS = 32;
const ROUNDS = 5;
const TURN_SECONDS = 5;
const POSTS_IN_A_TURN = 4000;

const INSERT = 'mutation SubmitPost($input: PostInput!) { submitPost(input: $input) { id } }';

/** The sides take turns, after one each to warm up. Every figure is the median of a side's turns. */
async function inTurns<Sides extends Record<string, () => Promise<object>>>(sides: Sides, rounds = ROUNDS) {
  const runs = new Map(Object.keys(sides).map((name): [string, object[]] => [name, []]));
  for (let round = -1; round < rounds; round++) {
    // In another order each round, so that none always follows the same one and meets its leftovers.
    const turns = Object.entries(sides);
    for (const [name, turn] of round % 2 ? turns.toReversed() : turns) {
      const run = await turn();
      if (round >= 0) runs.get(name)?.push(run);
    }
  }
  const figures = [...runs].map(([name, own]) => {
    const values = groupBy(own.flatMap(Object.entries) as [string, number][], ([figure]) => figure);
    values.delete('requests');
    return [
      name,
      Object.fromEntries(
        [...values].map(([figure, all]) => [figure, rounded(median(all.map(([, value]) => value)))]),
      ),
    ];
  });
  return Object.fromEntries(figures) as {
    [Name in keyof Sides]: Omit<Awaited<ReturnType<Sides[Name]>>, 'requests'>;
  };
}

const turnOn =
  ({ pid }: Server, work: () => Promise<unknown>, clients: number) =>
  () =>
    withCost(pid, () => drive(work, clients, TURN_SECONDS));
const verdictsOf = (forum: BenchForum, clients = CLIENTS) =>
  turnOn(forum.beadle, forum.askForVerdict, clients);

export async function besideTheFloor(forum: BenchForum, floor: Server, traffic: ForumTraffic) {
  let sent = 0;
  const insert = () => floor.send(INSERT, { input: traffic.next() }).then(() => sent++);
  const busy = await inTurns({
    floor: turnOn(floor, insert, CLIENTS),
    beadle: verdictsOf(forum),
    batch: () => withCost(forum.beadle.pid, () => forum.sendInBatches(POSTS_IN_A_TURN)),
  });
  const alone = await inTurns({ floor: turnOn(floor, insert, 1), beadle: verdictsOf(forum, 1) });

  const stored = await floor.send<number>('{ stored }');
  if (stored !== sent) throw new Error(`The floor answered ${sent} requests, and stored ${stored} posts.`);
  return {
    verdicts: {
      ratio: rounded(busy.beadle.perSecond / busy.floor.perSecond),
      beadle: busy.beadle,
      floor: busy.floor,
    },
    latency: { ratio: rounded(alone.beadle.medianMs / alone.floor.medianMs), ...alone },
    batch: { ratio: rounded(busy.batch.perSecond / busy.floor.perSecond), ...busy.batch },
  };
}

/** A turn with subscribers lasts until they have all heard of its last post. */
export async function fanOut(forum: BenchForum) {
  const tokens = await moderatorTokens(forum.beadle);
  const sides = await inTurns({
    unwatched: verdictsOf(forum),
    async watched() {
      const subscribers = await Subscribers.connect(forum.beadle, tokens);
      const started = performance.now();
      const run = await verdictsOf(forum)();
      await subscribers.untilHeardOf(run.requests);
      const perSecond = (run.requests * 1000) / (performance.now() - started);
      await subscribers.checkCountsAndLeave();
      return { ...run, perSecond };
    },
  });
  return { ratio: rounded(sides.watched.perSecond / sides.unwatched.perSecond), ...sides };
}

export async function history(small: BenchForum, large: BenchForum) {
  // A process takes some thousands of posts to reach its speed, and PostgreSQL to fill its cache.
  for (const forum of [small, large]) await drive(forum.askForVerdict, CLIENTS, 6 * TURN_SECONDS);
  const sides = await inTurns({ small: verdictsOf(small), large: verdictsOf(large) }, 3 * ROUNDS);
  return { ratio: rounded(sides.large.perSecond / sides.small.perSecond), ...sides };
}
