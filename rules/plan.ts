import { type Condition, type Conditional, type Group, type Rule, rulesIn } from './ruleset';
import type { AttributeSpec, Value } from './vocabulary';

/** One value that rules compare: an attribute, or its change since the previous revision. */
export interface Slot {
  attribute: AttributeSpec;
  change: boolean;
}

/** By slot. Null is unknown; undefined has not been asked for yet. */
export type Values = readonly (Value | null | undefined)[];

// An outcome is one of these, or the index of the cheapest slot that could still change it.
export const FALSE = -1;
export const TRUE = -2;
export const UNKNOWN = -3;
export type Outcome = number;

type Evaluator = (values: Values) => Outcome;

/** The conditionals that run on one event, compiled. Evaluation is three-valued and does no I/O. */
export class Plan {
  /** Cheapest first, so that the lowest index is the one to ask for. */
  readonly slots: readonly Slot[];
  private readonly slotIndexes: ReadonlyMap<string, number>;
  private readonly roots: readonly Evaluator[];
  /** Every group and rule, each before its items, in the ruleset's order. */
  private readonly nodes: Evaluator[] = [];

  constructor(readonly conditionals: readonly Conditional[]) {
    const slots = new Map<string, Slot>();
    for (const rule of conditionals.flatMap(({ root }) => rulesIn(root))) {
      if (rule.spec) slots.set(slotKey(rule), { attribute: rule.spec, change: rule.change });
    }
    const sorted = [...slots].sort(([, a], [, b]) => a.attribute.cost - b.attribute.cost);
    this.slots = sorted.map(([, slot]) => slot);
    this.slotIndexes = new Map(sorted.map(([key], index) => [key, index]));
    this.roots = conditionals.map(({ root }) => this.compile(root));
  }

  /** The slots to fill next: for each undecided conditional, the cheapest that can still matter. */
  wanted(values: Values): Slot[] {
    const indexes = new Set(this.roots.map((root) => root(values)));
    return this.slots.filter((_, index) => indexes.has(index));
  }

  results(values: Values): [Conditional, Outcome][] {
    return this.conditionals.map((conditional, index) => [
      conditional,
      this.roots[index]?.(values) ?? UNKNOWN,
    ]);
  }

  /** The outcome of every group and rule, each before its items, in the ruleset's order. */
  outcomes(values: Values): Outcome[] {
    return this.nodes.map((node) => node(values));
  }

  private compile(condition: Condition): Evaluator {
    const place = this.nodes.push(alwaysUnknown) - 1;
    const evaluator =
      condition.kind === 'rule'
        ? compileRule(condition, this.slotIndexes.get(slotKey(condition)))
        : compileGroup(
            condition,
            condition.items.map((item) => this.compile(item)),
          );
    return (this.nodes[place] = evaluator);
  }
}

const alwaysUnknown: Evaluator = () => UNKNOWN;

function slotKey({ change, attribute }: Rule): string {
  return `${change} ${attribute}`;
}

function compileRule(rule: Rule, slot: number | undefined): Evaluator {
  if (slot === undefined) return alwaysUnknown;
  const test = rule.test.bind(rule);
  return (values) => {
    const value = values[slot];
    if (value === undefined) return slot;
    if (value === null) return UNKNOWN;
    return test(value) ? TRUE : FALSE;
  };
}

function compileGroup({ kind, always }: Group, items: Evaluator[]): Evaluator {
  const [first] = items;
  if (!first) return always ? () => TRUE : alwaysUnknown;
  if (kind === 'not') {
    return (values) => {
      const outcome = first(values);
      if (outcome === TRUE) return FALSE;
      return outcome === FALSE ? TRUE : outcome;
    };
  }
  const [deciding, neutral] = kind === 'any' ? [TRUE, FALSE] : [FALSE, TRUE];
  return (values) => {
    let result: Outcome = neutral;
    for (const item of items) {
      const outcome = item(values);
      if (outcome === deciding) return deciding;
      if (outcome >= 0) result = result >= 0 ? Math.min(result, outcome) : outcome;
      else if (outcome === UNKNOWN && result < 0) result = UNKNOWN;
    }
    return result;
  };
}
