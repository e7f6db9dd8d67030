import { codeUnitsOf } from './code-units';
import { isSimple } from './simple-text';
import { UNSPACED_SCRIPTS } from './words/searchable-text';

// Where words are not spaced, each letter counts as one, as word processors count them.
const WORD = new RegExp(
  String.raw`(?=\p{L})[${UNSPACED_SCRIPTS}]|[\p{L}\p{N}][^\s\p{Pd}/${UNSPACED_SCRIPTS}]*(?:-[^\s\p{Pd}/${UNSPACED_SCRIPTS}]+)*`,
  'gu',
);

const SIMPLE_WORD = /[a-zA-Z\d][^\s\-–—/]*(?:-[^\s\-–—/]+)*/g;

/** In code points, without invisible ones or white space at the ends, and with each run of white space as one. */
export function lengthOf(text: string): number {
  if (isSimple(text)) return text.trim().replace(/\s\s+/g, ' ').length;
  return count(text.replace(/\p{Default_Ignorable_Code_Point}/gu, '').trim(), /\s+|./gsu);
}

/** "Don't" and "well-known" are one word each. Punctuation and emoji alone are none. */
export function wordCount(text: string): number {
  return count(text, isSimple(text) ? SIMPLE_WORD : WORD);
}

/** Upper-case letters over the letters that have a case, or 0 if there are none. */
export function capitalsShare(text: string): number {
  if (isSimple(text)) return simpleCapitalsShare(text);
  const capitals = count(text, /\p{Lu}/gu);
  return capitals && capitals / count(text, /\p{LC}/gu);
}

function simpleCapitalsShare(text: string): number {
  const units = codeUnitsOf(text);
  let [capitals, letters] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const unit = units[at] ?? 0;
    // Capitals lack this bit.
    const isLetter = Number(((unit | 0x20) - 0x61) >>> 0 < 26);
    letters += isLetter;
    capitals += isLetter & ~(unit >> 5);
  }
  return capitals && capitals / letters;
}

function count(text: string, search: RegExp): number {
  let found = 0;
  for (search.lastIndex = 0; search.test(text);) found++;
  return found;
}
