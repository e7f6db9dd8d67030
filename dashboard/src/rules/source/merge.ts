import { diff3Merge } from 'node-diff3';
import { replay } from './replay';
import { lineEndOf } from './tree';

export interface Clash {
  mine: string[];
  theirs: string[];
}
export type Side = keyof Clash;

export interface Merge {
  /** Lines that both changed, each in their own way. */
  clashes: Clash[];
  /** The merged text, given the side to take in each clash. */
  resolve(choices: readonly Side[]): string;
}

const linesOf = (source: string) => source.split(/\r\n?|\n/);

/** Combines two people's changes to one text, line by line. */
export function merge(base: string, mine: string, theirs: string): Merge {
  const regions = diff3Merge(linesOf(mine), linesOf(base), linesOf(theirs), {
    excludeFalseConflicts: true,
  }).map(({ ok = [], conflict }) => (conflict ? { mine: conflict.a, theirs: conflict.b } : ok));
  const clashes = regions.flatMap((region) => (Array.isArray(region) ? [] : region));
  const replayed = clashes.length > 0 ? replay(base, mine, theirs) : undefined;
  if (replayed !== undefined) return { clashes: [], resolve: () => replayed };
  return {
    clashes,
    resolve: (choices) =>
      regions
        .flatMap((region) =>
          Array.isArray(region) ? region : region[choices[clashes.indexOf(region)] ?? 'mine'],
        )
        .join(lineEndOf(mine)),
  };
}
