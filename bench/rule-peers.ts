import { LogicEngine } from 'json-logic-engine';
import { Engine, type NestedCondition, type TopLevelCondition } from 'json-rules-engine';
import type { Condition, Conditional, Rule } from '../rules/ruleset';
import type { GivenValues } from './rule-values';

type Test = (value: never) => boolean;

const ORDERINGS: Record<string, string> = {
  '<': 'lessThan',
  '<=': 'lessThanInclusive',
  '>': 'greaterThan',
  '>=': 'greaterThanInclusive',
};

/** All conditionals as one compiled function, which says of each whether it matches. */
export function jsonLogic(conditionals: readonly Conditional[]): (values: GivenValues) => boolean[] {
  const engine = new LogicEngine();
  // Every operand is a boolean, so JsonLogic's own notion of truth would only cost time.
  engine.truthy = (value: unknown) => value;
  let added = 0;

  function translated(condition: Condition): unknown {
    if (condition.kind !== 'rule') {
      return { [{ all: 'and', any: 'or', not: '!' }[condition.kind]]: condition.items.map(translated) };
    }
    const { operator, reference, attribute } = condition;
    const value = { val: attribute };
    const test = addedTest(condition);
    if (test) {
      const name = `test${added++}`;
      engine.addMethod(name, test as (value: unknown) => boolean, { optimizeUnary: true });
      return { [name]: value };
    }
    if (operator === 'between') return { '<=': (reference as unknown[]).toSpliced(1, 0, value) };
    if (operator === 'in') return { in: [value, reference] };
    if (operator === 'contains') return { in: [reference, value] };
    return { [operator === '=' ? '===' : operator]: [value, reference] };
  }
  return engine.build(conditionals.map(({ root }) => translated(root))) as (values: GivenValues) => boolean[];
}

export function jsonRules(conditionals: readonly Conditional[]): (values: GivenValues) => Promise<boolean[]> {
  const engine = new Engine();
  let added = 0;

  function translated(condition: Condition): NestedCondition {
    if (condition.kind !== 'rule') {
      const items = condition.items.map(translated);
      if (condition.kind === 'not') return { not: items[0] as NestedCondition };
      return condition.kind === 'all' ? { all: items } : { any: items };
    }
    const { operator, reference: value, attribute: fact } = condition;
    const test = addedTest(condition);
    if (test) {
      const name = `test${added++}`;
      engine.addOperator(name, test);
      return { fact, operator: name, value: null };
    }
    if (operator !== 'between')
      return { fact, operator: operator === '=' ? 'equal' : (ORDERINGS[operator] ?? operator), value };
    const [least, most] = value as number[];
    return {
      all: [
        { fact, operator: 'greaterThanInclusive', value: least },
        { fact, operator: 'lessThanInclusive', value: most },
      ],
    };
  }
  for (const { name, root } of conditionals) {
    engine.addRule({ conditions: translated(root) as TopLevelCondition, event: { type: name } });
  }
  return async (values) => {
    const fired = new Set((await engine.run(values)).events.map(({ type }) => type));
    return conditionals.map(({ name }) => fired.has(name));
  };
}

/** For an operator that the peers lack, what their user would add: JavaScript's own patterns and sets. */
function addedTest({ operator, reference, spec }: Rule): Test | undefined {
  if (operator === 'matches') {
    const pattern = new RegExp(String(reference));
    return (text: string) => pattern.test(text);
  }
  if (operator !== 'containsAny' && operator !== 'containsOtherThan') return undefined;
  const entries = new Set(reference as string[]);
  const longest = Math.max(...[...entries].map(({ length }) => length));
  const isListedHost = (host: string) => {
    if (entries.has(host)) return true;
    let dot = host.indexOf('.', host.length - longest - 1);
    while (dot >= 0 && !entries.has(host.slice(dot + 1))) dot = host.indexOf('.', dot + 1);
    return dot >= 0;
  };
  const isListed = spec?.type === 'DOMAINS' ? isListedHost : (entry: string) => entries.has(entry);
  return operator === 'containsAny'
    ? (list: string[]) => list.some(isListed)
    : (list: string[]) => !list.every(isListed);
}
