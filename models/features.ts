import { bucketOf, RANGE } from './buckets';
import { hashOf } from './hashing';
import { linkFeatures } from './link-features';
import type { Passage } from './passage';
import type { Terms } from './terms';
import { type Token, tokensOf } from './tokens';

/** Raise this with any change to what a text's features are: stored adaptations depend on them. */
export const FEATURE_FORMAT = 1;

/** Of a longer text, or more links, the first and the last half of this many are read. */
const MOST_CHARACTERS = 65_536;
const MOST_LINKS = 40;

const CUE_REACH = 4;

export interface Features {
  tokens: Token[];
  links: { index: number; buckets: number[] }[];
  /** Each once. */
  linkBuckets: number[];
}

export function featuresOf(passage: Passage, terms: Terms): Features {
  const tokens = boundedTokens(passage.text, terms);
  let previous = 0;
  tokens.forEach((token, index) => {
    const { plain, hash, cue } = token.term;
    token.pair = bucketOf(RANGE.pair, hashOf(plain, ~previous));
    previous = hash;
    if (cue) token.cues = cueBuckets(cue, tokens.slice(Math.max(0, index - CUE_REACH), index));
  });
  if (passage.links.length === 0) return { tokens, links: [], linkBuckets: [] };
  const links = boundedLinks(passage.links);
  return { tokens, links, linkBuckets: [...new Set(links.flatMap((link) => link.buckets))] };
}

/** Every feature of a run of tokens, repeats included. */
export function bucketsOf({ tokens }: Features, from = 0, to = tokens.length): number[] {
  const all: number[] = [];
  for (let index = from; index < to; index++) {
    const { term, pair, cues } = tokens[index] as Token;
    all.push(term.buckets[0] ?? 0, pair);
    for (let at = 1; at < term.buckets.length; at++) all.push(term.buckets[at] ?? 0);
    if (cues) all.push(...cues);
  }
  return all;
}

function boundedTokens(text: string, terms: Terms): Token[] {
  if (text.length <= MOST_CHARACTERS) return tokensOf(text, terms);
  const half = MOST_CHARACTERS / 2;
  return [...tokensOf(text.slice(0, half), terms), ...tokensOf(text, terms, text.length - half)];
}

function boundedLinks(links: readonly string[]): Features['links'] {
  const unrepeated = [...new Map(links.map((address, index) => [address, index]))];
  return unrepeated
    .filter((_, at) => at < MOST_LINKS / 2 || at >= unrepeated.length - MOST_LINKS / 2)
    .map(([address, index]) => ({ index, buckets: linkFeatures(address) }));
}

/** A token's cue, alone and with each cue shortly before it. */
function cueBuckets(cue: string, before: readonly Token[]): number[] {
  const hash = hashOf(cue);
  const buckets = [bucketOf(RANGE.cue, hash)];
  for (const { term } of before) if (term.cue) buckets.push(bucketOf(RANGE.cue, hashOf(term.cue, hash)));
  return buckets;
}
