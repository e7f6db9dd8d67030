import { Anchor, Button, Group, Stack, Text } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import { count } from '../../components/format';
import { Inline } from '../../components/forum-text';
import { InlineError } from '../../components/states';
import { useUrlState } from '../../components/url-state';
import { type Conditional, conditionalsOf } from '../language/parts';
import { parseSource, type Position, startsWith } from '../source/tree';
import { isError, type Problem } from './problem';
import { ProblemLine } from './problem-line';
import type { Check } from './use-problems';

const SHOWN = 50;

function verdictOf({ problems, isCurrent }: Check): string {
  if (!isCurrent) return 'Checking…';
  if (problems.length === 0) return 'No problems found.';
  const errors = problems.filter(isError).length;
  const warnings = count(problems.length - errors, 'warning');
  return errors > 0
    ? `${count(errors, 'error')} to fix before publishing.`
    : `${warnings}. It can still be published.`;
}

interface Props {
  check: Check;
  source: string;
  onGo: (position: Position) => void;
}

/** Leads to a problem's conditional for someone who is using the form, and else to its line. */
function Way({
  problem,
  conditionals,
  onGo,
}: { problem: Problem; conditionals: Conditional[] } & Pick<Props, 'onGo'>) {
  const [{ view }, setQuery] = useUrlState<'view' | 'conditional'>();
  const owner =
    view !== 'json' &&
    conditionals.find(({ contentType, index }) => startsWith(problem.path, [contentType, index]));
  const go = () => (owner ? setQuery({ view: null, conditional: owner.name }) : onGo(problem));
  return (
    <Anchor component="button" size="sm" ta="start" underline="always" onClick={go}>
      {owner ? (
        <>
          In “<Inline>{owner.name}</Inline>”
        </>
      ) : (
        `Line ${problem.line}`
      )}
    </Anchor>
  );
}

export function ProblemList({ check, source, onGo }: Props) {
  const { problems, isCurrent, error, retry } = check;
  const conditionals = problems.length > 0 ? conditionalsOf(parseSource(source).value ?? {}) : [];
  if (error && !isCurrent) {
    return (
      <Stack gap="xs" align="flex-start">
        <InlineError error={error} />
        <Button variant="default" size="xs" onClick={retry}>
          Check again
        </Button>
      </Stack>
    );
  }
  return (
    <Stack gap="xs" component="section" aria-label="Problems">
      <Group gap={6} role="status">
        {isCurrent && problems.length === 0 && (
          <CircleCheck size={16} color="var(--mantine-color-green-text)" />
        )}
        <Text size="sm" fw={600}>
          {verdictOf(check)}
        </Text>
      </Group>
      {problems.length > 0 && (
        <Stack gap="xs" mah="14rem" style={{ overflowY: 'auto' }}>
          {problems
            .toSorted((one, other) => Number(isError(other)) - Number(isError(one)))
            .slice(0, SHOWN)
            .map((problem, index) => (
              <ProblemLine key={index} problem={problem}>
                <Way problem={problem} conditionals={conditionals} onGo={onGo} />
              </ProblemLine>
            ))}
          {problems.length > SHOWN && <Text size="sm">And {problems.length - SHOWN} more.</Text>}
        </Stack>
      )}
    </Stack>
  );
}
