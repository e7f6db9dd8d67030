import { type Entry, WILDCARD } from './entry';
import { ATTACHED, flagsOf } from './reading';
import { type Alphabet, codeOf, FOREIGN } from './sieve-alphabet';

/** A word that an entry cannot match without, or the beginning of one. */
export interface Key {
  /** With each run of one code as one, so that stretched letters make no difference. */
  codes: number[];
  /** In letters. */
  length: number;
  isWhole: boolean;
}

export function keysOf({ start, body, end }: Entry, { hasAlternatives }: Alphabet): Key[] {
  const whole = (start === 'wildcard' ? WILDCARD : '') + body + (end === 'wildcard' ? WILDCARD : '');
  const flags = flagsOf(whole);
  if (flags.some((flag) => flag & ATTACHED && flag !== ATTACHED)) return [];
  const codes = whole.split('').map((unit, at) => codeOf(unit, flags[at] ?? 0));
  const keys: Key[] = [];
  for (let from = 0, to = 0; from < codes.length; from = ++to) {
    while (codes[to]) to++;
    const word = codes.slice(from, to);
    // A Latin letter or a digit may stand for a foreign letter.
    if (word.length === 0 || whole[from - 1] === WILDCARD || (hasAlternatives && word.includes(FOREIGN)))
      continue;
    keys.push({
      codes: word.filter((code, at) => code !== word[at - 1]),
      length: word.length,
      isWhole: whole[to] !== WILDCARD,
    });
  }
  return keys;
}

export function shortened(key: Key, most: number): Key {
  return key.codes.length > most ? { ...key, codes: key.codes.slice(0, most), isWhole: false } : key;
}
