import type { AssessmentRecord } from '../assessments/readings';
import type { InspectionRow } from '../log/inspection.entity';
import { isWhole, isWorkedOut } from '../log/logged-values';
import type { CompiledRuleset } from '../rulesets/compiled-ruleset';

/** What a completion must not measure again: a text is judged as things were then, though a user as they are now. */
export function valuesToKeep(
  { submission, assessments }: InspectionRow,
  ruleset: CompiledRuleset,
): AssessmentRecord[] {
  if (!submission.content) return [];
  const mayDiffer = (name: string) =>
    ruleset.slotNamed(name)?.attribute.random || !isWorkedOut(name, ruleset.catalogue);
  return assessments.flatMap((record) => {
    const kept = Object.entries(record.values).filter(
      ([own, measurement]) => isWhole(measurement) && mayDiffer(`${record.name}:${own}`),
    );
    return kept.length > 0 ? { ...record, durationMs: 0, values: Object.fromEntries(kept) } : [];
  });
}
