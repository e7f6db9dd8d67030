import { capitalsShare, lengthOf, wordCount } from '../../text/signals';

test('length is in code points, with white space trimmed and squeezed', () => {
  expect([' \n', ' a \n\t b ', '😀é'].map(lengthOf)).toEqual([0, 3, 2]);
});

test.each([
  ['', 0],
  ['... — 😀', 0],
  ["Don't sell well-known beer for $3.50!", 6],
  ['да/нет—нет', 3],
  ['你好。ok', 3],
])('%j has %d words', (text, count) => {
  expect(wordCount(text)).toBe(count);
});

test('the share of capitals is among letters that have a case', () => {
  expect(['', '123 你好', 'ДА 42 你好!', 'Éabc'].map(capitalsShare)).toEqual([0, 0, 1, 0.25]);
});

test('invisible characters add no length', () => {
  expect(lengthOf('\u200B\u200B a\u2060b')).toBe(2);
});
