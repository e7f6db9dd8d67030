import { Pattern, PatternError } from '../../text/words/pattern';
import type { Diagnostic } from '../read/diagnostics';

export type Json = string | number | boolean | null | Json[] | JsonObject;

export interface JsonObject {
  [name: string]: Json | undefined;
}

export interface Conversion {
  /** Null if the source could not be read at all. */
  document: Json | null;
  /** Their places are in the source that was converted. */
  diagnostics: Diagnostic[];
}

/** Stands where a condition could not be carried over, so that switching the conditional on cannot widen it. */
export const NEVER: Json = ['core:0', '=', 1];

export const not = (item: Json): Json => ({ not: [item] });

/** Whether it would mean something else as a regular expression than as text. */
export const looksLikePattern = (text: string) => /[\\^$.*+?()[\]{}|]/.test(text);

export function patternProblem(source: string): string | undefined {
  try {
    new Pattern(source, { ignoreCase: false });
    return undefined;
  } catch (error) {
    if (error instanceof PatternError) return error.message;
    throw error;
  }
}

/** A conditional's `mode` and `description`. One that lost something on the way is switched off. */
export function remarked(problems: readonly string[], remarks: readonly string[]): JsonObject {
  const lost = problems.length > 0 ? ['Not imported in full.', ...problems] : [];
  return {
    mode: lost.length > 0 ? 'off' : undefined,
    description: [...remarks, ...lost].join('\n') || undefined,
  };
}

const WIDTH = 100;

/** JSON as a person would lay it out: what fits on a line stays on one. */
export function printJson(value: Json, indent = ''): string {
  const flat = oneLine(value);
  if (typeof value !== 'object' || value === null || (indent !== '' && indent.length + flat.length <= WIDTH))
    return flat;
  const inner = `${indent}  `;
  const lines = partsOf(value, (item) => printJson(item, inner)).map((line) => inner + line);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return `${open}\n${lines.join(',\n')}\n${indent}${close}`;
}

function oneLine(value: Json): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const parts = partsOf(value, oneLine).join(', ');
  return Array.isArray(value) ? `[${parts}]` : `{ ${parts} }`;
}

function partsOf(value: Json[] | Record<string, Json | undefined>, print: (item: Json) => string): string[] {
  if (Array.isArray(value)) return value.map((item) => print(item));
  return Object.entries(value).flatMap(([name, item]) =>
    item === undefined ? [] : `${JSON.stringify(name)}: ${print(item)}`,
  );
}
