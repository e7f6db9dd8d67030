import { mixed } from '../models/hashing';

export type Random = () => number;

/** Numbers from 0 up to 1, the same for the same seed. */
export function seeded(seed: number): Random {
  let state = mixed(seed);
  return () => mixed((state = (state + 0x9e3779b9) | 0)) / 2 ** 31;
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  const result = [...items];
  for (let at = result.length - 1; at > 0; at--) {
    const other = Math.floor(random() * (at + 1));
    [result[at], result[other]] = [result[other] as T, result[at] as T];
  }
  return result;
}
