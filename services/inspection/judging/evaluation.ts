import type { Submission } from '../../../platform/content/submission';
import { type Outcome, type Plan, UNKNOWN, type Values } from '../../../rules/plan';
import { type Conditional, rulesIn } from '../../../rules/ruleset';
import type { Readings } from '../assessments/readings';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';

export async function measureUntilDecided(plan: Plan, readings: Readings): Promise<Values> {
  for (let values: Values = []; ;) {
    values = plan.slots.map((slot, index) => values[index] ?? readings.get(slot)?.value);
    const wanted = plan.wanted(values);
    if (wanted.length === 0) return values;
    await readings.loadSome(wanted);
  }
}

/** It is text that is monitored. What the forum has not said counts as monitored: inspecting too much is the smaller harm. */
export async function isMonitored(
  { boardId, content }: Submission,
  ruleset: CompiledRuleset,
  readings: Readings,
): Promise<boolean> {
  const { monitoredBoards, monitoredGroups } = ruleset.settings;
  if (!content) return true;
  if (boardId !== null && monitoredBoards?.includes(boardId) === false) return false;
  const groups = ruleset.monitoredGroups && (await readings.load(ruleset.monitoredGroups)).value;
  return !Array.isArray(groups) || !!monitoredGroups?.some((group) => groups.includes(group));
}

/** The conditionals that a later answer could still decide, and the soonest that one can come. */
export function awaitedIn(results: readonly (readonly [Conditional, Outcome])[], readings: Readings) {
  const awaited = results
    .filter(([, outcome]) => outcome === UNKNOWN)
    .flatMap(([{ name, root }]) =>
      rulesIn(root).flatMap(({ spec, change }) => {
        const retryInMs = spec && readings.get({ attribute: spec, change })?.retryInMs;
        return typeof retryInMs === 'number' ? { name, retryInMs } : [];
      }),
    );
  return {
    incomplete: [...new Set(awaited.map(({ name }) => name))],
    retryInMs: awaited.length > 0 ? Math.min(...awaited.map(({ retryInMs }) => retryInMs)) : 0,
  };
}
