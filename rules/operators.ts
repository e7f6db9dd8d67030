import { hostOf } from '../text/markup/markup';
import type { Span } from '../text/span';
import { Pattern } from '../text/words/pattern';
import { foldCase } from '../text/words/searchable-text';
import type { Value, ValueType } from './vocabulary';

export type Scalar = number | boolean | string;
export type Reference = Scalar | readonly Scalar[];

export interface Comparison {
  test(value: Value): boolean;
  /** Where in a text it holds. */
  locate?(text: string): Span[];
}

interface Options {
  type: ValueType;
  ignoreCase: boolean;
}

interface OperatorSpec {
  types: readonly ValueType[];
  takes: 'one' | 'list' | 'range';
  /** Validation has made sure that the value and the reference fit `types` and `takes`. May throw `PatternError`. */
  compile(reference: never, options: Options): Comparison;
}

/** As many as DNS allows. */
const MAX_LABELS = 127;

const folder =
  ({ ignoreCase }: Options) =>
  (value: Value) =>
    ignoreCase && typeof value === 'string' ? foldCase(value) : value;

function ordering(test: (limit: number) => (value: number) => boolean): OperatorSpec {
  return { types: ['NUMBER'], takes: 'one', compile: (limit: number) => ({ test: test(limit) }) };
}

function isOneOf(entries: readonly Scalar[], options: Options): (value: Value) => boolean {
  const fold = folder(options);
  const set = new Set(entries.map(fold));
  if (options.type !== 'DOMAINS') return (value) => set.has(fold(value));
  // A domain takes in its subdomains.
  return (host) =>
    (host as string)
      .split('.')
      .slice(-MAX_LABELS)
      .some((_, index, labels) => set.has(labels.slice(index).join('.')));
}

function equalTo(reference: Scalar, options: Options): (value: Value) => boolean {
  return options.ignoreCase ? isOneOf([reference], options) : (value) => value === reference;
}

function someEntry(holds: (entry: string) => boolean): Comparison {
  return { test: (list) => (list as readonly string[]).some(holds) };
}

/** `find` gives the position of the part in the text, or -1. */
function substring(part: string, options: Options, find: (text: string, part: string) => number): Comparison {
  const fold = folder(options) as (text: string) => string;
  const needle = fold(part);
  const startIn = (text: string) => find(fold(text), needle);
  return {
    test: (text) => startIn(text as string) >= 0,
    locate: (text) =>
      [startIn(text)].filter((start) => start >= 0).map((start) => ({ start, end: start + needle.length })),
  };
}

export const OPERATORS = {
  '<': ordering((limit) => (value) => value < limit),
  '<=': ordering((limit) => (value) => value <= limit),
  '>': ordering((limit) => (value) => value > limit),
  '>=': ordering((limit) => (value) => value >= limit),
  '=': {
    types: ['NUMBER', 'BOOLEAN', 'TEXT'],
    takes: 'one',
    compile: (reference: Scalar, options) => ({ test: equalTo(reference, options) }),
  },
  '!=': {
    types: ['NUMBER', 'BOOLEAN', 'TEXT'],
    takes: 'one',
    compile(reference: Scalar, options) {
      const equal = equalTo(reference, options);
      return { test: (value) => !equal(value) };
    },
  },
  between: {
    types: ['NUMBER'],
    takes: 'range',
    compile: ([low, high]: [number, number]) => ({ test: (value: number) => value >= low && value <= high }),
  },
  in: {
    types: ['NUMBER', 'TEXT'],
    takes: 'list',
    compile: (entries: Scalar[], options) => ({ test: isOneOf(entries, options) }),
  },
  contains: {
    types: ['TEXT', 'LIST', 'DOMAINS'],
    takes: 'one',
    compile: (part: string, options) =>
      options.type === 'TEXT'
        ? substring(part, options, (text, needle) => text.indexOf(needle))
        : someEntry(isOneOf([part], options)),
  },
  startsWith: {
    types: ['TEXT'],
    takes: 'one',
    compile: (part: string, options) =>
      substring(part, options, (text, needle) => (text.startsWith(needle) ? 0 : -1)),
  },
  endsWith: {
    types: ['TEXT'],
    takes: 'one',
    compile: (part: string, options) =>
      substring(part, options, (text, needle) => (text.endsWith(needle) ? text.length - needle.length : -1)),
  },
  matches: {
    types: ['TEXT', 'LIST'],
    takes: 'one',
    compile(source: string, { type, ignoreCase }): Comparison {
      const pattern = new Pattern(source, { ignoreCase, dotAll: false });
      const test = (text: string) => pattern.test(text);
      return type === 'TEXT' ? { test, locate: (text) => pattern.findAll(text) } : someEntry(test);
    },
  },
  containsAny: {
    types: ['LIST', 'DOMAINS'],
    takes: 'list',
    compile: (entries: string[], options) => someEntry(isOneOf(entries, options)),
  },
  containsAll: {
    types: ['LIST', 'DOMAINS'],
    takes: 'list',
    compile(entries: string[], options) {
      const each = entries.map((entry) => someEntry(isOneOf([entry], options)));
      return { test: (list) => each.every((comparison) => comparison.test(list)) };
    },
  },
  containsOtherThan: {
    types: ['LIST', 'DOMAINS'],
    takes: 'list',
    compile(entries: string[], options) {
      const listed = isOneOf(entries, options);
      return someEntry((entry) => !listed(entry));
    },
  },
} satisfies Record<string, OperatorSpec>;

export type Operator = keyof typeof OPERATORS;

export function isOperator(name: string): name is Operator {
  return Object.hasOwn(OPERATORS, name);
}

export function operatorsFor(type: ValueType): Operator[] {
  return (Object.keys(OPERATORS) as Operator[]).filter((name) =>
    OPERATORS[name].types.some((each) => each === type),
  );
}

export function compileComparison(operator: Operator, reference: Reference, options: Options): Comparison {
  return OPERATORS[operator].compile(reference as never, options);
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

/** How a reference value is read for each type of attribute. `read` gives undefined for a misfit. */
export const REFERENCES: Record<ValueType, { expected: string; read(written: string): Scalar | undefined }> =
  {
    NUMBER: {
      expected: 'a number, such as "3" or "0.75"',
      read: (written) => (DECIMAL.test(written.trim()) && Number.isFinite(+written) ? +written : undefined),
    },
    BOOLEAN: { expected: 'true or false', read: (written) => BOOLEANS.get(written.trim()) },
    TEXT: { expected: 'text in quotes', read: (written) => written },
    LIST: { expected: 'an entry, such as "staff"', read: (written) => written },
    DOMAINS: {
      expected: 'a domain, such as "example.com", which takes in its subdomains',
      read: (written) =>
        /[*/\s]/.test(written) ? undefined : (hostOf(written.replace(/^\./, '')) ?? undefined),
    },
  };
