import { twinOf, unstyled } from './words/look-alikes';

// MinHash: the share of places at which two fingerprints agree estimates the share of five-letter runs that the
// texts have in common. Fingerprints and their bands are stored, so none of this may change without a migration.

const RUN = 5;
const PLACES = 64;
const BAND = 3;
const BANDS = 16;
const LONGEST = 2000;

/** Anyone may write "thanks, that worked for me". */
const FEWEST_LETTERS = 30;
const LEAST_LIKENESS = 0.45;

/** One of their characters says about as much as three letters. */
const DENSE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu;

export type Fingerprint = Uint16Array;

function mixed(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

const MULTIPLIERS = Int32Array.from({ length: PLACES }, (_, place) => mixed(place + 1) | 1);

/** Without what is cheapest to vary: case, accents, look-alike letters, punctuation and the value of a number. */
function bare(text: string): string {
  return text
    .slice(0, LONGEST * 4)
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[^\0-\x7F]/gu, (character) => [...unstyled(character).toLowerCase()].map(twinOf).join(''))
    .toLowerCase()
    .replace(/\p{N}+/gu, '0')
    .replace(/[^\p{L}\p{M}0]+/gu, ' ')
    .trim()
    .slice(0, LONGEST);
}

/** Null for a text too short to be suspicious when it is repeated. */
export function fingerprintOf(text: string): Fingerprint | null {
  const letters = bare(text);
  if (letters.replaceAll(' ', '').replace(DENSE, '...').length < FEWEST_LETTERS) return null;

  const least = new Int32Array(PLACES).fill(0x7fffffff);
  for (let start = 0; start + RUN <= letters.length; start++) {
    let run = 0;
    for (let at = start; at < start + RUN; at++) run = Math.imul(run, 0x01000193) ^ letters.charCodeAt(at);
    run = mixed(run);
    for (let place = 0; place < PLACES; place++) {
      const hash = Math.imul(run, MULTIPLIERS[place] ?? 1);
      if (hash < (least[place] ?? 0)) least[place] = hash;
    }
  }
  return Uint16Array.from(least, mixed);
}

export function areAlike(one: Fingerprint, other: Fingerprint): boolean {
  return one.filter((value, place) => value === other[place]).length >= PLACES * LEAST_LIKENESS;
}

/** Texts that are alike very likely share one of these, and others very likely none. That is what an index can find. */
export function bandsOf(fingerprint: Fingerprint): string[] {
  return Array.from(
    { length: BANDS },
    (_, band) => `${band}:${fingerprint.subarray(band * BAND, (band + 1) * BAND).join()}`,
  );
}
