import fc from 'fast-check';
import { changeGroup, changeOperator, setSetting } from '../../dashboard/src/rules/language/changes';
import { conditionalsOf, readAction, readGroup, readRule } from '../../dashboard/src/rules/language/parts';
import { summaryOf } from '../../dashboard/src/rules/language/wording';
import * as edits from '../../dashboard/src/rules/source/edits';
import { setEntries } from '../../dashboard/src/rules/source/entries';
import { merge } from '../../dashboard/src/rules/source/merge';
import { parseSource, pathFinder } from '../../dashboard/src/rules/source/tree';

const { append, duplicate, insert, remove, set, swap } = edits;
const lines = (...each) => each.join('\n');

function valueOf(source) {
  const { value, fault } = parseSource(source);
  if (fault) throw new Error(`${fault.message}\n${source}`);
  return JSON.parse(JSON.stringify(value));
}

describe('an edit of any document, however it is laid out', () => {
  const scalar = fc.constantFrom(1, '3', true, null, 'a, b', '// no comment', '"]');
  const { value: anyValue } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      scalar,
      fc.array(tie('value'), { maxLength: 4 }),
      fc.dictionary(fc.constantFrom('name', 'rules', 'a', 'b'), tie('value'), { noNullPrototype: true }),
    ),
  }));
  const gaps = fc.infiniteStream(
    fc.constantFrom('', '', ' ', '\n  ', '\r\n\t', '\n\n', ' // #,\n', '/* #, */', '\n // #\n '),
  );

  /** Writes a value with numbered comments and trailing commas all over it. */
  function scatter(document, stream) {
    let comments = 0;
    const gap = () => stream.next().value.replace('#', () => `<${++comments}>`);
    function write(value) {
      if (typeof value !== 'object' || value === null) return JSON.stringify(value);
      const isList = Array.isArray(value);
      const items = Object.entries(value).map(
        ([key, item]) => gap() + (isList ? '' : `"${key}"${gap()}:${gap()}`) + write(item) + gap(),
      );
      const inside = items.join(',') + (items.length > 0 && gap() === '' ? ',' : '') + gap();
      return isList ? `[${inside}]` : `{${inside}}`;
    }
    return (gap() === ' ' ? '\uFEFF' : '') + write(document);
  }

  const commentsIn = (source) => (source.match(/<\d+>/g) ?? []).sort();
  const forAny = (check) =>
    fc.assert(
      fc.property(
        fc.array(anyValue, { maxLength: 5 }),
        gaps,
        anyValue,
        fc.nat(),
        fc.nat(),
        (list, stream, value, a, b) => {
          const document = { before: [1], list, object: { ...list }, after: {} };
          const source = scatter(document, stream);
          const places = Math.max(list.length, 1);
          check({ document, source, list, value, one: a % places, other: b % places });
        },
      ),
      { seed: 1, numRuns: 1000 },
    );

  test('adds an item or a property, and loses no comment', () =>
    forAny(({ document, source, list, value, one }) => {
      const edit = edits.inTurn(
        insert(['list'], one, [value]),
        append(['list'], value),
        set(['object', 'name'], value),
        set(['after', 'new', 'deep'], value),
      );
      expect(valueOf(edit(source))).toEqual({
        ...document,
        list: [...list.toSpliced(one, 0, value), value],
        object: { ...list, name: value },
        after: { new: { deep: value } },
      });
      expect(commentsIn(edit(source))).toEqual(commentsIn(source));
    }));

  test('removes an item or a property, and no byte outside its parent', () =>
    forAny(({ document, source, list, one }) => {
      const edited = edits.inTurn(remove(['list', one]), remove(['object', String(one)]))(source);
      expect(valueOf(edited)).toEqual({
        ...document,
        list: list.toSpliced(one, 1),
        object: { ...list, [one]: undefined },
      });
      expect(edited.split('"list"')[0]).toBe(source.split('"list"')[0]);
      expect(edited.split('"after"')[1]).toBe(source.split('"after"')[1]);
    }));

  test('swaps two items, and loses no comment', () =>
    forAny(({ document, source, list, one, other }) => {
      const edited = swap(['list'], one, other)(source);
      const swapped = list.map((item, at) => (at === one ? list[other] : at === other ? list[one] : item));
      expect(valueOf(edited)).toEqual({ ...document, list: swapped });
      expect(commentsIn(edited)).toEqual(commentsIn(source));
    }));

  test('duplicates an item', () =>
    forAny(({ source, list, one }) => {
      expect(valueOf(duplicate(['list'], one)(source)).list).toEqual(
        list.toSpliced(one, 0, ...list.slice(one, one + 1)),
      );
    }));

  test('changes no byte when it sets what is there', () =>
    forAny(({ source, list }) => expect(set(['list'], list)(source)).toBe(source)));

  test('makes a list of words into any other', () => {
    const words = fc.array(fc.constantFrom('a', 'b', 'c', 'd', 'e'));
    fc.assert(
      fc.property(words, words, gaps, (from, to, stream) => {
        const source = scatter({ words: from }, stream);
        expect(valueOf(setEntries(['words'], to)(source))).toEqual({ words: to });
        expect(setEntries(['words'], from)(source)).toBe(source);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe('an edit of a ruleset that someone wrote by hand', () => {
  const [open, first, second, close] = [
    '{\n  "post": [',
    '    // About links\n    { "name": "Links" }',
    '    // About words\n    { "name": "Words" }',
    '  ]\n}',
  ];
  const source = lines(open, `${first}, // since May`, second, close);

  test('moves a conditional with its comments', () => {
    expect(swap(['post'], 0, 1)(source)).toBe(lines(open, `${second},`, `${first} // since May`, close));
  });

  test("removes a conditional with its own comments, and keeps its neighbour's", () => {
    expect(remove(['post', 0])(source)).toBe(lines(open, second, close));
    expect(remove(['post', 1])(source)).toBe(lines(open, `${first} // since May`, close));
  });

  test("follows the document's line ends and indentation", () => {
    expect(append(['post'], { name: 'New', rules: [] })('{\r\n\t"post": []\r\n}')).toBe(
      '{\r\n\t"post": [\r\n\t\t{\r\n\t\t\t"name": "New",\r\n\t\t\t"rules": []\r\n\t\t}\r\n\t]\r\n}',
    );
  });

  test('keeps the headings among words, and the form of the words that stay', () => {
    const words = (...each) => lines('{ "words": [', '  // Games', ...each, '] }');
    expect(setEntries(['words'], ['777', 'poker'])(words('  "casino",', '  777'))).toBe(
      words('  777,', '  "poker"'),
    );
  });

  test('keeps the comment beside a word that is being retyped, even while it equals a later one', () => {
    const words = (word) =>
      lines('{ "words": [', `  "${word}", // why`, '  "poker", // why not', '  "bet"', '] }');
    expect(setEntries(['words'], ['bet', 'poker', 'bet'])(words('be'))).toBe(words('bet'));
  });

  test('takes a paste of thousands of words', () => {
    const pasted = Array.from({ length: 5000 }, (_, index) => `word${index}`);
    const edited = setEntries(['words'], ['first', ...pasted])('{ "words": ["first" /* mine */, "old"] }');
    expect(valueOf(edited).words).toEqual(['first', ...pasted]);
    expect(edited).toContain('/* mine */');
  });

  test('changes the property that counts when there are two, and removes both', () => {
    expect(set(['a'], 3)('{ "a": 1, "a": 2 }')).toBe('{ "a": 1, "a": 3 }');
    expect(valueOf(remove(['a'])('{ "a": 1, "b": 0, "a": 2 }'))).toEqual({ b: 0 });
  });

  test('leaves broken JSON alone, and says where it is broken', () => {
    const broken = '{\n  "post": [\n    { "name": oops }\n  ]\n}';
    expect(set(['post', 0, 'mode'], 'off')(broken)).toBe(broken);
    expect(parseSource(broken).fault).toMatchObject({ line: 3, column: 15 });
    expect(parseSource('['.repeat(100_000)).fault.code).toBe('TOO_DEEP');
    expect(parseSource('[]').fault.code).toBe('INVALID_DOCUMENT');
  });

  test("finds the part that the server's line and column point at", () => {
    expect(pathFinder(source)({ line: 6, column: 15 })).toEqual(['post', 1, 'name']);
  });
});

describe("the form's changes", () => {
  const apply = (value, change) => valueOf(change(['it'], value)(JSON.stringify({ it: value }))).it;

  test('turn a group of several into "none of these"', () => {
    const group = {
      all: [
        ['a:b', '=', 1],
        ['a:c', '=', 2],
      ],
    };
    expect(apply(group, (path) => changeGroup(path, readGroup(group), 'not'))).toEqual({
      not: [{ any: group.all }],
    });
  });

  test.each([
    [['a:b', '>', '3'], 'between', ['3', '3']],
    [['a:b', 'between', [1, 5]], '<', 1],
    [['a:b', 'contains', ''], 'containsAny', []],
  ])('carry the value of %j over to %s', (rule, operator, reference) => {
    expect(apply(rule, (path) => changeOperator(path, readRule(rule), operator))).toEqual([
      'a:b',
      operator,
      reference,
    ]);
  });

  test('give a bare action its settings, and take the last one away', () => {
    const points = (value) => (path, action) => setSetting(path, readAction(action), 'points', value);
    const warning = apply('user:warn', points(2));
    expect(warning).toEqual({ action: 'user:warn', with: { points: 2 } });
    expect(apply(warning, points(undefined))).toEqual({ action: 'user:warn' });
  });
});

test('a conditional reads as plain words', () => {
  const either = {
    any: [['user:postCount(10m)', 'between', [3, 9]], { not: [['user:groups', 'contains', 'staff']] }],
  };
  const [conditional] = conditionalsOf({
    post: [
      {
        rules: [{ all: [['Δwords:gambling(unquoted)', '>=', '1'], either] }],
        actions: ['unapprove', { action: 'user:ban', with: { expires: '1d' } }],
      },
    ],
  });
  expect(conditional.name).toBe('post #1');
  expect(summaryOf(conditional)).toEqual({
    when: 'change in “gambling” word count outside quotes is at least 1 and (user’s post count in 10 minutes is between 3 and 9 or not (user’s groups contains “staff”))',
    then: 'hold the post and ban the user (expires: 1 day)',
  });
});

describe("merging two admins' changes", () => {
  const base = lines('a', 'b', 'c', 'd', 'e');

  test('keeps both where they changed different lines', () => {
    const merged = merge(
      base,
      base.replace('a', 'mine'),
      base.replace('e', 'theirs').replaceAll('\n', '\r\n'),
    );
    expect(merged.clashes).toEqual([]);
    expect(merged.resolve([])).toBe(lines('mine', 'b', 'c', 'd', 'theirs'));
  });

  test('asks which to keep where they changed the same line', () => {
    const merged = merge(base, lines('A', 'b', 'mine', 'd', 'e'), lines('a', 'b', 'theirs', 'd', 'E'));
    expect(merged.clashes).toEqual([{ mine: ['mine'], theirs: ['theirs'] }]);
    expect(merged.resolve(['theirs'])).toBe(lines('A', 'b', 'theirs', 'd', 'E'));
    expect(merged.resolve(['mine'])).toBe(lines('A', 'b', 'mine', 'd', 'E'));
  });

  describe('on one line', () => {
    const ruleset = (words, ...post) => JSON.stringify({ $settings: { triggerWords: words }, post });
    const links = (attribute = 'links:count', limit = 1) => ({
      name: 'Links',
      rules: [{ all: [[attribute, '>', limit]] }],
    });
    const original = ruleset(['loan', 'cash'], links());

    test('keeps the words and the conditionals that each added', () => {
      const mine = ruleset(['loan', 'mine'], { ...links(), mode: 'off' }, { name: 'Mine' });
      const theirs = ruleset(['loan', 'cash', 'theirs'], links('links:newCount'), { name: 'Theirs' });
      expect(valueOf(merge(original, mine, theirs).resolve([]))).toEqual(
        valueOf(
          ruleset(
            ['loan', 'theirs', 'mine'],
            { ...links('links:newCount'), mode: 'off' },
            { name: 'Theirs' },
            { name: 'Mine' },
          ),
        ),
      );
    });

    test('neither loses nor doubles a conditional, however each rearranged them', () => {
      const old = ['a', 'b', 'c'];
      const named = (names) => ruleset([], ...names.map((name) => ({ name })));
      const rearranged = (own) =>
        fc.oneof(
          fc.shuffledSubarray([...old, own]),
          fc.nat(3).map((at) => old.toSpliced(at, 0, own)),
        );
      fc.assert(
        fc.property(rearranged('mine'), rearranged('theirs'), (mine, theirs) => {
          const merged = merge(named(old), named(mine), named(theirs));
          fc.pre(merged.clashes.length === 0);
          const wanted = [...new Set([...mine, ...theirs])].filter(
            (name) => !old.includes(name) || (mine.includes(name) && theirs.includes(name)),
          );
          expect(
            valueOf(merged.resolve([]))
              .post.map(({ name }) => name)
              .sort(),
          ).toEqual(wanted.sort());
        }),
        { seed: 1, numRuns: 1000 },
      );
    });

    test.each([
      ['two halves of one rule', ruleset(['loan', 'cash'], links('links:count', 5))],
      ['a conditional that the other removed', ruleset(['loan', 'cash'])],
      ['a conditional that the other moved', ruleset(['loan', 'cash'], { name: 'Mine' }, links())],
      ['a comment that would be lost', `${ruleset(['loan'], links())} // why`],
    ])('asks about %s', (_, mine) => {
      expect(merge(original, mine, ruleset(['loan', 'cash'], links('links:newCount'))).clashes).toHaveLength(
        1,
      );
    });
  });
});
