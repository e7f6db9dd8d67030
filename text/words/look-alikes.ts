import unhomoglyph from 'unhomoglyph';
import { foldCase } from './searchable-text';

/** Accents and vowel points. Other marks, as in Thai or Hindi, are part of the spelling. */
const ACCENTS = /(?=\p{M})(?![\u3099\u309A])[\p{sc=Inherited}\p{sc=Cyrillic}\p{sc=Hebrew}\p{sc=Arabic}]/gu;

/** Where the boxed and flag alphabets begin. Unicode does not decompose them. */
const BOXED_ALPHABETS = [0x1f150, 0x1f170, 0x1f1e6];

/** Resemblances too loose for Unicode's list of confusable characters. */
const RESEMBLANCES = Object.entries({
  ...{ a: '4@ᴀд', b: '68ʙвьβ', c: '¢σς', d: 'ᴅ', e: '3€ᴇεє', f: 'ꜰ', g: '69ɢ', h: 'ʜн', i: '1!|l', j: 'ᴊ' },
  ...{ k: 'ᴋкκ', l: '1!|£Iʟ', m: 'ᴍм', n: 'ɴпи', o: '0', p: 'ᴘ', q: 'ǫ', r: 'ʀя', s: '5$', t: '7+ᴛтτ' },
  ...{ u: 'иμ', w: 'шω', x: 'χ', z: '2', б: '6', з: '3', ч: '4' },
});

/** A full-width or styled character, with its accents, as a plain one. Case is kept. */
export function unstyled(character: string): string {
  const codePoint = character.codePointAt(0) ?? 0;
  const alphabet = BOXED_ALPHABETS.find((start) => codePoint >= start && codePoint < start + 26);
  if (alphabet) return String.fromCharCode(65 + codePoint - alphabet);
  const plain = character.normalize('NFKD').replace(ACCENTS, '');
  // "™" and "½" are not letters and digits of the word beside them.
  return plain.length > 1 && !/\p{L}/u.test(character) ? character : plain;
}

/** The Latin letter that a small Latin, Greek or Cyrillic letter cannot be told from, or else itself. */
export const twinOf = remembered((letter) =>
  /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/u.test(letter) ? (confusableLetter(letter) ?? letter) : letter,
);

/** The letters, besides its own twin, that a character may stand for in a word that is disguised. */
export const alternativesTo = remembered((character) => {
  const small = foldCase(character);
  const letters = new Set(confusableLetter(character));
  for (const [letter, resembling] of RESEMBLANCES) {
    if (resembling.includes(character) || resembling.includes(small)) letters.add(letter);
    // Latin letters stand in for Cyrillic and Greek ones just as well.
    if (letter === small) for (const other of resembling.match(/[а-яα-ω]/g) ?? []) letters.add(twinOf(other));
  }
  letters.delete(twinOf(small));
  return [...letters].join('');
});

function confusableLetter(character: string): string | undefined {
  if (character < '\u0080') return undefined;
  const skeleton = unhomoglyph(character).replace(ACCENTS, '');
  return /^[a-z]$/i.test(skeleton) ? skeleton.toLowerCase() : undefined;
}

/** For functions of one code unit, so the memory it takes is bounded. */
function remembered(compute: (unit: string) => string): (unit: string) => string {
  const results = new Map<string, string>();
  return (unit) => {
    let result = results.get(unit);
    if (result === undefined) results.set(unit, (result = compute(unit)));
    return result;
  };
}
