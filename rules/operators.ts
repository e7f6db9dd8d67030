import type { Value, ValueType } from './vocabulary';

export type Reference = number | boolean | string;
export type Test = (value: Value) => boolean;

interface OperatorSpec {
  types: readonly ValueType[];
  /** Validation has made sure that the value and the reference are of one of `types`. */
  test(reference: Reference): Test;
}

export const OPERATORS = {
  '<': { types: ['NUMBER'], test: (reference) => (value) => value < reference },
  '<=': { types: ['NUMBER'], test: (reference) => (value) => value <= reference },
  '>': { types: ['NUMBER'], test: (reference) => (value) => value > reference },
  '>=': { types: ['NUMBER'], test: (reference) => (value) => value >= reference },
  '=': { types: ['NUMBER', 'BOOLEAN'], test: (reference) => (value) => value === reference },
  '!=': { types: ['NUMBER', 'BOOLEAN'], test: (reference) => (value) => value !== reference },
  contains: {
    types: ['LIST'],
    test: (reference) => (value) => (value as readonly Reference[]).includes(reference),
  },
} satisfies Record<string, OperatorSpec>;

export type Operator = keyof typeof OPERATORS;

export function isOperator(name: string): name is Operator {
  return Object.hasOwn(OPERATORS, name);
}

export function operatorsFor(type: ValueType): string[] {
  return Object.entries<OperatorSpec>(OPERATORS)
    .filter(([, spec]) => spec.types.includes(type))
    .map(([name]) => name);
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/** How a reference value is read for each type of attribute. `read` gives undefined for a misfit. */
export const REFERENCES: Record<
  ValueType,
  { expected: string; read(written: string): Reference | undefined }
> = {
  NUMBER: {
    expected: 'a number, such as "3" or "0.75"',
    read: (written) => (DECIMAL.test(written.trim()) && Number.isFinite(+written) ? +written : undefined),
  },
  BOOLEAN: { expected: 'true or false', read: (written) => BOOLEANS.get(written.trim()) },
  LIST: { expected: 'one entry, such as "staff"', read: (written) => written },
};
