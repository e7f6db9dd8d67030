import { type MappedText, replaced } from '../mapped-text';
import { alternativesTo, twinOf, unstyled } from './look-alikes';
import { folded, withPlainLetters } from './normalise';
import { flagsOf, GAP, IN_WORD, type Reading, STRETCH } from './reading';
import { UNSPACED_SCRIPTS } from './searchable-text';

const search = (source: string) => new RegExp(source, 'gv');

const NOT_ASCII = /.\p{M}{1,30}|\P{ASCII}/gsu;
const LETTER = String.raw`[[\p{L}\p{N}\p{M}]--[${UNSPACED_SCRIPTS}]]`;
const WORD_PART = String.raw`[${LETTER}@$€£¢+\|!]`;

/** A word in one alphabet, or a number with a unit ("80s", "10l"), means what it says. */
const ORDINARY = String.raw`[A-Z]?[a-z]+|[A-Z]+|[А-Яа-я]+|[Α-Ωα-ω]+|\d{2,}[a-zA-Z]{1,2}`;
const UNUSUAL_WORD = search(`(?<!${WORD_PART})(?!(?:${ORDINARY})!*(?!${WORD_PART}))${WORD_PART}+`);
const WORD_WITH_REPEAT = search(String.raw`(?<!${WORD_PART})${WORD_PART}*?(${WORD_PART})\1${WORD_PART}*`);

/** One doubled letter is usually another word ("bet", "beet"), unless it ends a longer one. */
const STRETCHED = /(.)\1\1|(?:(.)\2.*?){3}|...([^es])\3!*$/;

const LONE_PART = `[${LETTER}@$]`;
const PADDING = String.raw`[^\p{L}\p{N}\p{M}@$]`;
const SPACED_OUT = search(
  String.raw`(?<!${LONE_PART}|\p{L}['’])${LONE_PART}(?:${PADDING}{1,3}${LONE_PART}(?!${LONE_PART}|['’]\p{L}{2})){2,}`,
);
const GAPS = search(`${PADDING}+`);
const UNSPACED_GAP = search(
  String.raw`(?<=[${UNSPACED_SCRIPTS}]\p{M}?)[ .*_~·・\-]{1,3}(?=[${UNSPACED_SCRIPTS}])`,
);

/** Takes a normalised text as one that may be written to get past a word list. */
export function evasiveReading(normalised: MappedText): Reading {
  const plain = replaced(withPlainLetters(normalised), NOT_ASCII, unstyled);
  const written = plain.text;
  const text = folded(written).replace(/[\u0080-\uFFFF]/g, twinOf);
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

  for (const { 0: word, index } of written.matchAll(UNUSUAL_WORD)) addAlternatives(word, index);
  for (const { 0: run, index } of written.matchAll(SPACED_OUT)) {
    // With fewer than two letters it is a number, as in "a 5.5".
    if (!/\p{L}\P{L}+\p{L}/u.test(run)) continue;
    markGaps(run, flags.subarray(index));
    addAlternatives(run, index);
  }
  for (const { 0: gap, index } of written.matchAll(UNSPACED_GAP)) flags.fill(GAP, index, index + gap.length);
  for (const { 0: word, index } of text.matchAll(WORD_WITH_REPEAT)) {
    if (/\p{L}/u.test(word) && STRETCHED.test(word)) markRepeats(word, flags.subarray(index));
  }
  return { text, flags, alternatives, sourceSpan: (span) => plain.sourceSpan(span) };
}

/**
 * Spaced-out letters are one word, so "c l a s s" holds no "ass". It may be two words where the
 * spacing changes, and beside an "a" or "I" at one of its ends.
 */
function markGaps(run: string, flags: Uint8Array): void {
  const gaps = [...run.matchAll(GAPS)];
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
