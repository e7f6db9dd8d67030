export function quantile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))] ?? NaN;
}

export const median = (values: readonly number[]) => quantile(values, 0.5);

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** The median time of each. They take turns, so that whatever else the machine does falls on all alike. */
async function interleaved(works: readonly (() => Promise<unknown>)[], rounds: number): Promise<number[]> {
  const times = works.map((): number[] => []);
  const warmUp = Math.ceil(rounds / 4);
  for (let round = -warmUp; round < rounds; round++) {
    for (const [index, work] of works.entries()) {
      const took = await millisecondsOf(work);
      if (round >= 0) times[index]?.push(took);
    }
  }
  return times.map(median);
}

export const rounded = (value: number) => Number(value.toPrecision(3));

/** The same work with a small history, and then with a large one. */
export async function growth(works: readonly (() => Promise<unknown>)[], rounds: number) {
  const [smallMs = NaN, largeMs = NaN] = await interleaved(works, rounds);
  return { smallMs: rounded(smallMs), largeMs: rounded(largeMs), ratio: rounded(largeMs / smallMs) };
}

/** Progress goes to standard error, and results to standard output. */
export const say = (text: string) => console.error(text);
