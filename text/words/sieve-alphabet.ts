import { type MappedText, unmapped } from '../mapped-text';
import { isSimple } from '../simple-text';
import { alternativesTo } from './look-alikes';
import { HAS_COMBINING, normalised } from './normalise';
import { IN_WORD, type Reading } from './reading';

/** Ends a word. The codes from 1 to 26 are Latin letters, each with the digits that may stand for it. */
export const SEPARATOR = 0;
/** Any other letter. */
export const FOREIGN = 27;
export const IGNORED = 28;
/** What it is read as depends on its neighbours, or is more than one thing. */
export const DOUBTFUL = 29;
/** Not worked out yet. */
export const UNSEEN = 30;
export const CODE_COUNT = 32;

/** Begins most emoji, none of which is read as a letter or left out. */
const EMOJI_SURROGATE = 0xd83d;
const LAST_PUNCTUATION = 0x206f;

/** The code of a unit of a reading, or of an entry. */
export function codeOf(unit: string, flag: number): number {
  if (unit >= '\u0080') return flag & IN_WORD ? FOREIGN : SEPARATOR;
  if (!/[a-z\d]/.test(unit)) return SEPARATOR;
  const letter = /[\dl]/.test(unit) ? alternativesTo(unit) : unit;
  return letter.charCodeAt(0) - 'a'.charCodeAt(0) + 1;
}

/** By code unit, the codes of simple text, on which all ways of reading agree. */
export function simpleCodes(): Uint8Array {
  const codes = new Uint8Array(0x10000).fill(UNSEEN);
  for (let unit = 0; unit <= LAST_PUNCTUATION; unit++) {
    const written = String.fromCharCode(unit);
    if (isSimple(written)) codes[unit] = codeOf(written.toLowerCase(), 0);
  }
  return codes;
}

/** What one way of reading makes of each code unit as it is written, so coarsely that a sieve's table is small. */
export class Alphabet {
  readonly codes = simpleCodes();

  constructor(
    private readonly read: (text: MappedText) => Reading,
    /** Whether a character may also be read as a letter that it resembles. */
    readonly hasAlternatives: boolean,
  ) {}

  learn(unit: number): void {
    this.codes[unit] = this.workOut(unit);
  }

  private workOut(unit: number): number {
    if (unit >= 0xd800 && unit < 0xdc00) return unit === EMOJI_SURROGATE ? SEPARATOR : DOUBTFUL;
    const written = String.fromCharCode(unit);
    const plain = normalised(unmapped(written));
    if (!plain.text) return IGNORED;
    const { text, flags } = this.read(plain);
    if (HAS_COMBINING.test(written + text)) return DOUBTFUL;
    const codes = new Set(text.split('').map((each, at) => codeOf(each, flags[at] ?? 0)));
    if (this.hasAlternatives && unit >= 0x80) {
      // Beside a digit it is in an unusual word, which is where letters have alternatives.
      const { alternatives = [] } = this.read(unmapped(`${plain.text}1x`));
      const latin = alternatives.slice(0, text.length).join('').match(/[a-z]/g) ?? [];
      for (const letter of latin) codes.add(codeOf(letter, IN_WORD));
    }
    const [code = DOUBTFUL, other] = codes;
    return other === undefined ? code : DOUBTFUL;
  }
}
