import type { Term } from './terms';
import type { Token } from './tokens';
import { hasWord, type Vocabulary } from './vocabulary';

const OTHER_SCRIPT = /[^\p{sc=Latin}\P{L}]/gu;
/** One of these says about as much as three Latin letters. */
const SYLLABIC = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;

/** How far foreign evidence must outweigh English. One strange word is never enough. */
const MARGIN = 2;
/** With this many common English words and no foreign one, strange words are names, typos or padding. */
const SURELY_ENGLISH = 4;

/** No other language in Latin script has these, so one of them vouches for a sentence full of trade terms. */
const ONLY_ENGLISH = new Set(
  'the and with that this you your have from they them there what which would our'.split(' '),
);
const ENDING = /(?:s|es|ed|ing|er|ers|ly)$/;

/** English has the benefit of the doubt: a text with no words at all is scored. */
export function isEnglish(tokens: readonly Token[], vocabulary: Vocabulary): boolean {
  const isInOtherScript = tokens.reduce((sum, { term }) => sum + term.scriptBalance, 0) > 0;
  return !isInOtherScript && !isInOtherLanguage(tokens, vocabulary);
}

/** How far a word speaks for another script or, if negative, for the Latin one. */
export function scriptBalance({ plain, written }: Term): number {
  const others = plain === written && plain < '\u0080' ? 0 : (plain.match(OTHER_SCRIPT)?.length ?? 0);
  if (others === 0) return /\d/.test(plain) ? 0 : 0 - plain.length;
  // A letter that stands alone is most likely part of a face: ಠ_ಠ.
  return plain.length > 1 ? others + 2 * (plain.match(SYLLABIC)?.length ?? 0) : 0;
}

function isInOtherLanguage(tokens: readonly Token[], vocabulary: Vocabulary): boolean {
  const hasForeign = tokens.some(({ term }) => term.isForeign);
  const seen = new Set<string>();
  let [common, english, foreign, strange] = [0, 0, 0, 0];
  for (const { term } of tokens) {
    if (!hasForeign && common >= SURELY_ENGLISH) return false;
    const { kind, plain, written } = term;
    if (kind !== 'word' || plain.length < 2 || plain.includes('0') || seen.has(plain)) continue;
    seen.add(plain);
    // Two letters make a word in any language.
    const force = plain.length === 2 ? 0.5 : 1;
    const standing = (term.standing ??= standingOf(term, vocabulary));
    if (standing === 'foreign') foreign += 1 + force;
    else if (standing === 'common') {
      common += force;
      english += ONLY_ENGLISH.has(plain) ? 2.5 : 1.25 * force;
    } else if (standing === 'known') english += plain.length > 4 ? 0.5 : 0;
    else if (standing === 'strange') strange += force * strangeness(written, seen.size === 1);
  }
  if (foreign === 0 && common >= SURELY_ENGLISH) return false;
  return foreign + strange - english >= MARGIN + (foreign === 0 ? 0.5 : 0);
}

export type Standing = 'foreign' | 'common' | 'known' | 'inflected' | 'strange';

function standingOf({ plain, isForeign }: Term, vocabulary: Vocabulary): Standing {
  if (isForeign) return 'foreign';
  if (hasWord(vocabulary.words, plain, 'common')) return 'common';
  if (hasWord(vocabulary.words, plain, 'known')) return 'known';
  return isInflected(plain, vocabulary) ? 'inflected' : 'strange';
}

function isInflected(word: string, { words }: Vocabulary): boolean {
  const stem = word.replace(ENDING, '');
  return stem !== word && stem.length > 3 && hasWord(words, stem, 'known');
}

function strangeness(written: string, isFirst: boolean): number {
  if (/(.)\1\1/.test(written)) return 0;
  if (/[\u00C0-\u024F\u1E00-\u1EFF]/.test(written)) return 1.5;
  const mayBeName = !isFirst && /^[A-Z][a-z]/.test(written);
  return mayBeName ? 0.5 : 1;
}
