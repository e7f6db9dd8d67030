import { rounded } from './measure';

const ROUNDS = 10;
const WARM_UP_ROUNDS = 3;
const LEAST_TURN_MICROSECONDS = 100_000;

/** Does its job on every item. It returns a tally of what it found, so that none of the work can be optimised away. */
export type Side<Item> = (items: readonly Item[]) => number | Promise<number>;

function microsecondsUsed(): number {
  const { user, system } = process.cpuUsage();
  return user + system;
}

/**
 * Each side's items for a second of processor time. The sides take turns on a tenth of the items at a time, so
 * that whatever else the machine does falls on all alike. A quick side goes over its tenth many times.
 */
export async function ratesInTurns<Item, Name extends string>(
  items: readonly Item[],
  sides: Record<Name, Side<Item>>,
): Promise<Record<Name, number>> {
  const spent = new Map<string, number>();
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const share = items.filter((_, index) => index % ROUNDS === Math.abs(round));
    for (const [name, side] of Object.entries<Side<Item>>(sides)) {
      const started = microsecondsUsed();
      let [passes, used] = [0, 0];
      for (; used < LEAST_TURN_MICROSECONDS; used = microsecondsUsed() - started) {
        // In ever longer runs, so that reading the clock costs next to nothing.
        for (const until = passes + Math.ceil((passes + 1) / 4); passes < until; passes++) await side(share);
      }
      if (round >= 0) spent.set(name, (spent.get(name) ?? 0) + used / passes);
    }
  }
  const rates = [...spent].map(([name, used]) => [name, rounded((items.length * 1e6) / used)]);
  return Object.fromEntries(rates) as Record<Name, number>;
}

/** The side that sums a count over the items. */
export function tallying<Item>(count: (item: Item) => number): Side<Item> {
  return (items) => items.reduce((sum, item) => sum + count(item), 0);
}

/** Throws unless a peer found just what Beadle did in each post. Returns how many findings that was. */
export function checkAgreement(peer: string, ours: readonly string[][], theirs: readonly string[][]): number {
  ours.forEach((found, index) => {
    const [one, other] = [found, theirs[index]].map((each) => JSON.stringify(each));
    if (one !== other) throw new Error(`In post ${index + 1}, Beadle found ${one} and ${peer} ${other}.`);
  });
  const findings = ours.flat().length;
  if (findings === 0) throw new Error(`Beadle and ${peer} found nothing, so there is nothing to compare.`);
  return findings;
}
