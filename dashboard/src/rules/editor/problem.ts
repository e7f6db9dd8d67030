import type { Path, Position } from '../source/tree';

export interface Problem extends Position {
  severity: 'ERROR' | 'WARNING';
  message: string;
  /** Of the part of the ruleset that it is about. */
  path: Path;
}

export const isError = ({ severity }: Pick<Problem, 'severity'>) => severity === 'ERROR';
