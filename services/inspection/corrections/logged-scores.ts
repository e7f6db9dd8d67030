import type { EntityManager } from 'typeorm';
import type { Measurement } from '../../../platform/content/assessment';
import { withoutArguments } from '../../../rules/attribute-names';
import { RevisionRole } from '../assessments/readings';
import { modelOf } from '../learning/local-attributes';
import { InspectionRow } from '../log/inspection.entity';
import { providerOf } from '../providers/protocols/all-protocols';
import { type Revision, revisionOf } from './correction.entity';

export interface LoggedScore {
  /** As it was asked for, with its arguments. */
  name: string;
  measurement: Measurement;
  row: InspectionRow;
}

/** What models and providers made of a text in these inspections, by attribute without arguments. Later ones win, unless unknown. */
export function scoresIn(rows: readonly InspectionRow[]): Map<string, LoggedScore> {
  const scores = new Map<string, LoggedScore>();
  for (const row of rows) {
    for (const record of row.assessments.filter(({ revision }) => revision === RevisionRole.CURRENT)) {
      for (const [own, measurement] of Object.entries(record.values)) {
        const name = `${record.name}:${own}`;
        const attribute = withoutArguments(name);
        if ((modelOf(name) ?? providerOf(name)) && (measurement.value !== null || !scores.has(attribute)))
          scores.set(attribute, { name, measurement, row });
      }
    }
  }
  return scores;
}

/** Oldest first. Refusals all have revision 0 and may differ in text, so each stands alone. */
export function inspectionsOf(
  manager: EntityManager,
  subject: Revision & { id: string },
): Promise<InspectionRow[]> {
  return manager.find(InspectionRow, {
    where: { ...revisionOf(subject), ...(subject.revision === 0 && { id: subject.id }) },
    order: { position: 'ASC' },
  });
}
