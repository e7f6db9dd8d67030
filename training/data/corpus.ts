import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Passage } from '../../models/passage';
import { DataError } from './files';
import * as readers from './readers';
import { type Row, VIDEOS } from './rows';

/** Every row of every source, each text only once. */
export function readCorpus(folder: string): Row[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new DataError(`${folder} is not a folder. Name the one that holds spam/, toxicity/ and benign/.`);
  }
  const at = (file: string) => join(folder, file);
  return withoutRepeats([
    ...VIDEOS.flatMap((video, index) =>
      readers.readVideo(at(`spam/Youtube0${index + 1}-${video}.csv`), video),
    ),
    ...readers.readSms(at('spam/SMSSpamCollection.tsv')),
    ...readers.readTalk(at('toxicity/wikipedia-talk.csv')),
    ...readers.readScoredTalk(at('toxicity/perspective-scores.csv')),
    ...readers.readTweets(at('toxicity/davidson.csv')),
    ...readers.readToxicSpans(at('toxicity/toxic-spans.csv')),
    ...readers.readModeration(at('toxicity/moderation-categories.jsonl')),
    ...readers.readBeerPosts(at('benign/beer-posts.jsonl')),
  ]);
}

/** Texts that differ only in case, spacing, signs or the digits of numbers are the same. Links count if there is no text. */
export function identityOf({ text, links }: Passage): string {
  const words = text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');
  return words.replace(/\d+/g, '0') || text + links.join(' ');
}

function withoutRepeats(rows: readonly Row[]): Row[] {
  const seen = new Set<string>();
  return rows.filter(({ passage }) => {
    const identity = identityOf(passage);
    return !seen.has(identity) && seen.add(identity);
  });
}
