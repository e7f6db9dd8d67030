import fc from 'fast-check';
import { Plan, TRUE } from '../../rules/plan';
import { canBe } from '../../rules/prospects';
import { readRuleset } from '../../rules/read/read-ruleset';
import { encodeOutcomes } from '../../rules/trace';

const COSTS = { 'x:a': 0, 'x:b': 0, 'x:c': 2, 'x:paid': 100 };
const vocabulary = {
  attributes: Object.entries(COSTS).map(([name, cost]) => ({ name, cost, type: 'NUMBER', about: null })),
  contentTypes: [
    { name: 'post', hasText: true, events: [{ name: 'insert', byDefault: true }], context: [], actions: [] },
  ],
};

/** Runs groups as the inspection service does: it measures only what the plan asks for. */
function run(groups, facts) {
  const { ruleset } = readRuleset(
    JSON.stringify({ post: groups.map((group) => ({ rules: [group], actions: [] })) }),
    vocabulary,
  );
  const plan = new Plan(ruleset.conditionals);
  const asked = [];
  const values = () =>
    plan.slots.map(({ attribute: { name } }) => (asked.includes(name) ? facts[name] : undefined));
  for (let wanted; (wanted = plan.wanted(values())).length > 0;)
    asked.push(...wanted.map(({ attribute }) => attribute.name));
  return {
    asked,
    root: ruleset.conditionals[0].root,
    matching: plan
      .results(values())
      .filter(([, outcome]) => outcome === TRUE)
      .map(([{ name }]) => name),
    trace: encodeOutcomes(plan.outcomes(values())),
  };
}

/** Kleene's logic as arithmetic: false is 0, unknown is a half, true is 1. */
function truthOf(item, facts) {
  if (Array.isArray(item)) {
    if (facts[item[0]] === null) return 0.5;
    if (item[1] === 'between') return Number(facts[item[0]] >= item[2][0] && facts[item[0]] <= item[2][1]);
    if (item[1] === 'in') return Number(item[2].map(Number).includes(facts[item[0]]));
    const difference = facts[item[0]] - Number(item[2]);
    return Number(
      {
        '<': difference < 0,
        '<=': difference <= 0,
        '>': difference > 0,
        '>=': difference >= 0,
        '=': difference === 0,
        '!=': difference !== 0,
      }[item[1]],
    );
  }
  const truths = Object.values(item)[0].map((inner) => truthOf(inner, facts));
  if (item.not) return 1 - truths[0];
  return item.any ? Math.max(...truths) : Math.min(...truths);
}

const attribute = fc.constantFrom(...Object.keys(COSTS));
const number = fc.constantFrom('9', '10', 9.5, '1e1');
const rule = fc.oneof(
  fc.tuple(attribute, fc.constantFrom('<', '<=', '>', '>=', '=', '!='), number),
  fc.tuple(attribute, fc.constant('between'), fc.constantFrom([9, 10], [10, 10], [9.5, 12])),
  fc.tuple(attribute, fc.constant('in'), fc.array(number, { minLength: 1, maxLength: 2 })),
);
const { group } = fc.letrec((tie) => {
  const item = fc.oneof({ maxDepth: 4 }, rule, tie('group'));
  const items = fc.array(item, { minLength: 1, maxLength: 3 });
  return {
    group: fc.oneof(fc.record({ any: items }), fc.record({ all: items }), fc.record({ not: fc.tuple(item) })),
  };
});
const facts = fc.record(
  Object.fromEntries(Object.keys(COSTS).map((name) => [name, fc.constantFrom(null, 9, 10, 11)])),
);

test('the compiled, lazy evaluator agrees with a plain one that knows every value', () => {
  fc.assert(
    fc.property(fc.array(group, { minLength: 1, maxLength: 3 }), facts, (groups, values) => {
      const { matching, trace } = run(groups, values);
      expect(matching).toEqual(
        groups.flatMap((each, n) => (truthOf(each, values) === 1 ? `post #${n + 1}` : [])),
      );
      expect(trace[0]).toBe('F?T'[truthOf(groups[0], values) * 2]);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a costly value is never asked for when the cheaper ones decide', () => {
  fc.assert(
    fc.property(group, facts, (root, values) => {
      fc.pre(truthOf(root, { ...values, 'x:paid': null }) !== 0.5);
      expect(run([root], values).asked).not.toContain('x:paid');
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('values are asked for cheapest first, wherever they stand', () => {
  const positive = (name) => [name, '>', 0];
  const root = { all: [positive('x:paid'), { any: [positive('x:c'), positive('x:a')] }] };

  expect(run([root], { 'x:a': 0, 'x:c': 1, 'x:paid': 1 })).toMatchObject({
    asked: ['x:a', 'x:c', 'x:paid'],
    trace: 'TTTTF',
  });
  expect(run([root], { 'x:a': 0, 'x:c': 0, 'x:paid': 1 })).toMatchObject({
    asked: ['x:a', 'x:c'],
    trace: 'F-FFF',
  });
});

test('an outlook never rules out what some text would bring about, and is exact once all is known', () => {
  fc.assert(
    fc.property(group, facts, (written, values) => {
      const { root } = run([written], values);
      const withOpen =
        (open) =>
        ({ attribute }) =>
          attribute === open ? undefined : values[attribute];
      const possible = [9, 10, 11].some((value) => truthOf(written, { ...values, 'x:a': value }) === 1);

      expect(canBe(true, root, withOpen('x:a')) || !possible).toBe(true);
      expect(canBe(true, root, withOpen(null))).toBe(truthOf(written, values) === 1);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each([0, 0.1, -0.1, 5, -5])(
  'a strict comparison with %d leaves out that number and no other',
  (limit) => {
    const step = Math.abs(limit) * Number.EPSILON || Number.MIN_VALUE;
    const groups = ['<', '>'].map((operator) => ({ all: [['x:a', operator, limit]] }));
    const matching = [limit - step, limit, limit + step].map(
      (value) => run(groups, { 'x:a': value }).matching,
    );
    expect(matching).toEqual([['post #1'], [], ['post #2']]);
  },
);
