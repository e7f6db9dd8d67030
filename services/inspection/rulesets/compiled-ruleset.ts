import { digestOf } from '../../../platform/digest';
import { findAttribute, isOverLong, parseAttribute } from '../../../rules/attribute-names';
import { eventSpec, runsOn } from '../../../rules/events';
import { Plan, type Slot } from '../../../rules/plan';
import { actionsIn, type Conditional, type Ruleset, type RulesetSettings } from '../../../rules/ruleset';
import { slotsIn } from '../../../rules/template';
import { type OutlineEntry, outlineOf } from '../../../rules/trace';
import type { Assessor } from '../assessments/assessor';
import type { Catalogue } from '../catalogue/catalogue';

export type Outline = (OutlineEntry & { builtIn: boolean })[];

export interface EventPlan {
  plan: Plan;
  /** All that its inspection may measure: for rules, for messages, and for the assessments themselves. */
  possible: readonly Slot[];
  outline: Outline;
  /** A digest, so that replicas agree on it. */
  outlineId: string;
}

/** One version of a ruleset. Each event's conditionals are compiled the first time it occurs, and never again. */
export class CompiledRuleset {
  /** Null if every group is monitored. */
  readonly monitoredGroups: Slot | null;
  readonly builtIns: readonly Conditional[];
  private readonly plans = new Map<string, EventPlan>();
  private readonly needs = new Map<Assessor, { name: string; slot?: Slot }[]>();
  private readonly namedEvents: ReadonlySet<string>;

  constructor(
    private readonly ruleset: Ruleset,
    readonly catalogue: Catalogue,
  ) {
    this.monitoredGroups = (ruleset.settings.monitoredGroups && this.slotNamed('user:groups')) ?? null;
    this.builtIns = catalogue.builtInsFor(ruleset.settings);
    const declared = catalogue.contentTypes.flatMap(({ events }) => events.map(({ name }) => name));
    this.namedEvents = new Set([...declared, ...ruleset.conditionals.flatMap(({ events }) => events ?? [])]);
  }

  get settings(): RulesetSettings {
    return this.ruleset.settings;
  }

  get conditionals(): readonly Conditional[] {
    return this.ruleset.conditionals;
  }

  planFor(contentType: string, event: string, { withBuiltIns = false } = {}): EventPlan {
    // A forum can invent any number of events. Those that nothing names share one plan.
    const key = `${contentType} ${withBuiltIns} ${this.namedEvents.has(event) ? event : ''}`;
    let plan = this.plans.get(key);
    if (!plan) {
      const spec = eventSpec(this.catalogue.contentType(contentType), event);
      const all = [...(withBuiltIns ? this.builtIns : []), ...this.conditionals];
      this.plans.set(
        key,
        (plan = this.planOf(all.filter((each) => each.contentType === contentType && runsOn(each, spec)))),
      );
    }
    return plan;
  }

  planOf(conditionals: readonly Conditional[]): EventPlan {
    const plan = new Plan(conditionals);
    const forActions = conditionals
      .flatMap(actionsIn)
      .flatMap(({ templates, spec }) => [
        ...Object.values(templates).flatMap(slotsIn),
        ...[this.slotNamed(spec.keeps ?? '') ?? []].flat(),
      ]);
    const outline = conditionals.map((each) => ({
      ...outlineOf(each),
      builtIn: this.builtIns.includes(each),
    }));
    return {
      plan,
      possible: this.withNeeds([
        ...plan.slots,
        ...forActions,
        ...(this.monitoredGroups ? [this.monitoredGroups] : []),
      ]),
      outline,
      outlineId: digestOf(outline),
    };
  }

  slotNamed(written: string): Slot | undefined {
    const { name = '', change = false } = parseAttribute(written) ?? {};
    const attribute = findAttribute(this.ruleset.vocabulary, name);
    const fits = attribute && !isOverLong(attribute) && (!change || attribute.type === 'NUMBER');
    return fits ? { attribute, change } : undefined;
  }

  withNeeds(slots: readonly Slot[]): Slot[] {
    const assessors = new Set(slots.flatMap(({ attribute }) => this.catalogue.assessorsOf(attribute.name)));
    const needed = [...assessors].flatMap((assessor) =>
      this.needsOf(assessor).flatMap(({ slot }) => slot ?? []),
    );
    return needed.length > 0 ? [...slots, ...this.withNeeds(needed)] : [...slots];
  }

  /** What leads back to the assessor is not available to it, so that none can wait for itself. */
  needsOf(assessor: Assessor): { name: string; slot?: Slot }[] {
    const needs =
      this.needs.get(assessor) ??
      this.namesNeededBy(assessor).map((name) => ({
        name,
        slot: this.assessorsBehind(name).has(assessor) ? undefined : this.slotNamed(name),
      }));
    this.needs.set(assessor, needs);
    return needs;
  }

  private namesNeededBy({ spec }: Assessor): readonly string[] {
    return spec.needs?.(this.settings) ?? [];
  }

  private assessorsBehind(written: string): Set<Assessor> {
    const assessorsOf = (name: string) =>
      this.catalogue.assessorsOf(this.slotNamed(name)?.attribute.name ?? name);
    const found = new Set(assessorsOf(written));
    // A set's iterator also visits what is added meanwhile.
    for (const assessor of found)
      for (const next of this.namesNeededBy(assessor).flatMap(assessorsOf)) found.add(next);
    return found;
  }
}
