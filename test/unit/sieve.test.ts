import fc from 'fast-check';
import { unmapped } from '../../text/mapped-text';
import { readEntry } from '../../text/words/entry';
import { literalReading } from '../../text/words/reading';
import { Sieve } from '../../text/words/sieve';
import { Alphabet } from '../../text/words/sieve-alphabet';
import { WordList } from '../../text/words/word-list';

function suspectIn(text, words) {
  const entries = words.map((word) => readEntry(word, literalReading));
  const part = Sieve.of(entries, new Alphabet(literalReading, false)).suspectPart(text);
  return part && text.slice(part.start, part.end);
}

test.each([
  ['nothing in a harmless text', 'As it’s my café, I would pass', undefined],
  ['the stretch that holds its words', 'Well, (ASS) is no better, I say', '(ASS) is no better,'],
  ['all of a text that has the words of a phrase', 'A channel of my own', 'A channel of my own'],
  ['all of a text with a combining mark', 'Some cafe\u0301 here', 'Some cafe\u0301 here'],
])('a sieve suspects %s', (_, text, part) => {
  expect(suspectIn(text, ['ass', 'bet*', 'my channel'])).toBe(part);
});

test('a word is found at the end of a very long text', () => {
  expect(suspectIn(`${'so it goes '.repeat(10_000)}ass`, ['ass'])).toBe('ass');
});

const ENTRIES =
  "ass|bet*|b*g|kill|gig|weiss|café|big ass|a$$|go_to|e-mail|it's|l33t|бот|ok 😀|ok中文|a b".split('|');
const DISGUISES = {
  a: '4@аàA',
  s: '5$ſß',
  b: '68в',
  g: '69',
  i: '1!|lİ',
  l: '1£IL',
  e: '3€é',
  t: '7+',
  б: '6',
};
const NOISE = [..." .,!@$+6_-'’\n\u200b\u0301\0ﬁ😀中x", '', '', '', ' ', ' so it goes '];

test('a list finds the same with its sieve as without', () => {
  const noise = fc.constantFrom(...NOISE);
  const rarely = (arbitrary, usual) => fc.oneof({ weight: 6, arbitrary: fc.constant(usual) }, arbitrary);
  const writings = (entry) =>
    fc
      .tuple(
        rarely(noise, ''),
        ...[...entry.replace('*', 'x')].map((letter) =>
          rarely(
            fc.oneof(
              fc.constantFrom(letter.repeat(3), ...(DISGUISES[letter] ?? '')),
              noise.map((extra) => letter + extra),
            ),
            letter,
          ),
        ),
      )
      .map(([gap, ...letters]) => letters.join(gap));
  const cases = fc
    .constantFrom(...ENTRIES)
    .chain((entry) =>
      fc.tuple(fc.constant(entry), fc.array(fc.oneof(noise, writings(entry)), { maxLength: 6 })),
    );

  let found = 0;
  fc.assert(
    fc.property(cases, fc.boolean(), ([entry, parts], evasion) => {
      const find = (words) => new WordList({ words, evasion }).find(unmapped(parts.join('')));
      // An entry that begins with a wildcard leaves a list without a sieve.
      expect(find([entry])).toEqual(find([entry, '*qqq']));
      found += find([entry]).length;
    }),
    { seed: 7, numRuns: 2000 },
  );
  expect(found).toBeGreaterThan(500);
});
