import type { MappedText } from '../mapped-text';
import type { VisibleText } from '../markup/visible-text';
import { insideAny, type Span, withoutOverlap } from '../span';
import { readEntry } from './entry';
import { EntryTrie } from './entry-trie';
import { evasiveReading } from './evasion';
import { normalised } from './normalise';
import { Pattern, PatternSet } from './pattern';
import { literalReading, type Reading } from './reading';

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

type Finder = (text: MappedText) => Span[];

const PATTERN_OPTIONS = { ignoreCase: true };

// Several lists run on one text, and preparing it costs more than searching it.
const normalisedOnce = oncePerText(normalised);
const LITERAL = oncePerText(literalReading);
const EVASIVE = oncePerText(evasiveReading);

export class WordList {
  private readonly findWords: Finder;
  private readonly findAllowed: Finder;
  private readonly patterns: PatternSet;

  /** Throws `PatternError` for a pattern that cannot be used. */
  constructor({ words = [], patterns = [], allow = [], evasion = false }: WordListSource) {
    // Evasion only ever adds to what is found without it.
    const readers = evasion ? [LITERAL, EVASIVE] : [LITERAL];
    this.findWords = entryFinder(words, readers);
    this.findAllowed = entryFinder(allow, readers);
    this.patterns = new PatternSet(patterns.map(composed), PATTERN_OPTIONS);
  }

  /** The matches as spans of the source, in order. Of those that overlap, the first and longest counts. */
  find(visible: VisibleText): Span[] {
    const text = normalisedOnce(visible);
    const byPattern = this.patterns.findAll(text.text).map((span) => text.sourceSpan(span));
    const found = [...this.findWords(text), ...byPattern];
    if (found.length === 0) return found;
    const isAllowed = insideAny(this.findAllowed(text));
    return withoutOverlap(found.filter((span) => !isAllowed(span)));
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

function entryFinder(
  entries: readonly string[],
  readers: readonly ((text: MappedText) => Reading)[],
): Finder {
  if (entries.length === 0) return () => [];
  const searches = readers.map((read) => ({
    read,
    trie: new EntryTrie(entries.flatMap((entry) => readEntry(entry, read) ?? [])),
  }));
  return (text) => searches.flatMap(({ read, trie }) => trie.find(read(text)));
}

/** The text is in NFC, so a pattern must be too. */
function composed(pattern: string): string {
  return pattern.normalize();
}

function oncePerText<T>(prepare: (text: MappedText) => T): (text: MappedText) => T {
  const prepared = new WeakMap<MappedText, T>();
  return (text) => {
    const result = prepared.get(text) ?? prepare(text);
    prepared.set(text, result);
    return result;
  };
}
