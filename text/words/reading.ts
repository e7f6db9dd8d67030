import { codeUnitsOf } from '../code-units';
import type { MappedText } from '../mapped-text';
import { folded, withPlainLetters } from './normalise';
import { UNSPACED_SCRIPTS } from './searchable-text';

/** Part of a word, in a script that puts spaces between words. */
export const IN_WORD = 1;
/** A letter of a script in which a word may begin and end anywhere. */
export const UNSPACED = 2;
/** Belongs to the unit before it: a mark, or the second half of a surrogate pair. */
export const ATTACHED = 4;
/** Padding that a match may pass over. */
export const GAP = 8;
/** Only stretches the letter before it. */
export const STRETCH = 16;

/** A text prepared for `EntryTrie`. Entries are prepared in the same way. */
export interface Reading extends MappedText {
  /** The flags above, for each code unit. */
  flags: Uint8Array;
  /** By position, the other letters that a character may stand for. */
  alternatives?: readonly (string | undefined)[];
}

const UNSPACED_LETTER = new RegExp(String.raw`[${UNSPACED_SCRIPTS}ー]`, 'u');
const UNDERSCORES_IN_WORD = /_(?<=[\p{L}\p{N}\p{M}]_)_*(?=[\p{L}\p{N}])/gu;

const UNKNOWN = 255;
const flagsByCodePoint = new Uint8Array(0x20000).fill(UNKNOWN);

/** Takes a normalised text at its word. */
export function literalReading(normalised: MappedText): Reading {
  const plain = withPlainLetters(normalised);
  const text = folded(plain.text);
  const flags = flagsOf(text);
  if (text.includes('_')) {
    for (const { 0: run, index } of text.matchAll(UNDERSCORES_IN_WORD))
      flags.fill(IN_WORD, index, index + run.length);
  }
  return { text, flags, sourceSpan: (span) => plain.sourceSpan(span) };
}

export function flagsOf(text: string): Uint8Array {
  const flags = new Uint8Array(text.length);
  const units = codeUnitsOf(text);
  let previous = 0;
  for (let at = 0; at < flags.length; at++) {
    const unit = units[at] ?? 0;
    const codePoint = unit < 0xd800 ? unit : (text.codePointAt(at) ?? 0);
    let own = flagsByCodePoint[codePoint] ?? UNKNOWN;
    if (own === UNKNOWN) own = flagsByCodePoint[codePoint] = classify(String.fromCodePoint(codePoint));
    // A mark is of the kind of the letter that carries it. On anything else it is a symbol.
    flags[at] = previous = own === ATTACHED ? previous && previous | ATTACHED : own;
    if (codePoint > 0xffff) flags[++at] = previous | ATTACHED;
  }
  return flags;
}

function classify(character: string): number {
  if (/\p{M}/u.test(character)) return ATTACHED;
  if (!/[\p{L}\p{N}]/u.test(character)) return 0;
  return UNSPACED_LETTER.test(character) ? UNSPACED : IN_WORD;
}
