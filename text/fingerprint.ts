import { codeUnitsOf } from './code-units';
import { isSimple } from './simple-text';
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

const multiplier = (place: number) => mixed(place + 1) | 1;
const GREATEST = 0x7fffffff;

/** The hashes of the runs of the text in hand. */
const RUNS = new Int32Array(LONGEST);

/** Without what is cheapest to vary: case, accents, look-alike letters, punctuation and the value of a number. */
function bare(text: string): string {
  const start = text.slice(0, LONGEST * 4);
  if (isSimple(start)) {
    // A single space is left alone, which spares most of the replacing.
    return start
      .toLowerCase()
      .replace(/\d+/g, '0')
      .replace(/[^a-z0]{2,}|[^a-z0 ]/g, ' ')
      .trim()
      .slice(0, LONGEST);
  }
  return start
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
  const weighed = letters.slice(0, 2 * FEWEST_LETTERS + 1).replaceAll(' ', '');
  if (weighed.length < FEWEST_LETTERS && weighed.replace(DENSE, '...').length < FEWEST_LETTERS) return null;

  const units = codeUnitsOf(letters);
  const count = letters.length - RUN + 1;
  for (let start = 0; start < count; start++) {
    let run = 0;
    for (let at = start; at < start + RUN; at++) run = Math.imul(run, 0x01000193) ^ (units[at] ?? 0);
    RUNS[start] = mixed(run);
  }
  const fingerprint = new Uint16Array(PLACES);
  // Four places at a time, whose least hashes can then stay in registers.
  for (let place = 0; place < PLACES; place += 4) {
    const [forA, forB, forC, forD] = [
      multiplier(place),
      multiplier(place + 1),
      multiplier(place + 2),
      multiplier(place + 3),
    ];
    let [a, b, c, d] = [GREATEST, GREATEST, GREATEST, GREATEST];
    for (let at = 0; at < count; at++) {
      const run = RUNS[at] as number;
      a = Math.min(a, Math.imul(run, forA));
      b = Math.min(b, Math.imul(run, forB));
      c = Math.min(c, Math.imul(run, forC));
      d = Math.min(d, Math.imul(run, forD));
    }
    fingerprint.set([mixed(a), mixed(b), mixed(c), mixed(d)], place);
  }
  return fingerprint;
}

export function areAlike(one: Fingerprint, other: Fingerprint): boolean {
  return one.filter((value, place) => value === other[place]).length >= PLACES * LEAST_LIKENESS;
}

/** Texts that are alike very likely share one of these, and others very likely none. That is what an index can find. */
export function bandsOf(fingerprint: Fingerprint): string[] {
  const bands: string[] = [];
  for (let band = 0; band < BANDS; band++) {
    let values = `${band}:${fingerprint[band * BAND]}`;
    for (let place = 1; place < BAND; place++) values += `,${fingerprint[band * BAND + place]}`;
    bands.push(values);
  }
  return bands;
}
