import type { Comparison } from './operators';
import { type Condition, type Conditional, type Rule, rulesIn } from './ruleset';
import type { AttributeSpec, Value } from './vocabulary';

/** One value that rules compare: an attribute, or its change since the previous revision. */
export interface Slot {
  attribute: AttributeSpec;
  change: boolean;
}

/** By slot. Null is unknown; undefined has not been asked for yet. */
export type Values = readonly (Value | null | undefined)[];

// An outcome is one of these, or the index of the cheapest slot that could still change it.
const FALSE = -1;
const TRUE = -2;
const UNKNOWN = -3;
// Exported apart, so that here they stay constants and are not read from `exports` at each use.
export { FALSE, TRUE, UNKNOWN };
export type Outcome = number;

type Result = readonly [Conditional, Outcome];

/** A group or a rule. All have one shape, and no function of their own, which keeps evaluation quick. */
interface Node {
  /** A rule's, or -1 for a group. */
  slot: number;
  /** For a rule that holds for the numbers from `least` to `most`, null. */
  comparison: Comparison | null;
  least: number;
  most: number;
  /** Those that are quickest to test come first. */
  items: readonly Node[];
  /** The outcome of an item that decides the group. */
  deciding: Outcome;
  /** The outcome if no item decides it or is in doubt. */
  otherwise: Outcome;
  negated: boolean;
}

interface Root {
  group: Node;
  /** Rules on numbers that must all hold. Most conditionals fail on one, and then their group need not be walked. */
  gates: readonly Node[];
}

/** The conditionals that run on one event, compiled. Evaluation is three-valued and does no I/O. */
export class Plan {
  /** Cheapest first, so that the lowest index is the one to ask for. */
  readonly slots: readonly Slot[];
  private readonly slotIndexes: ReadonlyMap<string, number>;
  private readonly roots: readonly Root[];
  /** The usual result of each conditional, made once. */
  private readonly unmatched: readonly Result[];
  /** Every group and rule, each before its items, in the ruleset's order. */
  private readonly nodes: Node[] = [];

  constructor(readonly conditionals: readonly Conditional[]) {
    const slots = new Map<string, Slot>();
    for (const rule of conditionals.flatMap(({ root }) => rulesIn(root))) {
      if (rule.spec) slots.set(slotKey(rule), { attribute: rule.spec, change: rule.change });
    }
    const sorted = [...slots].sort(([, a], [, b]) => a.attribute.cost - b.attribute.cost);
    this.slots = sorted.map(([, slot]) => slot);
    this.slotIndexes = new Map(sorted.map(([key], index) => [key, index]));
    this.roots = conditionals.map(({ root }) => rootOf(this.compile(root)));
    this.unmatched = conditionals.map((conditional) => [conditional, FALSE]);
  }

  /** The slots to fill next: for each undecided conditional, the cheapest that can still matter. */
  wanted(values: Values): Slot[] {
    const isWanted = this.slots.map(() => false);
    for (const root of this.roots) {
      const outcome = outcomeOfRoot(root, values);
      if (outcome >= 0) isWanted[outcome] = true;
    }
    return this.slots.filter((_, index) => isWanted[index]);
  }

  results(values: Values): Result[] {
    const results = this.unmatched.slice();
    for (let index = 0; index < results.length; index++) {
      const outcome = outcomeOfRoot(this.roots[index] as Root, values);
      if (outcome !== FALSE) results[index] = [this.conditionals[index] as Conditional, outcome];
    }
    return results;
  }

  /** The outcome of every group and rule, each before its items, in the ruleset's order. */
  outcomes(values: Values): Outcome[] {
    return this.nodes.map((node) => outcomeOf(node, values));
  }

  private compile(condition: Condition): Node {
    const node: Node = {
      slot: -1,
      comparison: null,
      least: -Infinity,
      most: Infinity,
      items: [],
      deciding: FALSE,
      otherwise: UNKNOWN,
      negated: false,
    };
    this.nodes.push(node);
    if (condition.kind === 'rule') {
      node.slot = this.slotIndexes.get(slotKey(condition)) ?? -1;
      if (node.slot < 0) return node;
      if (condition.range) [node.least, node.most] = condition.range;
      else node.comparison = { test: condition.test, locate: condition.locate };
    } else if (condition.items.length > 0) {
      node.items = condition.items
        .map((item) => this.compile(item))
        .sort((a, b) => effortOf(a) - effortOf(b));
      [node.deciding, node.otherwise] = condition.kind === 'any' ? [TRUE, FALSE] : [FALSE, TRUE];
      node.negated = condition.kind === 'not';
    } else if (condition.always) node.otherwise = TRUE;
    return node;
  }
}

function slotKey({ change, attribute }: Rule): string {
  return `${change} ${attribute}`;
}

/** Roughly, in comparisons of numbers. */
function effortOf({ comparison, items }: Node): number {
  if (comparison) return comparison.locate ? 100 : 10;
  return items.reduce((sum, item) => sum + effortOf(item), 1);
}

function rootOf(group: Node): Root {
  const needsAll = group.deciding === FALSE && !group.negated;
  return { group, gates: group.items.filter(({ slot, comparison }) => needsAll && slot >= 0 && !comparison) };
}

function outcomeOfRoot({ group, gates }: Root, values: Values): Outcome {
  for (let index = 0; index < gates.length; index++) {
    const { slot, least, most } = gates[index] as Node;
    const value = values[slot];
    if (typeof value === 'number' && (value < least || value > most)) return FALSE;
  }
  return outcomeOfGroup(group, values);
}

function outcomeOf(node: Node, values: Values): Outcome {
  return node.slot >= 0 ? outcomeOfRule(node, values) : outcomeOfGroup(node, values);
}

function outcomeOfRule(node: Node, values: Values): Outcome {
  const value = values[node.slot];
  if (value === undefined) return node.slot;
  if (value === null) return UNKNOWN;
  if (node.comparison) return node.comparison.test(value) ? TRUE : FALSE;
  return (value as number) >= node.least && (value as number) <= node.most ? TRUE : FALSE;
}

function outcomeOfGroup({ items, deciding, otherwise, negated }: Node, values: Values): Outcome {
  let result = otherwise;
  for (let index = 0; index < items.length && result !== deciding; index++) {
    const outcome = outcomeOf(items[index] as Node, values);
    if (outcome === deciding) result = deciding;
    else if (outcome >= 0) result = result >= 0 ? Math.min(result, outcome) : outcome;
    else if (outcome === UNKNOWN && result < 0) result = UNKNOWN;
  }
  if (!negated) return result;
  if (result === TRUE) return FALSE;
  return result === FALSE ? TRUE : result;
}
