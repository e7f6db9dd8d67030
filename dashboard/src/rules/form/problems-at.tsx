import { Stack } from '@mantine/core';
import { ProblemLine } from '../editor/problem-line';
import { type Path, startsWith } from '../source/tree';
import { useFormTools } from './form-context';

interface Props {
  path: Path;
  /** Whether a problem further in is shown by a part further in. */
  shownDeeper?: (rest: Path) => boolean;
}

export function ProblemsAt({ path, shownDeeper }: Props) {
  const own = useFormTools().problems.filter(
    (problem) => startsWith(problem.path, path) && !shownDeeper?.(problem.path.slice(path.length)),
  );
  if (own.length === 0) return null;
  return (
    <Stack gap={2} mt={4}>
      {own.map((problem, index) => (
        <ProblemLine key={index} problem={problem} />
      ))}
    </Stack>
  );
}
