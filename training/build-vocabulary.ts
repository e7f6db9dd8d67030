import { BUCKETS } from '../models/buckets';
import { addWord, RARITY_UNIT, type Vocabulary, WORD_FILTER_BYTES } from '../models/vocabulary';
import type { Row } from './data/rows';
import { prepared } from './prepared';

/** In how many texts a word must be. */
const KNOWN = 3;
const COMMON = 25;

export function buildVocabulary(rows: readonly Row[]): Vocabulary {
  const bucketCounts = new Float32Array(BUCKETS);
  const wordCounts = new Map<string, number>();
  for (const { passage, source } of rows) {
    const { buckets, words } = prepared(passage);
    for (const bucket of buckets) bucketCounts[bucket] = (bucketCounts[bucket] ?? 0) + 1;
    // Some of the moderation set is not English.
    if (source === 'moderation') continue;
    for (const word of new Set(words)) wordCounts.set(word, (wordCounts.get(word) ?? 0) + 1);
  }

  const words = new Uint8Array(WORD_FILTER_BYTES);
  for (const [word, count] of wordCounts) {
    if (count >= KNOWN) addWord(words, word, 'known');
    if (count >= COMMON) addWord(words, word, 'common');
  }
  const rarityOf = (count: number) =>
    Math.round(RARITY_UNIT * (1 + Math.log((rows.length + 1) / (count + 1))));
  return { rarity: new Uint8Array(bucketCounts.map(rarityOf)), words };
}
