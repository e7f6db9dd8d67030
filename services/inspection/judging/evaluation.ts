import type { Submission } from '../../../platform/content/submission';
import type { Plan, Values } from '../../../rules/plan';
import type { Readings } from '../assessments/readings';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';

export async function measureUntilDecided(plan: Plan, readings: Readings): Promise<Values> {
  for (;;) {
    const values = plan.slots.map((slot) => readings.get(slot)?.value);
    const wanted = plan.wanted(values);
    if (wanted.length === 0) return values;
    await Promise.all(wanted.map((slot) => readings.load(slot)));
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
