import { codeUnitsOf } from '../code-units';
import type { Span } from '../span';
import type { Entry } from './entry';
import {
  type Alphabet,
  CODE_COUNT,
  DOUBTFUL,
  FOREIGN,
  IGNORED,
  SEPARATOR,
  simpleCodes,
  UNSEEN,
} from './sieve-alphabet';
import { type Key, keysOf, shortened } from './sieve-keys';

/** What the sieve knows of an entry. */
interface Sought {
  keys: Key[];
  /** No match of it takes in a space. */
  isConfined: boolean;
}

/** The keys in a text, and the stretch in which they all end. */
interface Findings extends Span {
  keys: Key[];
}

/** A state is the offset of its row in the table. */
const IN_OTHER_WORD = 0;
const BETWEEN_WORDS = CODE_COUNT;

/** Keys are cut short to keep within this, which bounds the table at 8 MB. */
const MOST_STATES = 1 << 16;
const SHORTEST_USEFUL_CUT = 4;
const MOST_FOUND = 64;
const SPACE = ' '.charCodeAt(0);

// The hottest loop reads these, and is a fifth faster for their being constants of its own module.
const SIMPLE_CODES = simpleCodes();
/** Where the units of all but the longest texts are put. */
const USUAL_UNITS = codeUnitsOf('');

/**
 * Tells, by one look-up for each character, where in a text the entries may be. In most texts that is nowhere,
 * and they are spared being read and searched. It errs only towards saying too much.
 */
export class Sieve {
  /** By state and code, the next state. One that is stored as `~state` calls for a closer look first. */
  private readonly table: Int32Array;
  private stateCount = 0;
  /** By the state in which they end. */
  private readonly keys = new Map<number, Key[]>();
  /** By their longest key. */
  private readonly entries = new Map<Key, Sought[]>();
  private readonly shortestLead: number;

  /** Undefined if an entry has no key, as "*ino" and those of other scripts may not, or there are too many. */
  static of(entries: readonly Entry[], alphabet: Alphabet): Sieve | undefined {
    const sought = entries.map((entry) => ({
      keys: keysOf(entry, alphabet),
      isConfined: /^[\0!-~]*$/.test(entry.body),
    }));
    const cut = Math.floor(MOST_STATES / sought.flatMap(({ keys }) => keys).length);
    if (cut < SHORTEST_USEFUL_CUT || sought.some(({ keys }) => keys.length === 0)) return undefined;
    for (const entry of sought) entry.keys = entry.keys.map((key) => shortened(key, cut));
    return new Sieve(sought, alphabet);
  }

  private constructor(
    entries: readonly Sought[],
    private readonly alphabet: Alphabet,
  ) {
    const mostStates = entries.flatMap(({ keys }) => keys).reduce((sum, { codes }) => sum + codes.length, 2);
    this.table = new Int32Array(mostStates * CODE_COUNT);
    this.addState(IGNORED);
    this.addState(IGNORED);
    this.shortestLead = Infinity;
    for (const entry of entries) {
      const keys = entry.keys.map((key) => this.addKey(key));
      const lead = keys.reduce((longest, key) => (key.length > longest.length ? key : longest));
      const led = this.entries.get(lead) ?? [];
      led.push({ ...entry, keys });
      this.entries.set(lead, led);
      this.shortestLead = Math.min(this.shortestLead, lead.length);
    }
    for (const [state, keys] of this.keys) this.markEnd(state, keys);
    this.table = this.table.slice(0, this.stateCount * CODE_COUNT);
  }

  /** The part that holds every match, if there may be any. Words of up to `hidden` letters may be there unseen. */
  suspectPart(text: string, hidden = 0): Span | undefined {
    const found = hidden < this.shortestLead ? this.keysIn(text) : undefined;
    if (found?.keys.length === 0) return undefined;
    const whole = { start: 0, end: text.length };
    if (!found) return whole;
    let part: Span | undefined;
    for (const lead of found.keys) {
      for (const { keys, isConfined } of this.entries.get(lead) ?? []) {
        if (!keys.every((key) => key.length <= hidden || found.keys.includes(key))) continue;
        if (!isConfined || hidden > 0) return whole;
        part ??= widened(text, found);
      }
    }
    return part;
  }

