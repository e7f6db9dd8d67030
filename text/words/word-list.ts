import { type MappedText, partOf } from '../mapped-text';
import { insideAny, type Span, withoutOverlap } from '../span';
import { readEntry } from './entry';
import { EntryTrie } from './entry-trie';
import { evasiveReading, longestHiddenWord } from './evasion';
import { normalised } from './normalise';
import { Pattern, PatternSet } from './pattern';
import { literalReading, type Reading } from './reading';
import { Sieve } from './sieve';
import { Alphabet } from './sieve-alphabet';

export interface WordListSource {
  /** Whole words or phrases. "*" is any part of a word, and "\*" a star. */
  words?: readonly string[];
  /** Regular expressions in RE2's syntax. */
  patterns?: readonly string[];
  /** Written as `words` are. A match inside one of these does not count. */
  allow?: readonly string[];
  /** Whether `words` and `allow` also match in disguise. */
  evasion?: boolean;
}

type Finder = (visible: MappedText) => Span[];
type Reader = ReturnType<typeof readerOf>;

const PATTERN_OPTIONS = { ignoreCase: true };

// Several lists run on one text, and preparing it costs more than searching it.
const normalisedOnce = oncePerText(normalised);
const LITERAL = readerOf(literalReading);
const EVASIVE = readerOf(evasiveReading, longestHiddenWord);

export class WordList {
  private readonly findWords: Finder;
  private readonly findAllowed: Finder;
  private readonly findPatterns: Finder;

  /** Throws `PatternError` for a pattern that cannot be used. */
  constructor({ words = [], patterns = [], allow = [], evasion = false }: WordListSource) {
    // Evasion only ever adds to what is found without it.
    const readers = evasion ? [LITERAL, EVASIVE] : [LITERAL];
    this.findWords = entryFinder(words, readers);
    this.findAllowed = entryFinder(allow, readers);
    this.findPatterns = patternFinder(patterns);
  }

  /** The matches as spans of the source, in order. Of those that overlap, the first and longest counts. */
  find(visible: MappedText): Span[] {
    if (!visible.text) return [];
    const words = this.findWords(visible);
    const byPattern = this.findPatterns(visible);
    if (words.length + byPattern.length === 0) return words;
    const isAllowed = insideAny(this.findAllowed(visible));
    return withoutOverlap(words.concat(byPattern).filter((span) => !isAllowed(span)));
  }
}

/** Throws `PatternError` if a list could not use the pattern. */
export function checkListPattern(pattern: string): void {
  new Pattern(composed(pattern), PATTERN_OPTIONS);
}

/** False for an entry that is empty or only wildcards. A list ignores it. */
export function isUsableEntry(entry: string): boolean {
  return readEntry(entry, literalReading) !== undefined;
}

function readerOf(read: (text: MappedText) => Reading, longestHidden?: (text: MappedText) => number) {
  return {
    read,
    readOnce: oncePerText((visible) => read(normalisedOnce(visible))),
    hiddenIn: longestHidden && oncePerText((visible) => longestHidden(normalisedOnce(visible))),
    alphabet: new Alphabet(read, !!longestHidden),
  };
}

function entryFinder(written: readonly string[], readers: readonly Reader[]): Finder {
  if (written.length === 0) return () => [];
  const searches = readers.map((reader) => {
    const entries = written.flatMap((entry) => readEntry(entry, reader.read) ?? []);
    return { reader, trie: new EntryTrie(entries), sieve: Sieve.of(entries, reader.alphabet) };
  });
  return (visible) => {
    let found: Span[] = [];
    for (const { reader, trie, sieve } of searches) {
      const { text } = visible;
      const part = sieve
        ? sieve.suspectPart(text, reader.hiddenIn?.(visible))
        : { start: 0, end: text.length };
      if (!part) continue;
      const isWhole = part.end - part.start === text.length;
      const reading = isWhole ? reader.readOnce(visible) : reader.read(normalised(partOf(visible, part)));
      found = found.concat(trie.find(reading));
    }
    return found;
  };
}

function patternFinder(sources: readonly string[]): Finder {
  if (sources.length === 0) return () => [];
  const patterns = new PatternSet(sources.map(composed), PATTERN_OPTIONS);
  return (visible) => {
    const text = normalisedOnce(visible);
    return patterns.findAll(text.text).map((span) => text.sourceSpan(span));
  };
}

/** The text is in NFC, so a pattern must be too. */
function composed(pattern: string): string {
  return pattern.normalize();
}

/** Remembers only a post's title and its content: lists take their turns on one post before the next comes. */
function oncePerText<T>(prepare: (text: MappedText) => T): (text: MappedText) => T {
  let latest: { text: MappedText; result: T } | undefined;
  let earlier: typeof latest;
  return (text) => {
    if (earlier?.text === text) return earlier.result;
    if (latest?.text !== text) [earlier, latest] = [latest, { text, result: prepare(text) }];
    return latest.result;
  };
}
