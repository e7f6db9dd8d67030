import type { Diagnostics } from './diagnostics';
import { itemsOf, type Node } from './json';
import { RULESET_LIMITS } from './limits';

/** The values of these objects' properties: all, or those of one name. */
const valuesOf = (nodes: Node[], name?: string) =>
  nodes
    .flatMap((node) => (node.type === 'object' ? (node.children ?? []) : []))
    .flatMap(({ children: [key, value] = [] }) => (value && (!name || key?.value === name) ? value : []));

const itemsIn = (lists: Node[]) => lists.flatMap((list) => itemsOf(list) ?? []);

/** Counts what is dear to compile, before any of it is. */
export function isWithinLimits(root: Node, diagnostics: Diagnostics): boolean {
  const conditionals = itemsIn(valuesOf([root]));
  const settings = valuesOf([root], '$settings');
  const patterns = itemsIn([
    ...valuesOf(settings, 'wordFilters'),
    ...valuesOf(settings, 'triggerWords'),
    ...valuesOf(valuesOf(valuesOf(settings, 'lists')), 'patterns'),
  ]);

  function fits(items: Node[], limit: number, what: string, advice: string): boolean {
    const excess = items[limit];
    if (excess)
      diagnostics.error(
        excess,
        'TOO_LARGE',
        `There are ${items.length} ${what}; the limit is ${limit}. ${advice}`,
      );
    return !excess;
  }
  return (
    fits(conditionals, RULESET_LIMITS.conditionals, 'conditionals', 'Join some with "any".') &&
    fits(
      patterns,
      RULESET_LIMITS.patterns,
      'patterns, word filters and trigger words',
      'Put plain words in the "words" of a list.',
    )
  );
}
