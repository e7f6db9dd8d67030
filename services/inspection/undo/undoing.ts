import { type ActionRecord, isUndoable, standingCauses } from '../judging/action-records';
import type { InspectionRow } from '../log/inspection.entity';
import type { Undo } from './undo.entity';

/** One action, with the causes of it that an undo takes back. */
export interface Undoing {
  row: InspectionRow;
  index: number;
  record: ActionRecord;
  conditionals: string[];
}

export function undoingsIn(
  row: InspectionRow,
  { actionIndex, conditional }: Pick<Undo, 'actionIndex' | 'conditional'>,
): Undoing[] {
  return row.actions.flatMap((record, index) => {
    const conditionals = standingCauses(record).filter(
      (name) => conditional === null || name === conditional,
    );
    const isWanted = (actionIndex ?? index) === index && (conditional === null || conditionals.length > 0);
    return isWanted && isUndoable(record, row.submission) ? { row, index, record, conditionals } : [];
  });
}
