import { UNSPACED_SCRIPTS } from './words/searchable-text';

// Where words are not spaced, each letter counts as one, as word processors count them.
const WORD = new RegExp(
  String.raw`(?=\p{L})[${UNSPACED_SCRIPTS}]|[\p{L}\p{N}][^\s\p{Pd}/${UNSPACED_SCRIPTS}]*(?:-[^\s\p{Pd}/${UNSPACED_SCRIPTS}]+)*`,
  'gu',
);

/** In code points, without invisible ones or white space at the ends, and with each run of white space as one. */
export function lengthOf(text: string): number {
  return count(text.replace(/\p{Default_Ignorable_Code_Point}/gu, '').trim(), /\s+|./gsu);
}

/** "Don't" and "well-known" are one word each. Punctuation and emoji alone are none. */
export function wordCount(text: string): number {
  return count(text, WORD);
}

/** Upper-case letters over the letters that have a case, or 0 if there are none. */
export function capitalsShare(text: string): number {
  const capitals = count(text, /\p{Lu}/gu);
  return capitals && capitals / count(text, /\p{LC}/gu);
}

function count(text: string, search: RegExp): number {
  return text.match(search)?.length ?? 0;
}
