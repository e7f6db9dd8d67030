import { durationSeconds } from './duration';
import type { AttributeSpec, Parameter, Vocabulary } from './vocabulary';

/** The attribute that stands for one attribute for each of a ruleset's lists. */
export const EACH_LIST = '<list>';

export const EVENT_NAME = /^[A-Za-z][\w.-]{0,63}$/;

export interface Arguments {
  /** Without the assessment and the brackets. For `words:gambling`, it is the list's. */
  name: string;
  windowSeconds?: number;
  unquoted?: boolean;
  event?: string;
}

const READERS: Record<string, (written: string) => Partial<Arguments> | undefined> = {
  window(written) {
    const windowSeconds = durationSeconds(written);
    return Number.isFinite(windowSeconds) ? { windowSeconds } : undefined;
  },
  unquoted: (written) => (written === 'unquoted' ? { unquoted: true } : undefined),
  event: (event) => (EVENT_NAME.test(event) ? { event } : undefined),
};

const SAMPLES: Record<string, string> = { window: '30d', unquoted: 'unquoted', event: 'login' };

const kindOf = (parameter: Parameter) => parameter.replace('?', '');

export function splitAttribute(name: string): [assessment: string, attribute: string] {
  const colon = name.indexOf(':');
  return [name.slice(0, colon), name.slice(colon + 1)];
}

export function withoutArguments(name: string): string {
  const bracket = name.indexOf('(');
  return bracket === -1 ? name : name.slice(0, bracket);
}

/** Reads `Δassessment:attribute(arguments)`. A Mac keyboard types the increment sign, which looks like the Greek letter. */
export function parseAttribute(written: string): { name: string; change: boolean } | undefined {
  const [, delta, base, list] = /^([Δ∆]?)([^:()]+:[^:()]+)(?:\(([^:()]*)\))?$/u.exec(written) ?? [];
  const name = list?.trim()
    ? `${base}(${list
        .split(',')
        .map((each) => each.trim())
        .join()})`
    : base;
  return name ? { name, change: !!delta } : undefined;
}

export function writtenName(name: string, change: boolean): string {
  return change ? `Δ${name}` : name;
}

/** Undefined if what stands in the brackets does not fit the parameters. */
export function readArguments(
  attribute: string,
  parameters: readonly Parameter[] = [],
): Arguments | undefined {
  const name = withoutArguments(attribute);
  const given = name === attribute ? [] : attribute.slice(name.length + 1, -1).split(',');
  const parts = parameters.map((parameter, index) => {
    const written = given[index];
    if (written === undefined) return parameter.endsWith('?') ? {} : undefined;
    return READERS[kindOf(parameter)]?.(written);
  });
  return given.length > parameters.length || parts.includes(undefined)
    ? undefined
    : (Object.assign({ name }, ...parts) as Arguments);
}

/** The shortest way to write an attribute, and the longest if that differs. */
export function sampleForms({ name, parameters = [] }: Pick<AttributeSpec, 'name' | 'parameters'>): string[] {
  const form = (list: readonly Parameter[]) =>
    list.length > 0 ? `${name}(${list.map((each) => SAMPLES[kindOf(each)]).join(', ')})` : name;
  return [...new Set([form(parameters.filter((each) => !each.endsWith('?'))), form(parameters)])];
}

export function findDeclared({ attributes }: Vocabulary, name: string): AttributeSpec | undefined {
  const base = withoutArguments(name);
  return attributes.find((spec) => (spec.standsInFor ?? spec.name) === base || spec.aliases?.includes(base));
}

/** The attribute under its proper name, with its arguments. Undefined if either does not fit. */
export function findAttribute(vocabulary: Vocabulary, name: string): AttributeSpec | undefined {
  const spec = findDeclared(vocabulary, name);
  if (!spec || !readArguments(name, spec.parameters)) return undefined;
  return { ...spec, name: spec.name + name.slice(withoutArguments(name).length) };
}

export function isOverLong({ name, parameters, longestWindow = 'never' }: AttributeSpec): boolean {
  return (readArguments(name, parameters)?.windowSeconds ?? 0) > (durationSeconds(longestWindow) ?? Infinity);
}

export function withLists({ contentTypes, attributes }: Vocabulary, lists: readonly string[]): Vocabulary {
  const expand = (spec: AttributeSpec) =>
    lists.map((list) => ({ ...spec, name: spec.name.slice(0, -EACH_LIST.length) + list }));
  return {
    contentTypes,
    attributes: attributes.flatMap((spec) => (spec.name.endsWith(EACH_LIST) ? expand(spec) : spec)),
  };
}
