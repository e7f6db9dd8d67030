import { hostOf } from '../text/markup/markup';
import type { Span } from '../text/span';
import { Pattern } from '../text/words/pattern';
import { foldCase } from '../text/words/searchable-text';
import type { Value, ValueType } from './vocabulary';

export type Scalar = number | boolean | string;
export type Reference = Scalar | readonly Scalar[];

export interface Comparison {
  test: (value: Value) => boolean;
  /** Where in a text it holds. */
  locate?: (text: string) => Span[];
  /** Set if it holds for just the numbers from the first to the second. */
  range?: readonly [number, number];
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

const folder =
  ({ ignoreCase }: Options) =>
  (value: Value) =>
    ignoreCase && typeof value === 'string' ? foldCase(value) : value;

function within(least: number, most: number): Comparison {
  return { range: [least, most], test: (value) => (value as number) >= least && (value as number) <= most };
}

function ordering(compile: (limit: number) => Comparison): OperatorSpec {
  return { types: ['NUMBER'], takes: 'one', compile };
}

/** The very next number that there is, so that "more than" can be put as "at least". */
function nextAbove(number: number): number {
  if (number === 0) return Number.MIN_VALUE;
  const bits = new DataView(new ArrayBuffer(8));
  bits.setFloat64(0, number);
  bits.setBigInt64(0, bits.getBigInt64(0) + BigInt(Math.sign(number)));
  return bits.getFloat64(0);
}

function isOneOf(entries: readonly Scalar[], options: Options): (value: Value) => boolean {
  const fold = folder(options);
  const set = new Set(entries.map(fold));
  if (options.type !== 'DOMAINS')
    return options.ignoreCase ? (value) => set.has(fold(value)) : (value) => set.has(value);
  // A domain takes in its subdomains.
  const longest = entries.reduce<number>((most, entry) => Math.max(most, String(entry).length), 0);
  return (value) => {
    const host = value as string;
    if (set.has(host)) return true;
    let dot = host.indexOf('.', host.length - longest - 1);
    while (dot >= 0 && !set.has(host.slice(dot + 1))) dot = host.indexOf('.', dot + 1);
    return dot >= 0;
  };
}

function equalTo(reference: Scalar, options: Options): (value: Value) => boolean {
  return options.ignoreCase ? isOneOf([reference], options) : (value) => value === reference;
}

function someEntry(holds: (entry: string) => boolean): Comparison {
  return {
    test(value) {
      const list = value as readonly string[];
      for (let at = 0; at < list.length; at++) if (holds(list[at] as string)) return true;
      return false;
    },
  };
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
  '<': ordering((limit) => within(-Infinity, -nextAbove(-limit))),
  '<=': ordering((limit) => within(-Infinity, limit)),
  '>': ordering((limit) => within(nextAbove(limit), Infinity)),
  '>=': ordering((limit) => within(limit, Infinity)),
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
    compile: ([low, high]: [number, number]) => within(low, high),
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
      const test = (text: Value) => pattern.test(text as string);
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
