import type { Operator, Reference } from './operators';
import { FALSE, type Outcome, TRUE, UNKNOWN } from './plan';
import type { Condition, Conditional, Group } from './ruleset';

// A trace is stored in two parts, because it would otherwise repeat the ruleset for every inspection:
// an outline of the conditionals, which inspections share, and one letter for each node's result.

export interface OutlineEntry {
  name: string;
  mode: Conditional['mode'];
  actions: string[];
  skipped?: string;
  root: OutlineNode;
}

export interface OutlineRule {
  kind: 'rule';
  attribute: string;
  available: boolean;
  standsInFor?: string;
  unserved?: string;
  change: boolean;
  operator: Operator;
  reference: Reference;
  ignoreCase: boolean;
}

type OutlineNode = OutlineRule | { kind: Group['kind']; items: OutlineNode[] };

export type Result = 'TRUE' | 'FALSE' | 'UNKNOWN' | 'NOT_NEEDED';

export interface TracedNode {
  node: OutlineNode;
  depth: number;
  result: Result;
}

const LETTERS: Partial<Record<Outcome, string>> = { [TRUE]: 'T', [FALSE]: 'F', [UNKNOWN]: '?' };
const RESULTS: Partial<Record<string, Result>> = { T: 'TRUE', F: 'FALSE', '?': 'UNKNOWN' };

export function outlineOf({ name, mode, actions, root, skipped }: Conditional): OutlineEntry {
  return { name, mode, skipped, actions: actions.map((action) => action.name), root: outlineNode(root) };
}

function outlineNode(condition: Condition): OutlineNode {
  if (condition.kind !== 'rule') return { kind: condition.kind, items: condition.items.map(outlineNode) };
  const { kind, attribute, change, operator, reference, ignoreCase, spec } = condition;
  const { standsInFor, unserved } = spec ?? {};
  return {
    kind,
    attribute,
    change,
    operator,
    reference,
    ignoreCase,
    available: spec !== null,
    standsInFor,
    unserved,
  };
}

export function encodeOutcomes(outcomes: readonly Outcome[]): string {
  return outcomes.map((outcome) => LETTERS[outcome] ?? '-').join('');
}

/** Joins the two parts again. */
export function expandTrace<Entry extends OutlineEntry>(
  outline: readonly Entry[],
  letters: string,
): { entry: Entry; nodes: TracedNode[] }[] {
  let next = 0;
  const visit = (node: OutlineNode, depth: number): TracedNode[] => [
    { node, depth, result: RESULTS[letters.charAt(next++)] ?? 'NOT_NEEDED' },
    ...(node.kind === 'rule' ? [] : node.items.flatMap((item) => visit(item, depth + 1))),
  ];
  return outline.map((entry) => ({ entry, nodes: visit(entry.root, 0) }));
}
