import { hashOf, mixed } from './hashing';

/** What is known of English, whatever the labels. */
export interface Vocabulary {
  /** By bucket, the inverse document frequency in eighths. */
  rarity: Uint8Array;
  /** A Bloom filter of the known words, and of the common ones once more. */
  words: Uint8Array;
}

export const RARITY_UNIT = 8;
export const WORD_FILTER_BYTES = 1 << 17;

export type Familiarity = 'known' | 'common';

const PROBES = { known: [1, 2, 3], common: [4, 5, 6] };
const bitOf = (hash: number, probe: number) =>
  mixed(hash + Math.imul(probe, 0x9e3779b9)) % (WORD_FILTER_BYTES * 8);

export function addWord(words: Uint8Array, word: string, familiarity: Familiarity): void {
  for (const probe of PROBES[familiarity]) {
    const bit = bitOf(hashOf(word), probe);
    words[bit >> 3] = (words[bit >> 3] ?? 0) | (1 << (bit & 7));
  }
}

export function hasWord(words: Uint8Array, word: string, familiarity: Familiarity): boolean {
  const hash = hashOf(word);
  return PROBES[familiarity].every((probe) => {
    const bit = bitOf(hash, probe);
    return (words[bit >> 3] ?? 0) & (1 << (bit & 7));
  });
}
