import { Group, Text } from '@mantine/core';
import { CircleX, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import classes from '../rules.module.css';
import { isError, type Problem } from './problem';

export function ProblemLine({
  problem,
  children,
}: {
  problem: Pick<Problem, 'severity' | 'message'>;
  children?: ReactNode;
}) {
  const Icon = isError(problem) ? CircleX : TriangleAlert;
  return (
    <Group gap={6} wrap="nowrap" align="flex-start">
      <Icon
        size={16}
        role="img"
        aria-label={isError(problem) ? 'Error' : 'Warning'}
        className={classes.severity}
        data-error={isError(problem) || undefined}
      />
      <Text size="sm" className={classes.wraps}>
        {problem.message} {children}
      </Text>
    </Group>
  );
}
