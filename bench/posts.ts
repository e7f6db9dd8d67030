import { statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { TextFormat } from '../text/markup/markup';
import { DataError, readCsv, readJsonLines } from '../training/data/files';
import { VIDEOS } from '../training/data/rows';
import { type Random, seeded, shuffled } from '../training/random';
import { INSULTS, OATHS, PostWriter, WARES } from './post-writer';

export interface BenchPost {
  content: string;
  format: TextFormat;
  kind: 'benign' | 'spam' | 'toxic';
}

const GENERATED_BENIGN = 2000;
/** Of each bad kind, for one benign post. Rules miss a few of those, and act on a few of these. */
const BAD_SHARE = 0.05;
const LIST_LENGTH = 1000;

const BRAND_STARTS =
  'lucky mega royal golden turbo ultra super hyper quick easy instant cheap vip grand prime magic wild secret rapid elite';
const BRAND_ENDS =
  'bet spin slot poker bingo lotto wager jackpot cash loan credit coin token forex trade profit pill meds pharma rx ' +
  'slim keto vape cams dates flirt escorts essays diploma replica followers likes views backlinks hack crack keygen ' +
  'torrent iptv proxy payday wallet miner bonus dice prize reward';

/** The same posts in the same order each time: real ones from a folder of data, or else generated ones. */
export function benchPosts(dataDirectory: string | undefined): BenchPost[] {
  const random = seeded(7);
  return shuffled(
    dataDirectory === undefined ? generatedPosts(random) : realPosts(dataDirectory, random),
    random,
  );
}

/** What a forum bans: abuse, spammers' wares, and the names under which those have been sold to it. */
export function benchWords(): string[] {
  const brands = BRAND_STARTS.split(' ').flatMap((start) => BRAND_ENDS.split(' ').map((end) => start + end));
  const words = new Set([...INSULTS, ...OATHS, ...WARES, ...shuffled(brands, seeded(7))]);
  return [...words].slice(0, LIST_LENGTH);
}

function generatedPosts(random: Random): BenchPost[] {
  const writer = new PostWriter(random);
  const written = (kind: BenchPost['kind'], length: number) =>
    Array.from({ length }, () => ({ ...writer[kind](), kind }));
  const bad = GENERATED_BENIGN * BAD_SHARE;
  return [...written('benign', GENERATED_BENIGN), ...written('spam', bad), ...written('toxic', bad)];
}

function realPosts(folder: string, random: Random): BenchPost[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new DataError(`${folder} is not a folder. Name the one that holds spam/, toxicity/ and benign/.`);
  }
  const text = z.string();
  const benign = readJsonLines(
    join(folder, 'benign/beer-posts.jsonl'),
    z.object({ html: text, markdown: text }),
  ).map(({ html, markdown }, index): BenchPost =>
    index % 2 === 0
      ? { content: html, format: 'HTML', kind: 'benign' }
      : { content: markdown, format: 'MARKDOWN', kind: 'benign' },
  );
  const spam = VIDEOS.flatMap((video, index) =>
    readCsv(join(folder, `spam/Youtube0${index + 1}-${video}.csv`), z.object({ CONTENT: text, CLASS: text })),
  ).flatMap((row) => (row.CLASS.trim() === '1' ? row.CONTENT : []));
  const toxic = readCsv(join(folder, 'toxicity/toxic-spans.csv'), z.object({ text })).map((row) => row.text);

  const some = (texts: string[], format: TextFormat, kind: BenchPost['kind']) =>
    shuffled([...new Set(texts)], random)
      .slice(0, Math.ceil(benign.length * BAD_SHARE))
      .map((content) => ({ content, format, kind }));
  return [...benign, ...some(spam, 'HTML', 'spam'), ...some(toxic, 'PLAIN', 'toxic')];
}
