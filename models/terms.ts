import { bucketOf, RANGE } from './buckets';
import { cueOf } from './cues';
import { FOREIGN_WORDS } from './foreign-words';
import { hashOf, step } from './hashing';
import { scriptBalance, type Standing } from './language';
import { linkFeatures } from './link-features';
import { plainSpelling } from './spelling';
import { TABLE_PLACES } from './table';

const SHAPES = [/^[A-Z]{3,}$/, /\w\*+\w/, /[a-z]{3}\d/i];

// These keep what is remembered to about 13 MB of ordinary words.
const MOST_REMEMBERED = 25_000;
const LONGEST_REMEMBERED = 20;

/** A word, an address or a run of one sign, with all that does not depend on where it stands. */
export class Term {
  readonly hash: number;
  readonly cue: string | undefined;
  /** Its own features. The first is the word itself. */
  readonly buckets: readonly number[];
  readonly isForeign: boolean;
  readonly scriptBalance: number;
  readonly isPunctuation: boolean;
  /** By a table's place, the sums over its buckets that have been needed so far. */
  readonly totals = new Array<number | undefined>(TABLE_PLACES);
  /** What the vocabulary makes of it, once that has been needed. */
  standing: Standing | undefined = undefined;
  /** The last window that counted it. */
  countedIn = 0;

  constructor(
    readonly kind: 'word' | 'address' | 'sign',
    readonly written: string,
    /** See `plainSpelling`. */
    readonly plain: string,
  ) {
    this.hash = hashOf(plain);
    this.cue = cueOf(this);
    const buckets = [bucketOf(RANGE.word, this.hash)];
    if (kind === 'address') buckets.push(...linkFeatures(plain), bucketOf(RANGE.shape, -1));
    if (kind !== 'sign') addSpelling(this, buckets);
    // The slice has no room to spare, as a list that has grown does.
    this.buckets = buckets.slice();
    this.isForeign = kind === 'word' && FOREIGN_WORDS.has(plain);
    this.scriptBalance = kind === 'word' ? scriptBalance(this) : 0;
    this.isPunctuation = kind === 'sign' && /^\p{P}+$/u.test(plain);
  }
}

/** The words and signs met lately, since most of any post has been seen before. It serves one set of weights. */
export class Terms {
  private readonly known = new Map<string, Term>();

  word(written: string): Term {
    return this.known.get(written) ?? this.add('word', written, plainSpelling);
  }

  signs(written: string): Term {
    return this.known.get(written) ?? this.add('sign', written, onceOrTwice);
  }

  private add(kind: Term['kind'], slice: string, spell: (written: string) => string): Term {
    if (slice.length > LONGEST_REMEMBERED) return new Term(kind, slice, spell(slice));
    if (this.known.size >= MOST_REMEMBERED) this.known.clear();
    // A copy, because a slice of a post keeps the whole post in memory.
    const written = [slice.charAt(0), slice.slice(1)].join('');
    const term = new Term(kind, written, spell(written));
    this.known.set(written, term);
    return term;
  }
}

function onceOrTwice(run: string): string {
  const [sign = ''] = run;
  return run === sign ? sign : sign + sign;
}

/** Runs of three to five letters, in which the word's two ends count as letters, and its shape. */
function addSpelling({ plain, written }: Term, buckets: number[]): void {
  for (let from = -1; from < plain.length - 1; from++) {
    let hash = 1;
    for (let at = from; at < from + 5 && at <= plain.length; at++) {
      hash = step(hash, at < 0 || at === plain.length ? 32 : plain.charCodeAt(at));
      if (at >= from + 2) buckets.push(bucketOf(RANGE.letters, hash));
    }
  }
  if (written === plain) return;
  SHAPES.forEach((shape, index) => shape.test(written) && buckets.push(bucketOf(RANGE.shape, index)));
}
