import { Anchor, Button, Group, Stack, Text } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import { count } from '../../components/format';
import { InlineError } from '../../components/states';
import type { Position } from '../source/tree';
import { isError } from './problem';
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

export function ProblemList({ check, onGo }: { check: Check; onGo: (position: Position) => void }) {
  const { problems, isCurrent, error, retry } = check;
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
                <Anchor component="button" size="sm" underline="always" onClick={() => onGo(problem)}>
                  Line {problem.line}
                </Anchor>
              </ProblemLine>
            ))}
          {problems.length > SHOWN && <Text size="sm">And {problems.length - SHOWN} more.</Text>}
        </Stack>
      )}
    </Stack>
  );
}