  /**
   * Undefined if a character leaves doubt. Each look-up has to wait for the one before it, so the text is cut
   * into four at spaces, and the parts are walked abreast until one ends or calls for a closer look.
   */
  private keysIn(text: string): Findings | undefined {
    const { table } = this;
    const units = codeUnitsOf(text);
    const second = cutAt(text, 1 / 4);
    const third = cutAt(text, 2 / 4);
    const fourth = cutAt(text, 3 / 4);
    const shortest =
      units !== USUAL_UNITS ? 0 : Math.min(second, third - second, fourth - third, text.length - fourth);
    let [a, b, c, d, at] = [BETWEEN_WORDS, BETWEEN_WORDS, BETWEEN_WORDS, BETWEEN_WORDS, 0];
    for (; at < shortest; at++) {
      const nextA = table[a + (SIMPLE_CODES[USUAL_UNITS[at] as number] as number)] as number;
      const nextB = table[b + (SIMPLE_CODES[USUAL_UNITS[second + at] as number] as number)] as number;
      const nextC = table[c + (SIMPLE_CODES[USUAL_UNITS[third + at] as number] as number)] as number;
      const nextD = table[d + (SIMPLE_CODES[USUAL_UNITS[fourth + at] as number] as number)] as number;
      if ((nextA | nextB | nextC | nextD) < 0) break;
      a = nextA;
      b = nextB;
      c = nextC;
      d = nextD;
    }
    const found: Findings = { keys: [], start: 0, end: 0 };
    const isSure =
      this.walk(found, text, units, a, at, second) &&
      this.walk(found, text, units, b, second + at, third) &&
      this.walk(found, text, units, c, third + at, fourth) &&
      this.walk(found, text, units, d, fourth + at, text.length);
    return isSure ? found : undefined;
  }

  /** Adds the keys in the rest of one part. False if it gives up. */
  private walk(
    found: Findings,
    text: string,
    units: Uint16Array,
    state: number,
    at: number,
    end: number,
  ): boolean {
    const { table } = this;
    const { codes } = this.alphabet;
    for (; at <= end; at++) {
      const code = at < end ? (codes[units[at] as number] as number) : SEPARATOR;
      const next = table[state + code] as number;
      if (next >= 0) state = next;
      else if (code === UNSEEN) {
        this.alphabet.learn(text.charCodeAt(at--));
        // Learning has read a text of its own.
        units = codeUnitsOf(text);
      } else if (code !== DOUBTFUL && this.note(found, state, text, at)) state = ~next;
      else return false;
    }
    return true;
  }

  /** Adds the keys that end in a state. False once there are so many that sifting is not worth the time. */
  private note(found: Findings, state: number, text: string, end: number): boolean {
    for (const key of this.keys.get(state) ?? []) {
      if (key.isWhole && !this.endsWord(text, end, key.length)) continue;
      if (found.keys.length === 0) found.start = end;
      found.end = end;
      if (!found.keys.includes(key)) found.keys.push(key);
    }
    return found.keys.length < MOST_FOUND;
  }

  /** Whether a word ends there that is long enough: "as" has the codes of "ass". */
  private endsWord(text: string, end: number, length: number): boolean {
    const codeAt = (at: number) => this.alphabet.codes[text.charCodeAt(at)] ?? SEPARATOR;
    if (codeAt(end) !== SEPARATOR) return false;
    for (let at = end - 1; at >= end - length; at--) {
      if (codeAt(at) === SEPARATOR) return false;
      // "ß" is two letters.
      if (text.charCodeAt(at) >= 0x80) return true;
    }
    return true;
  }

  private addState(enteredBy: number): number {
    const state = this.stateCount++ * CODE_COUNT;
    this.table[state + SEPARATOR] = BETWEEN_WORDS;
    this.table[state + IGNORED] = this.table[state + enteredBy] = state;
    this.table[state + DOUBTFUL] = this.table[state + UNSEEN] = ~state;
    return state;
  }

  /** Returns the one key that stands for all that are like it. */
  private addKey(key: Key): Key {
    let state = BETWEEN_WORDS;
    for (const code of key.codes) {
      if (this.table[state + code] === IN_OTHER_WORD) this.table[state + code] = this.addState(code);
      state = this.table[state + code] ?? IN_OTHER_WORD;
    }
    const keys = this.keys.get(state) ?? [];
    const known = keys.find(({ length, isWhole }) => length === key.length && isWhole === key.isWhole);
    if (!known) this.keys.set(state, [...keys, key]);
    return known ?? key;
  }

  private markEnd(state: number, keys: readonly Key[]): void {
    const lastExit = keys.every(({ isWhole }) => isWhole) ? SEPARATOR : FOREIGN;
    for (let code = SEPARATOR; code <= lastExit; code++) {
      const next = this.table[state + code] ?? IN_OTHER_WORD;
      if (next !== state) this.table[state + code] = ~next;
    }
  }
}

function cutAt(text: string, share: number): number {
  let at = Math.floor(text.length * share);
  while (at < text.length && text.charCodeAt(at) !== SPACE) at++;
  return at;
}

/** Out to the white space on both sides. */
function widened(text: string, { start, end }: Span): Span {
  while (start > 0 && !' \n'.includes(text.charAt(start - 1))) start--;
  while (!' \n'.includes(text.charAt(end))) end++;
  return { start, end };
}
