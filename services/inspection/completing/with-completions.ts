import { type EntityManager, In } from 'typeorm';
import { indexBy } from '../../../platform/collections';
import type { AssessmentRecord } from '../assessments/readings';
import { InspectionRow } from '../log/inspection.entity';

/** The rows as if the answers that came late had come in time. */
export async function withCompletions(
  manager: EntityManager,
  rows: readonly InspectionRow[],
): Promise<InspectionRow[]> {
  const ids = rows.flatMap(({ completionId }) => completionId ?? []);
  if (ids.length === 0) return [...rows];
  const completions = await withCompletions(manager, await manager.findBy(InspectionRow, { id: In(ids) }));
  const byId = indexBy(completions, ({ id }) => id);
  return rows.map((row) => {
    const late = byId.get(row.completionId ?? '');
    return late
      ? {
          ...row,
          actions: [...row.actions, ...late.actions],
          assessments: merged(row.assessments, late.assessments),
        }
      : row;
  });
}

/** What was known first stays. */
function merged(first: readonly AssessmentRecord[], late: readonly AssessmentRecord[]): AssessmentRecord[] {
  const keyOf = ({ name, revision }: AssessmentRecord) => `${revision} ${name}`;
  const records = indexBy(late, keyOf);
  for (const record of first) {
    const known = Object.entries(record.values).filter(([, { value }]) => value !== null);
    const values = { ...record.values, ...records.get(keyOf(record))?.values, ...Object.fromEntries(known) };
    records.set(keyOf(record), { ...record, values });
  }
  return [...records.values()];
}
