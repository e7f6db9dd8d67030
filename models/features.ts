import { bucketOf, distinct, RANGE } from './buckets';
import { cueOf } from './cues';
import { hashOf, step } from './hashing';
import { linkFeatures } from './link-features';
import type { Passage } from './passage';
import { type Token, tokensOf } from './tokens';

/** Raise this with any change to what a text's features are: stored adaptations depend on them. */
export const FEATURE_FORMAT = 1;

/** Of a longer text, or more links, the first and the last half of this many are read. */
const MOST_CHARACTERS = 65_536;
const MOST_LINKS = 40;

const CUE_REACH = 4;
const SHAPES = [/^[A-Z]{3,}$/, /\w\*+\w/, /[a-z]{3}\d/i];

export interface Features {
  tokens: Token[];
  /** Those of token `n` are from `starts[n]` up to `starts[n + 1]`. */
  buckets: Int32Array;
  starts: number[];
  links: { index: number; buckets: Int32Array }[];
  linkBuckets: Int32Array;
}

export function featuresOf(passage: Passage): Features {
  const tokens = boundedTokens(passage.text);
  const cues = tokens.map(cueOf);
  const buckets: number[] = [];
  const starts = [0];
  let previous = 0;
  tokens.forEach((token, index) => {
    const hash = hashOf(token.plain);
    buckets.push(bucketOf(RANGE.word, hash), bucketOf(RANGE.pair, hashOf(token.plain, ~previous)));
    previous = hash;
    if (token.kind === 'address') buckets.push(...linkFeatures(token.plain), bucketOf(RANGE.shape, -1));
    if (token.kind !== 'sign') addSpelling(token, buckets);
    addCues(cues, index, buckets);
    starts.push(buckets.length);
  });
  const links = boundedLinks(passage.links);
  const linkBuckets = distinct(...links.map((link) => link.buckets));
  return { tokens, buckets: new Int32Array(buckets), starts, links, linkBuckets };
}

function boundedTokens(text: string): Token[] {
  if (text.length <= MOST_CHARACTERS) return tokensOf(text);
  const half = MOST_CHARACTERS / 2;
  return [...tokensOf(text.slice(0, half)), ...tokensOf(text, text.length - half)];
}

function boundedLinks(links: readonly string[]): Features['links'] {
  const unrepeated = [...new Map(links.map((address, index) => [address, index]))];
  return unrepeated
    .filter((_, at) => at < MOST_LINKS / 2 || at >= unrepeated.length - MOST_LINKS / 2)
    .map(([address, index]) => ({ index, buckets: new Int32Array(linkFeatures(address)) }));
}

/** Runs of three to five letters, in which the word's two ends count as letters, and its shape. */
function addSpelling({ plain, written }: Token, buckets: number[]): void {
  for (let from = -1; from < plain.length - 1; from++) {
    let hash = 1;
    for (let at = from; at < from + 5 && at <= plain.length; at++) {
      hash = step(hash, at < 0 || at === plain.length ? 32 : plain.charCodeAt(at));
      if (at >= from + 2) buckets.push(bucketOf(RANGE.letters, hash));
    }
  }
  if (written === plain) return;
  SHAPES.forEach((shape, index) => shape.test(written) && buckets.push(bucketOf(RANGE.shape, index)));
}

/** A token's cue, alone and with each cue shortly before it. */
function addCues(cues: readonly (string | undefined)[], index: number, buckets: number[]): void {
  const cue = cues[index];
  if (!cue) return;
  const hash = hashOf(cue);
  buckets.push(bucketOf(RANGE.cue, hash));
  for (let at = Math.max(0, index - CUE_REACH); at < index; at++) {
    const earlier = cues[at];
    if (earlier) buckets.push(bucketOf(RANGE.cue, hashOf(earlier, hash)));
  }
}
