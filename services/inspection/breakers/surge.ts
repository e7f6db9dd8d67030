import { type BreakerSettings, DEFAULT_SHARE } from '../../../rules/breaker';
import type { BreakerRow } from './breaker.entity';
import type { Traffic } from './traffic';

interface Finding {
  /** Those that a later window can still hold. */
  recentHits: number[];
  /** The first hit at which the share is too high, if there is one. */
  surge?: { position: number; share: number };
}

/** Looks at the window of events that ends with each new hit. */
export async function findSurge(
  row: BreakerRow,
  { share: limit, minimum }: BreakerSettings,
  newHits: readonly number[],
  traffic: Traffic,
): Promise<Finding> {
  const ascending = (positions: Iterable<number>) => [...new Set(positions)].sort((a, b) => a - b);
  const isHigh = (count: number) => count / minimum >= (limit ?? DEFAULT_SHARE);
  const hits = ascending([...row.recentHits, ...newHits]);
  if (!isHigh(hits.length)) return { recentHits: hits };

  const [first, last] = [Math.min(...newHits), Math.max(...newHits)];
  const events = ascending([...(await traffic.around(row.sincePosition, first, last)), ...hits]);
  const startOf = (position: number) => events[events.indexOf(position) - minimum + 1];
  let usual: number | undefined;
  for (const position of ascending(newHits)) {
    const start = startOf(position);
    const count = hits.filter((each) => each >= (start ?? Infinity) && each <= position).length;
    if (start === undefined || !isHigh(count)) continue;
    usual ??= limit === null ? await traffic.usualShare(start) : 0;
    if (count / minimum >= 2 * usual) return { recentHits: [], surge: { position, share: count / minimum } };
  }
  return { recentHits: hits.filter((each) => each >= (startOf(first) ?? 0)) };
}
