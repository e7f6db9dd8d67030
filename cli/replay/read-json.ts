import { messageOf, OperatorError } from '../../platform/errors';
import type { Export, Row } from './export-row';

const MAX_COLUMN_DEPTH = 3;

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function looksLikeJson(text: string): boolean {
  return /^\s*(?:\[\s*)?\{/.test(text) || /^\{\s*"[^"\n]+"\s*:/m.test(text.slice(0, 300));
}

/** JSON Lines, or one JSON array. `{ "author": { "id": 7 } }` gives the column `author.id`. */
export function readJson(text: string): Export {
  const rows = /^\s*\[/.test(text) ? arrayRows(text) : lineRows(text);
  const columns = new Set<string>();
  for (const row of rows) for (const name of Object.keys('cells' in row ? row.cells : {})) columns.add(name);
  if (columns.size === 0)
    throw new OperatorError('No line of the file is a JSON object. Put each post on a line of its own.');
  return { columns: [...columns], rows };
}

function lineRows(text: string): Row[] {
  return text.split(/\r\n?|\n/).flatMap((line, index): Row | [] => {
    const place = `Line ${index + 1}`;
    if (line.trim() === '') return [];
    try {
      return rowOf(place, parseKeepingIds(line.trim()));
    } catch (error) {
      return { place, problem: `it is not JSON (${messageOf(error)})` };
    }
  });
}

function arrayRows(text: string): Row[] {
  try {
    return (parseKeepingIds(text) as unknown[]).map((item, index) => rowOf(`Item ${index + 1}`, item));
  } catch (error) {
    throw new OperatorError(`The file starts as a JSON array but is not one: ${messageOf(error)}.`);
  }
}

/** A number of 16 digits or more would be rounded, and two posts could come to share an id. */
function parseKeepingIds(json: string): unknown {
  if (!/\d{16}/.test(json)) return JSON.parse(json);
  const stringOrLongNumber = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])\d{16,}(?![\d.eE])/g;
  return JSON.parse(
    json.replace(stringOrLongNumber, (token) => (token.startsWith('"') ? token : `"${token}"`)),
  );
}

function rowOf(place: string, value: unknown): Row {
  return isObject(value)
    ? { place, cells: Object.fromEntries(flattened(value, [])) }
    : { place, problem: 'it is not a JSON object' };
}

function flattened(value: unknown, path: string[]): [string, unknown][] {
  if (!isObject(value) || path.length === MAX_COLUMN_DEPTH) return [[path.join('.'), value]];
  return Object.entries(value).flatMap(([name, inner]) => flattened(inner, [...path, name]));
}
