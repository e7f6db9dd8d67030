import { entriesIn } from '../../language/changes';
import { remove } from '../../source/edits';
import { setEntries } from '../../source/entries';
import { isList, isScalar, type Path } from '../../source/tree';
import { useFormTools } from '../form-context';
import { LinesField } from '../inputs/lines-field';
import { JsonOnly } from '../json-only';
import { ProblemsAt } from '../problems-at';

interface Props {
  path: Path;
  value: unknown;
  label: string;
  description: string;
  /** For a list that means "all" when it is absent, and "none" when it is empty. */
  absentMeansAll?: boolean;
}

export const fitsOnLine = (entry: unknown) => isScalar(entry) && !/[\r\n]/.test(String(entry));

export function EntriesField({ path, value, absentMeansAll, ...labels }: Props) {
  const { edit } = useFormTools();
  const list = value ?? [];
  return (
    <div>
      {isList(list) && list.every(fitsOnLine) ? (
        <LinesField
          {...labels}
          {...(absentMeansAll && { placeholder: 'All. To narrow it, write one on each line' })}
          entries={entriesIn(list)}
          onChange={(entries) =>
            edit(absentMeansAll && entries.length === 0 ? remove(path) : setEntries(path, entries))
          }
        />
      ) : (
        <JsonOnly path={path}>
          {labels.label}: the form cannot show these, and leaves them as they are.
        </JsonOnly>
      )}
      <ProblemsAt path={path} />
    </div>
  );
}
