import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { readVisibleText } from '../../text/markup/visible-text';
import { PatternError } from '../../text/words/pattern';
import { checkListPattern, isUsableEntry, WordList } from '../../text/words/word-list';

const found = (list, source, format = 'PLAIN') =>
  new WordList(list).find(readVisibleText(source, format)).map(({ start, end }) => source.slice(start, end));

const conformance = readFileSync(`${__dirname}/../fixtures/conformance/word-lists.jsonl`, 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(conformance)('$why', ({ list, format, content, count }) => {
  expect(found(list, content, format)).toHaveLength(count);
});

describe.each([false, true])('with evasion %s', (evasion) => {
  test.each([
    ['casino', "Casino's _casino_ casinos casino2", ['Casino', 'casino']],
    ['straße', 'STRASSE', ['STRASSE']],
    ['كازينو', 'كَازِينو كازيـــنو', ['كَازِينو', 'كازيـــنو']],
    ['e-mail', 'e\u2011mail', ['e\u2011mail']],
    ['οδός', 'ΟΔΌΣ', ['ΟΔΌΣ']],
    ['cafe\u0301', 'CAFÉ cafe\u200B\u0301', ['CAFÉ', 'cafe\u200B\u0301']],
    ['도박', `${'도박'.normalize('NFD')} 도박장`, ['도박'.normalize('NFD')]],
    ['कम', 'कम कमी काम', ['कम']],
    ['バカ', 'ハカとバカだ', ['バカ']],
    ['casino', '去casino玩', ['casino']],
    ["don't", 'don’t', ['don’t']],
    ['free  money', 'free\u00A0\nmoney, freemoney, free, money', ['free\u00A0\nmoney']],
    ['*coin', 'coin Bitcoin coins', ['coin', 'Bitcoin']],
    ['*coin*', 'a bitcoins-b', ['bitcoins']],
    ['f*k', 'fk fork fee pork', ['fk', 'fork']],
    ['buy * now', 'buy now, buy it now, buy it all now', ['buy now', 'buy it now']],
    ['赌*', '赌场和赌博', ['赌', '赌']],
    ['c++', 'C++ abc++ c+', ['C++']],
    ['🎰', '😀a🎰\uFE0Fb', ['🎰']],
    ['ha ha', 'ha ha ha ha ha', ['ha ha', 'ha ha']],
  ])('%j finds in %j: %j', (entry, source, matches) => {
    expect(found({ words: [entry], evasion }, source)).toEqual(matches);
  });
});

test('an underscore inside a word is part of it, unless evasion is on', () => {
  expect(found({ words: ['casino'] }, 'best_casino')).toEqual([]);
  expect(found({ words: ['casino'], evasion: true }, 'best_casino')).toEqual(['casino']);
});

test.each([
  ['casino', ['ϲаѕіnо', 'CASlNO', '𝐜𝐚𝐬𝐢𝐧𝐨', 'ⓒⓐⓢⓘⓝⓞ', '🅲🅰🆂🅸🅽🅾', 'ᴄᴀꜱɪɴᴏ', 'çásïnø', 'c̶a̶s̶i̶n̶o̶']],
  [
    'casino',
    ['c@$!n0', 'c.a.s.i.n.o', 'c - 4 - s - 1 - n - 0', 'c.a-s i_n o', 'ccaassiinnoo', 'casinoo', 'c444sino'],
  ],
  ['ass', ['a$$', '@ss', 'asssss', 'a s s']],
  ['bet', ['ΒΕT', 'b3t', 'beeet']],
  ['free money', ['fr33 m0ney', 'f r e e m o n e y', 'f.r.e.e m.o.n.e.y']],
  ['scam*', ['$c4mmer', 's c a m m e r']],
  ['казино', ['кaзинo', 'KA3ИHO', 'к а з и н о', 'казиииино']],
  ['赌场', ['赌 场', '赌*场']],
])('evasion sees %j in each of %j', (entry, disguises) => {
  for (const disguise of disguises) {
    expect(found({ words: [entry], evasion: true }, `it's a ${disguise}! I think`)).toEqual([disguise]);
    expect(found({ words: [entry] }, disguise)).toEqual([]);
  }
});

test.each([
  ['ass', 'as a s, 455, 4 5 5, $455, 45s, a 5.5% ale, cl@ss, a$$ume, c l a s s, a s s e t'],
  ['bet', 'beet, be t, ab et'],
  ['but', 'butt'],
  ['anti', 'an ant!'],
  ['therapist', 'the rapist'],
  ['hell', "he'll"],
  ['10', '1000'],
  ['cam', 'он сам!'],
  ['赌场', '赌。场'],
])('evasion does not see %j in %j', (entry, source) => {
  expect(found({ words: [entry], evasion: true }, source)).toEqual([]);
});

test('matches that overlap count once, as the first and longest', () => {
  const list = { words: ['free', 'free money', 'money back'], patterns: ['mon.y'] };
  expect(found(list, 'free money back, money')).toEqual(['free money', 'money']);
});

test('only a match wholly inside an allowed phrase is dropped', () => {
  const list = { words: ['bet*', 'royale bonus'], allow: ['better', 'bet royale'], evasion: true };
  expect(found(list, 'b3tter bets, bet royale bonus, bet')).toEqual(['bets', 'royale bonus', 'bet']);
});

test('patterns see the visible text, with its case but without invisible characters', () => {
  const list = { patterns: ['(?-i)FREE', 'café\\s\\d+', '(?<!no )spam'] };
  expect(
    found(list, '<i title="FREE">free FR<b>EE</b> CA\u200BFE\u0301&nbsp;42 no spam, spam', 'HTML'),
  ).toEqual(['FR<b>EE', 'CA\u200BFE\u0301&nbsp;42', 'spam']);
});

test.each(['(', 'a(?=b)', '(a)\\1'])('the pattern %s is refused', (pattern) => {
  expect(() => checkListPattern(pattern)).toThrow(PatternError);
  expect(() => new WordList({ patterns: ['fine', pattern] })).toThrow(PatternError);
});

test('an entry with nothing to look for is unusable and finds nothing', () => {
  const words = ['', ' ', '*', '** *', '\u200B*'];
  expect([...words, '\\*', 'a*', '!'].filter(isUsableEntry)).toEqual(['\\*', 'a*', '!']);
  expect(found({ words, evasion: true }, 'any * text')).toEqual([]);
});

// At this length, anything quadratic would outlast the suite's time-out.
test.each(['a', 'a ', 'a.', '1!', '\u0316\u0301'])(
  'a post of nothing but %j is searched to its end',
  (piece) => {
    const list = { words: ['a*a*b', '*ab*', 'a a b', 'last'], patterns: ['(a+)+$'], evasion: true };
    expect(found(list, `${piece.repeat(400_000 / piece.length)}, the last`)).toEqual(['last']);
  },
);

test('a list agrees with trying each entry on each stretch of the text', () => {
  const made = (characters, maxLength) =>
    fc.string({ unit: fc.constantFrom(...characters), minLength: 1, maxLength, size: 'max' });
  const word = made('ab-*', 4).filter((text) => /[^*]/.test(text));
  const entries = fc.array(
    fc.array(word, { minLength: 1, maxLength: 2 }).map((words) => words.join(' ')),
    { maxLength: 5 },
  );
  const occurrences = (list, text) =>
    list.flatMap((entry) => {
      const whole = new RegExp(`^${entry.replaceAll('*', '\\w*').replace(' ', ' +')}$`, 'i');
      const spans = [];
      for (let start = 0; start < text.length; start++) {
        for (let end = start + 1; end <= text.length; end++) {
          const cutsWord =
            (!entry.startsWith('-') && /\w/.test(text.charAt(start - 1))) ||
            (!entry.endsWith('-') && /\w/.test(text.charAt(end)));
          if (!cutsWord && whole.test(text.slice(start, end))) spans.push({ start, end });
        }
      }
      return spans;
    });
  fc.assert(
    fc.property(entries, entries, made('abAB-  ', 16), (words, allow, text) => {
      const allowed = occurrences(allow, text);
      const expected = [];
      for (const span of occurrences(words, text).sort((a, b) => a.start - b.start || b.end - a.end)) {
        const isAllowed = allowed.some(({ start, end }) => start <= span.start && span.end <= end);
        if (!isAllowed && span.start >= (expected.at(-1)?.end ?? 0)) expected.push(span);
      }
      expect(new WordList({ words, allow }).find(readVisibleText(text, 'PLAIN'))).toEqual(expected);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
