import type { Node } from 'jsonc-parser';
import { isList, isObject, lineEndOf } from './tree';

const WIDTH = 100;

/** Where one item of a list or an object stands, with the comments and the comma that go with it. */
export interface Slot {
  node: Node;
  /** The start of the comments on the lines right above it, or else its own. */
  lead: number;
  end: number;
  comma?: number;
  startsLine: boolean;
  /** What follows it and its comma up to the end of the line. Absent if it shares that with more. */
  tail?: { start: number; end: number };
}

interface Piece {
  text: string;
  offset: number;
}

/** Between items stand only comments, commas and white space. */
function piecesBetween(source: string, start: number, end: number): Piece[] {
  const pieces = source.slice(start, end).matchAll(/\/\/[^\r\n]*|\/\*[^]*?\*\/|,|\r\n?|\n/g);
  return Array.from(pieces, (piece) => ({ text: piece[0], offset: start + piece.index }));
}

const isBreak = (piece: Piece | undefined) => !!piece && /^[\r\n]/.test(piece.text);
const isComment = (piece: Piece | undefined): piece is Piece => !!piece?.text.startsWith('/');

export function slotsOf(source: string, container: Node): Slot[] {
  const nodes = container.children ?? [];
  let before = piecesBetween(source, container.offset + 1, nodes[0]?.offset ?? 0);
  return nodes.map((node, index) => {
    const end = node.offset + node.length;
    const after = piecesBetween(source, end, nodes[index + 1]?.offset ?? closeOf(container));
    const comma = after.find(({ text }) => text === ',')?.offset;
    const lineEnd = after.find(isBreak)?.offset;
    const startsLine = isBreak(before.at(-1));
    let lead = node.offset;
    for (let at = before.length - 2; isBreak(before[at + 1]) && isBreak(before[at - 1]); at -= 2) {
      const piece = before[at];
      if (!isComment(piece)) break;
      lead = piece.offset;
    }
    before = after;
    const tail =
      lineEnd === undefined
        ? undefined
        : { start: comma !== undefined && comma < lineEnd ? comma + 1 : end, end: lineEnd };
    return { node, lead, end, comma, startsLine, tail };
  });
}

export const closeOf = (container: Node) => container.offset + container.length - 1;

/** The start of the spaces and tabs that stand right before an offset. */
export function spaceBefore(source: string, offset: number): number {
  while (offset > 0 && ' \t'.includes(source.charAt(offset - 1))) offset--;
  return offset;
}

export function indentAt(source: string, offset: number): string {
  const start = Math.max(source.lastIndexOf('\n', offset), source.lastIndexOf('\r', offset)) + 1;
  return /^[ \t]*/.exec(source.slice(start, offset))?.[0] ?? '';
}

/** How the document's author lays it out. */
export function styleOf(source: string) {
  return { lineEnd: lineEndOf(source), step: /^[ \t]+(?=")/m.exec(source)?.[0] ?? '  ' };
}

/** JSON on one line where that is short enough, and else with an item on each. */
export function print(value: unknown, indent: string, style: ReturnType<typeof styleOf>): string {
  if (!isList(value) && !isObject(value)) return JSON.stringify(value);
  const inner = indent + style.step;
  const items = isList(value)
    ? value.map((item) => print(item, inner, style))
    : Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${print(item, inner, style)}`);
  const [open, close] = isList(value) ? '[]' : '{}';
  const padding = isList(value) || items.length === 0 ? '' : ' ';
  const line = `${open}${padding}${items.join(', ')}${padding}${close}`;
  const isConditional = isObject(value) && 'rules' in value;
  if (items.length === 0 || (!isConditional && indent.length + line.length <= WIDTH && !/[\r\n]/.test(line)))
    return line;
  const lines = items.map((item) => style.lineEnd + inner + item);
  return `${open}${lines.join(',')}${style.lineEnd}${indent}${close}`;
}
