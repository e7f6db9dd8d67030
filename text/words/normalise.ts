import { type MappedText, replaced } from '../mapped-text';
import { isSimple } from '../simple-text';
import { foldCase } from './searchable-text';

/** Invisible characters, Arabic's optional vowel marks, and the stroke that stretches its words. */
const IGNORED =
  /[\p{Default_Ignorable_Code_Point}\p{Cc}](?<![\s\u0085])|\uFEFF|[\u064B-\u0652\u0670]|\u0640/gu;
const UNUSUAL_SPACE = /[^\S \t\r\n]|\u0085/g;

// Sorting a letter's marks is quadratic in their number, so no more than 30 are taken at once.
const COMBINING = String.raw`[\p{M}\u1160-\u11FF]`;
const CLUSTER = new RegExp(String.raw`.${COMBINING}{1,30}|[^\0-\x7F]`, 'gsu');
export const HAS_COMBINING = new RegExp(COMBINING, 'u');

/** In NFC, without invisible characters, and with ordinary spaces. Case is kept. */
export function normalised(original: MappedText): MappedText {
  if (isSimple(original.text)) return original;
  const visible = replaced(original, IGNORED, () => '');
  const spaced = replaced(visible, UNUSUAL_SPACE, () => ' ');
  const isComposed = !HAS_COMBINING.test(spaced.text) && spaced.text.normalize() === spaced.text;
  return isComposed ? spaced : replaced(spaced, CLUSTER, (cluster) => cluster.normalize());
}

/** Spells out the letters that `foldCase` leaves apart from their capitals: "ß" is "SS". */
export function withPlainLetters(original: MappedText): MappedText {
  return replaced(original, /[ßẞµſﬀ-ﬆ]/g, (letter) => letter.toLowerCase().toUpperCase().toLowerCase());
}

/** Lower case, with one kind of space, of hyphen and of apostrophe. Positions carry over. */
export function folded(text: string): string {
  return foldCase(text)
    .replace(/[\t\r\n]/g, ' ')
    .replace(/[\u2010\u2011]/g, '-')
    .replaceAll('’', "'");
}
