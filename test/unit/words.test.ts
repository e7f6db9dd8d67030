import fc from 'fast-check';
import { Pattern } from '../../text/words/pattern';
import { SearchableText } from '../../text/words/searchable-text';
import { wholeWord, wordFilter } from '../../text/words/word-filter';

const found = (finder, text) =>
  finder(new SearchableText(text)).map(({ start, end }) => text.slice(start, end));
const filtered = (pattern, text, regex = false) => found(wordFilter({ pattern, regex }), text);

test.each([
  ['caf', 'um café quente, caf', ['caf']],
  ['caf', 'cafe\u0301 caf\u0301', []],
  ['darn', 'darné édarn darn_it darn2', []],
  ['éclair*', 'ÉCLAIRS! xéclair', ['ÉCLAIRS']],
  ['дур+к', 'Дурак, придурак', ['Дурак']],
  ['οδος', 'ΟΔΟΣ', ['ΟΔΟΣ']],
  ['darn', 'İİ darn', ['darn']],
  ['赌场', '来赌场玩', ['赌场']],
  ['darn', '❤️darn❤️', ['darn']],
  ['a+b', 'a😀b a\u00A0b', ['a😀b']],
  ['a.b(c', 'a.b(c axb(c', ['a.b(c']],
  ['heck*', 'heck\uFFFFing', ['heck\uFFFFing']],
])('the filter %s finds in %j: %j', (pattern, text, matches) => {
  expect(filtered(pattern, text)).toEqual(matches);
});

test("on ASCII, wildcards agree with MyBB's definition as a backtracking expression", () => {
  const made = (characters, maxLength) =>
    fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength });
  const reference = (pattern, text) => {
    const source = pattern.replace(/[*+]+/g, (run) => (run.includes('*') ? '\\S*' : `\\S{${run.length}}`));
    return text.match(new RegExp(`\\b${source}\\b`, 'gi'))?.filter(Boolean) ?? [];
  };
  fc.assert(
    fc.property(made('ab-*+ ', 5), made('abAB- ', 24), (pattern, text) => {
      expect(filtered(pattern, text)).toEqual(reference(pattern, text));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('a regular expression ignores case, spans lines and adds no boundaries', () => {
  expect(filtered('fr[e3]{2}.money', 'unFR33\nmoneys', true)).toEqual(['FR33\nmoney']);
  expect(filtered('x*', 'abc', true)).toEqual([]);
});

test('patterns that would never finish by backtracking do', () => {
  expect(filtered('(a+)+$', `${'a'.repeat(50_000)}!`, true)).toEqual([]);
  expect(filtered('a*a*a*a*a*b', `b ${'a-'.repeat(25_000)}`)).toEqual([]);
});

test.each(['a(?=b)', '(a)\\1', 'a++'])('%s is refused as not linear', (pattern) => {
  expect(() => wordFilter({ pattern, regex: true })).toThrow('cannot run in linear time');
});

test('a trigger word is literal and whole, and may begin or end with a symbol', () => {
  expect(found(wholeWord('c++'), 'C++ and abc++')).toEqual(['C++']);
  expect(found(wholeWord('$5'), 'for $5, not $50')).toEqual(['$5']);
  expect(found(wholeWord('a*'), 'abc')).toEqual([]);
});

test('a dot matches a line break unless told otherwise', () => {
  expect(new Pattern('a.b', { ignoreCase: true }).test('A\nb')).toBe(true);
  expect(new Pattern('a.b', { ignoreCase: true, dotAll: false }).test('A\nb')).toBe(false);
});

test('a pattern that reads to the end of a long post for each match still finds them all', () => {
  const text = `${'buy it, rebuy it. '.repeat(10_000)}${'other '.repeat(1000)}buy now`;
  const matches = filtered('\\bbuy(.*never| now$)?', text, true);
  expect([matches.length, matches.at(-1)]).toEqual([10_001, 'buy now']);
});
