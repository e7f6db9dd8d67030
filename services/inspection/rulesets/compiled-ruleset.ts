import { createHash } from 'node:crypto';
import { Plan } from '../../../rules/plan';
import type { Conditional, Ruleset, RulesetSettings } from '../../../rules/ruleset';
import { type OutlineEntry, outlineOf } from '../../../rules/trace';

export type Outline = (OutlineEntry & { builtIn: boolean })[];

export interface EventPlan {
  plan: Plan;
  outline: Outline;
  /** A digest, so that replicas agree on it. */
  outlineId: string;
}

/** One version of a ruleset. Each event's conditionals are compiled the first time it occurs, and never again. */
export class CompiledRuleset {
  private readonly plans = new Map<string, EventPlan>();

  constructor(
    private readonly ruleset: Ruleset,
    private readonly builtIns: readonly Conditional[],
  ) {}

  get settings(): RulesetSettings {
    return this.ruleset.settings;
  }

  planFor(contentType: string, event: string, { withBuiltIns }: { withBuiltIns: boolean }): EventPlan {
    const key = `${contentType} ${withBuiltIns} ${event}`;
    const plan = this.plans.get(key) ?? this.compile(contentType, event, withBuiltIns ? this.builtIns : []);
    this.plans.set(key, plan);
    return plan;
  }

  private compile(contentType: string, event: string, builtIns: readonly Conditional[]): EventPlan {
    const conditionals = [...builtIns, ...this.ruleset.conditionals].filter(
      (each) => each.contentType === contentType && each.mode !== 'off' && each.events.includes(event),
    );
    const outline = conditionals.map((each) => ({ ...outlineOf(each), builtIn: builtIns.includes(each) }));
    const outlineId = createHash('sha256').update(JSON.stringify(outline)).digest('base64url').slice(0, 22);
    return { plan: new Plan(conditionals), outline, outlineId };
  }
}
