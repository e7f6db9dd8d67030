import { type MappedText, replaced } from '../mapped-text';
import { matchesIn } from '../matches';
import { isSimple } from '../simple-text';
import { alternativesTo, twinOf, unstyled } from './look-alikes';
import { folded, withPlainLetters } from './normalise';
import { flagsOf, GAP, IN_WORD, type Reading, STRETCH } from './reading';
import { UNSPACED_SCRIPTS } from './searchable-text';

const NOT_ASCII = /.\p{M}{1,30}|\P{ASCII}/gsu;

/** A word in one alphabet, or a number with a unit ("80s", "10l"), means what it says. */
const ORDINARY = String.raw`[A-Z]?[a-z]+|[A-Z]+|[А-Яа-я]+|[Α-Ωα-ω]+|\d{2,}[a-zA-Z]{1,2}`;
/** One doubled letter is usually another word ("bet", "beet"), unless it ends a longer one. */
const STRETCHED = /(.)\1\1|(?:(.)\2.*?){3}|...([^es])\3!*$/;
const UNSPACED_GAP = new RegExp(
  String.raw`(?<=[${UNSPACED_SCRIPTS}]\p{M}?)[ .*_~·・\-]{1,3}(?=[${UNSPACED_SCRIPTS}])`,
  'gv',
);

/** From the classes of letters, of those with digits and marks, and of the latter in scripts with spaces. */
function searchesWith(letter: string, anyScript: string, spaced: string, flags: string) {
  const search = (source: string) => new RegExp(source, `g${flags}`);
  const wordPart = String.raw`[${spaced}@$€£¢+\|!]`;
  const lonePart = `[${spaced}@$]`;
  const padding = `[^${anyScript}@$]`;
  const near = `${wordPart}{0,8}`;
  return {
    unusualWord: search(`(?<!${wordPart})(?!(?:${ORDINARY})!*(?!${wordPart}))${wordPart}+`),
    wordWithRepeat: search(String.raw`(?<!${wordPart})${wordPart}*?(${wordPart})\1${wordPart}*`),
    spacedOut: search(
      `(?<!${lonePart}|${letter}['’])${lonePart}(?:${padding}{1,3}${lonePart}(?!${lonePart}|['’]${letter}{2})){2,}`,
    ),
    gaps: search(`${padding}+`),
    /** A sign that has alternatives, with a letter in its word, or in a word too long to look through. */
    signInWord: search(
      String.raw`(?:[@$€£¢+\|6]|!(?=!{0,8}(?!!)${wordPart}|!{9}))` +
        `(?:(?=${near}${letter}|${wordPart}{9})|(?<=${letter}${near}|${wordPart}{9}))`,
    ),
  };
}

const ANY_SCRIPT = String.raw`\p{L}\p{N}\p{M}`;
const IN_ANY_TEXT = searchesWith(
  String.raw`\p{L}`,
  ANY_SCRIPT,
  `[[${ANY_SCRIPT}]--[${UNSPACED_SCRIPTS}]]`,
  'v',
);
const IN_SIMPLE_TEXT = searchesWith('[a-zA-Z]', 'a-zA-Z0-9', 'a-zA-Z0-9', '');

/** Takes a normalised text as one that may be written to get past a word list. */
export function evasiveReading(normalised: MappedText): Reading {
  const { plain, searches } = unstyledText(normalised);
  const written = plain.text;
  const isAnyText = searches === IN_ANY_TEXT;
  const text = isAnyText ? folded(written).replace(/[\u0080-\uFFFF]/g, twinOf) : folded(written);
  const flags = flagsOf(written);
  const alternatives = new Array<string | undefined>(text.length);

  const addAlternatives = (word: string, start: number) => {
    if (!/\p{L}/u.test(word)) return;
    let length = word.length;
    while (word[length - 1] === '!') length--;
    for (let at = start; at < start + length; at++) {
      if (!((flags[at] ?? 0) & GAP)) alternatives[at] = alternativesTo(written.charAt(at));
    }
  };

  for (const { 0: word, index } of matchesIn(written, searches.unusualWord)) addAlternatives(word, index);
  for (const { 0: run, index } of matchesIn(written, searches.spacedOut)) {
    // With fewer than two letters it is a number, as in "a 5.5".
    if (!/\p{L}\P{L}+\p{L}/u.test(run)) continue;
    markGaps(run, flags.subarray(index));
    addAlternatives(run, index);
  }
  for (const { 0: gap, index } of isAnyText ? matchesIn(written, UNSPACED_GAP) : [])
    flags.fill(GAP, index, index + gap.length);
  for (const { 0: word, index } of matchesIn(text, searches.wordWithRepeat)) {
    if (STRETCHED.test(word) && /\p{L}/u.test(word)) markRepeats(word, flags.subarray(index));
  }
  return { text, flags, alternatives, sourceSpan: (span) => plain.sourceSpan(span) };
}

/**
 * The most letters that a word may have which the text hides by spacing them out, by signs, or by a "6", which
 * has two readings. It is quick, and may say more than is so.
 */
export function longestHiddenWord(normalised: MappedText): number {
  const { plain, searches } = unstyledText(normalised);
  if (plain.text.search(searches.signInWord) >= 0) return Infinity;
  return matchesIn(plain.text, searches.spacedOut).reduce(
    (most, [run]) => Math.max(most, run.replace(searches.gaps, '').length),
    0,
  );
}

function unstyledText(normalised: MappedText) {
  if (isSimple(normalised.text)) return { plain: normalised, searches: IN_SIMPLE_TEXT };
  const plain = replaced(withPlainLetters(normalised), NOT_ASCII, unstyled);
  return { plain, searches: isSimple(plain.text) ? IN_SIMPLE_TEXT : IN_ANY_TEXT };
}

/**
 * Spaced-out letters are one word, so "c l a s s" holds no "ass". It may be two words where the
 * spacing changes, and beside an "a" or "I" at one of its ends.
 */
function markGaps(run: string, flags: Uint8Array): void {
  const gaps = matchesIn(run, IN_ANY_TEXT.gaps);
  gaps.forEach(({ 0: gap, index }, number) => {
    const mayPartWords =
      (gap !== gaps[number - 1]?.[0] && gap !== gaps[number + 1]?.[0]) ||
      (number === 0 && /^[aAiI] /.test(run)) ||
      (number === gaps.length - 1 && / [aI]$/.test(run));
    flags.fill(mayPartWords ? GAP : GAP | IN_WORD, index, index + gap.length);
  });
}

function markRepeats(word: string, flags: Uint8Array): void {
  for (let at = 1; at < word.length; at++) {
    if (word[at] === word[at - 1]) flags[at] = (flags[at] ?? 0) | STRETCH;
  }
}
