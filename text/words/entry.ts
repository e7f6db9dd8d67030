import { type MappedText, unmapped } from '../mapped-text';
import { normalised } from './normalise';
import { flagsOf, IN_WORD, type Reading } from './reading';

/** Stands for "*" in `Entry.body`. Normalising leaves none in a text. */
export const WILDCARD = '\0';

/** What a match does at one of its ends: stop at a word's edge, stop anywhere, or take in the rest of the word. */
export type Edge = 'word' | 'anywhere' | 'wildcard';

export interface Entry {
  start: Edge;
  /** With single spaces, and wildcards only inside. */
  body: string;
  end: Edge;
}

/** An entry of a word list, or undefined if it has nothing to look for. */
export function readEntry(written: string, read: (text: MappedText) => Reading): Entry | undefined {
  const words = written
    .split(/(?<!\\)\*/)
    .map((part) => read(normalised(unmapped(part.replaceAll('\\*', '*')))).text)
    .join(WILDCARD)
    .replace(/\0+/g, WILDCARD)
    .split(' ')
    .filter(Boolean);
  const isLiteral = (word: string) => word !== WILDCARD;
  const whole = words.slice(words.findIndex(isLiteral), words.findLastIndex(isLiteral) + 1).join(' ');
  if (!whole) return undefined;

  const flags = flagsOf(whole);
  const edgeAt = (at: number): Edge => {
    if (whole[at] === WILDCARD) return 'wildcard';
    return (flags[at] ?? 0) & IN_WORD ? 'word' : 'anywhere';
  };
  return { start: edgeAt(0), body: whole.replace(/^\0|\0$/g, ''), end: edgeAt(whole.length - 1) };
}
