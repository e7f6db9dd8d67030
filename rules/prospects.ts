import type { Condition, Rule } from './ruleset';
import type { Value } from './vocabulary';

/** Whether a condition can yet come to `wanted`, when values that are undefined may turn out to be anything. */
export function canBe(
  wanted: boolean,
  condition: Condition,
  valueOf: (rule: Rule) => Value | null | undefined,
): boolean {
  if (condition.kind === 'rule') {
    const value = valueOf(condition);
    return value === undefined || (value !== null && condition.test(value) === wanted);
  }
  const { kind, items, always } = condition;
  if (items.length === 0) return wanted && !!always;
  const itemCan = (item: Condition) => canBe(kind === 'not' ? !wanted : wanted, item, valueOf);
  return (kind === 'all') === wanted ? items.every(itemCan) : items.some(itemCan);
}
