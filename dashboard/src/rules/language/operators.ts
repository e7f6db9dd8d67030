export type Shape = 'one' | 'list' | 'range';

const OPERATORS: Record<string, [words: string, takes: Shape]> = {
  '>=': ['is at least', 'one'],
  '>': ['is more than', 'one'],
  '<=': ['is at most', 'one'],
  '<': ['is less than', 'one'],
  '=': ['is', 'one'],
  '!=': ['is not', 'one'],
  between: ['is between', 'range'],
  in: ['is one of', 'list'],
  contains: ['contains', 'one'],
  startsWith: ['starts with', 'one'],
  endsWith: ['ends with', 'one'],
  matches: ['matches the pattern', 'one'],
  containsAny: ['contains any of', 'list'],
  containsAll: ['contains all of', 'list'],
  containsOtherThan: ['contains anything but', 'list'],
};

const byName = new Map(Object.entries(OPERATORS));

export const EVERY_OPERATOR = [...byName.keys()];
export const operatorWords = (operator: string) => byName.get(operator)?.[0] ?? operator;
export const shapeOf = (operator: string): Shape => byName.get(operator)?.[1] ?? 'one';
