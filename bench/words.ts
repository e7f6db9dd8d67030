import { CensorType, profaneWords, Profanity } from '@2toad/profanity';
import { englishRecommendedBlacklistMatcherTransformers, parseRawPattern, RegExpMatcher } from 'obscenity';
import { unmapped } from '../text/mapped-text';
import { readVisibleText } from '../text/markup/visible-text';
import type { Span } from '../text/span';
import { WordList } from '../text/words/word-list';
import { rounded } from './measure';
import type { BenchPost } from './posts';
import { checkAgreement, ratesInTurns, tallying } from './turns';

interface Matcher {
  /** The call that is timed. It finds all matches. */
  run(text: string): { length: number };
  spansIn(text: string): Span[];
}

export interface WordsContest {
  texts: string[];
  beadle: Matcher;
  peer: Matcher;
  peerName: string;
  /** Whether a match is of a kind that both sides set out to find. */
  isCompared: (text: string, match: Span) => boolean;
}

const MARK = '\0';

/** A digit for a vowel, a Cyrillic twin, and a stretched letter. */
const DISGUISES = [
  (word: string) => word.replace(/(?<=.)[aeo]/, (vowel) => '430'.charAt('aeo'.indexOf(vowel))),
  (word: string) => word.replace(/[aeo]/, (vowel) => 'аео'.charAt('aeo'.indexOf(vowel))),
  (word: string) => word.replace(/[aiu]/, '$&$&$&$&'),
];

export const wordsVsProfanity = (posts: readonly BenchPost[], words: string[]) =>
  measure(profanityContest(posts, words));

export const wordsVsObscenity = (posts: readonly BenchPost[], words: string[]) =>
  measure(obscenityContest(posts, words));

/** Every match is compared, but for those beside "_" or a character outside ASCII, where words end differently. */
export function profanityContest(posts: readonly BenchPost[], words: string[]): WordsContest {
  const profanity = new Profanity({ grawlixChar: MARK });
  profanity.removeWords(profaneWords.get('en') ?? []);
  profanity.addWords(words);
  // It has no call that lists matches: `exists` stops at the first.
  const run = (text: string) => profanity.censor(text, CensorType.FirstChar);
  return {
    texts: posts.map(visibleTextOf),
    beadle: beadleMatcher(words, false),
    peerName: '@2toad/profanity',
    peer: {
      run,
      spansIn: (text) =>
        Array.from(run(text).matchAll(/\0[a-z]*/gi), ({ 0: word, index }) => ({
          start: index,
          end: index + word.length,
        })),
    },
    isCompared: (text, { start, end }) => !/[_\P{ASCII}]/u.test(text.slice(Math.max(0, start - 1), end + 1)),
  };
}

/**
 * Three in four of the listed words in the posts are disguised first. Those and the plain ones are compared
 * where they stand between spaces or stops. Beyond that, each side sees through disguises of its own.
 */
export function obscenityContest(posts: readonly BenchPost[], words: string[]): WordsContest {
  const matcher = new RegExpMatcher({
    blacklistedTerms: words.map((word, id) => ({ id, pattern: parseRawPattern(`|${collapsed(word)}|`) })),
    blacklistMatcherTransformers: englishRecommendedBlacklistMatcherTransformers,
  });
  const listed = new Set(words);
  const spellings = new Set([...words, ...DISGUISES.flatMap((disguise) => words.map(disguise))]);
  let met = 0;
  const disguised = (word: string) =>
    listed.has(word) ? (DISGUISES[met++ % (DISGUISES.length + 1)]?.(word) ?? word) : word;
  return {
    texts: posts.map((post) => visibleTextOf(post).replace(/\p{L}+/gu, disguised)),
    beadle: beadleMatcher(words, true),
    peerName: 'obscenity',
    peer: {
      run: (text) => matcher.getAllMatches(text),
      spansIn: (text) =>
        matcher
          .getAllMatches(text, true)
          .map(({ startIndex, endIndex }) => ({ start: startIndex, end: endIndex + 1 })),
    },
    isCompared: (text, { start, end }) =>
      spellings.has(text.slice(start, end).toLowerCase()) &&
      /^[ \n.,?]*$/.test(text.charAt(start - 1) + text.charAt(end)),
  };
}

/** Throws unless both sides find the same words at the same places. Returns how many they found. */
export function checkWords({ texts, beadle, peer, peerName, isCompared }: WordsContest): number {
  const foundBy = (matcher: Matcher) =>
    texts.map((text) =>
      matcher
        .spansIn(text)
        .filter((match) => isCompared(text, match))
        .map(({ start, end }) => `${text.slice(start, end)} at ${start}`),
    );
  return checkAgreement(peerName, foundBy(beadle), foundBy(peer));
}

async function measure(contest: WordsContest) {
  const matchesCompared = checkWords(contest);
  const { beadle, peer } = await ratesInTurns(contest.texts, {
    beadle: tallying((text) => contest.beadle.run(text).length),
    peer: tallying((text) => contest.peer.run(text).length),
  });
  return { ratio: rounded(beadle / peer), beadlePerSecond: beadle, peerPerSecond: peer, matchesCompared };
}

function beadleMatcher(words: string[], evasion: boolean): Matcher {
  const list = new WordList({ words, evasion });
  // A new object each time, or the list would reuse its reading of the text.
  const run = (text: string) => list.find(unmapped(text));
  return { run, spansIn: run };
}

function visibleTextOf({ content, format }: BenchPost): string {
  return readVisibleText(content, format).text;
}

/** Obscenity drops the repeats of all but these letters from a text, so its patterns must lack them too. */
function collapsed(word: string): string {
  return word.replace(/([^beolsg])\1+/g, '$1');
}
