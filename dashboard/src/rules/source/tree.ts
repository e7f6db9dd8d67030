import { findNodeAtOffset, getNodePath, getNodeValue, type Node } from 'jsonc-parser';
import { type Diagnostic, Diagnostics } from '../../../../rules/read/diagnostics';
import { parseJson } from '../../../../rules/read/json';

export type Path = readonly (string | number)[];
export type Properties = Record<string, unknown>;

export interface Position {
  line: number;
  column: number;
}

export type Parsed =
  | { root: Node; value: Properties; fault?: undefined }
  | { root?: undefined; value?: undefined; fault: Diagnostic };

/** Offsets stay those of the source: a byte-order mark becomes a space. */
export const withoutMark = (source: string) => source.replace(/^\uFEFF/, ' ');

/** Reads a ruleset's JSON as the server does, and gives the first fault if it is broken. */
export function parseSource(source: string): Parsed {
  const text = withoutMark(source);
  const diagnostics = new Diagnostics(text);
  const root = parseJson(text, diagnostics);
  if (root?.type === 'object' && !diagnostics.hasErrors)
    return { root, value: getNodeValue(root) as Properties };
  const message = 'A ruleset is an object. Write { "post": [] }.';
  const [fault] = diagnostics.inSourceOrder();
  return { fault: fault ?? { severity: 'ERROR', code: 'INVALID_DOCUMENT', message, line: 1, column: 1 } };
}

/** Of two properties with one name the last counts, as it does on the server. */
export function nodeAt(root: Node | undefined, path: Path): Node | undefined {
  return path.reduce<Node | undefined>((node, step) => {
    if (typeof step === 'number') return node?.type === 'array' ? node.children?.[step] : undefined;
    if (node?.type !== 'object') return undefined;
    return node.children?.findLast(({ children }) => children?.[0]?.value === step)?.children?.[1];
  }, root);
}

export function isObject(value: unknown): value is Properties {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const isList = (value: unknown): value is unknown[] => Array.isArray(value);

export function isScalar(value: unknown): value is string | number | boolean {
  return ['string', 'number', 'boolean'].includes(typeof value);
}

export const objectIn = (value: unknown): Properties => (isObject(value) ? value : {});
export const listIn = (value: unknown): unknown[] => (isList(value) ? value : []);
export const textIn = (value: unknown): string => (isScalar(value) ? String(value) : '');

export const same = (one: unknown, other: unknown) => JSON.stringify(one) === JSON.stringify(other);

export const startsWith = (path: Path, prefix: Path) => prefix.every((step, index) => path[index] === step);

export const lineEndOf = (source: string) => /\r\n?|\n/.exec(source)?.[0] ?? '\n';

/** Gives the path of what stands at each position. */
export function pathFinder(source: string): (position: Position) => Path {
  const text = source.replace(/^\uFEFF/, '');
  const { root } = parseSource(text);
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  return ({ line, column }) => {
    const node = root && findNodeAtOffset(root, (starts[line - 1] ?? 0) + column - 1);
    return node ? getNodePath(node) : [];
  };
}

export function positionOf(source: string, path: Path): Position {
  const before = source.slice(0, nodeAt(parseSource(source).root, path)?.offset ?? 0).split(/\r\n?|\n/);
  return { line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
}
