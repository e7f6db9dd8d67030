import type { Node } from 'jsonc-parser';
import { closeOf, indentAt, type Slot, slotsOf, spaceBefore, styleOf } from './layout';

// jsonc-parser's own `modify` drops the comments beside what it removes, and lays out whole lines anew.

export interface Splice {
  start: number;
  end: number;
  text?: string;
}

/** Removals may overlap. */
export function applySplices(source: string, splices: readonly Splice[]): string {
  let result = '';
  let done = 0;
  for (const { start, end, text = '' } of splices.toSorted((a, b) => a.start - b.start)) {
    result += source.slice(done, Math.max(done, start)) + text;
    done = Math.max(done, end);
  }
  return result + source.slice(done);
}

const at = (offset: number, text: string): Splice => ({ start: offset, end: offset, text });
const commaOf = (slot: Slot | undefined): Splice[] =>
  slot?.comma === undefined ? [] : [{ start: slot.comma, end: slot.comma + 1 }];

/** Adds items before an index, laid out like their neighbours. `write` is told their indentation. */
export function insertion(
  source: string,
  container: Node,
  index: number,
  write: (indent: string) => string[],
): Splice[] {
  const slots = slotsOf(source, container);
  const next = slots[index];
  const neighbour = next ?? slots.at(-1);
  if (!neighbour) return firstItems(source, container, write);

  const indent = indentAt(source, neighbour.node.offset);
  const gap = neighbour.startsLine ? styleOf(source).lineEnd + indent : ' ';
  const items = write(indent).join(`,${gap}`);
  if (next) return [at(next.lead, `${items},${gap}`)];
  const { end, comma, tail, startsLine } = neighbour;
  const lineEnd = startsLine && tail ? tail.end : end;
  if (comma === undefined) return [at(end, ','), at(lineEnd, gap + items)];
  return [at(Math.max(lineEnd, comma + 1), `${gap}${items},`)];
}

function firstItems(source: string, container: Node, write: (indent: string) => string[]): Splice[] {
  const style = styleOf(source);
  const outer = indentAt(source, container.offset);
  const items = write(outer + style.step);
  const start = container.offset + 1;
  const inside = source.slice(start, closeOf(container));
  const line = items.join(', ');
  if (inside.trim() === '' && container.parent && line.length <= 80 && !/[\r\n]/.test(line))
    return [{ start, end: closeOf(container), text: container.type === 'object' ? ` ${line} ` : line }];
  const lines = items.map((item) => style.lineEnd + outer + style.step + item).join(',');
  return [
    { start: start + inside.trimEnd().length, end: closeOf(container), text: lines + style.lineEnd + outer },
  ];
}

/** Removes the items at some indexes. An item with lines of its own takes its comments along. */
export function removal(source: string, container: Node, indexes: ReadonlySet<number>): Splice[] {
  const slots = slotsOf(source, container);
  const lastKept = slots.findLastIndex((_, index) => !indexes.has(index));
  const splices = slots.flatMap((slot, index): Splice[] => {
    if (!indexes.has(index)) return [];
    const { node, end, comma, tail } = slot;
    if (slot.startsLine && tail) {
      // A comment above a word or a property is often the heading of several.
      const lineStart = spaceBefore(
        source,
        node.type === 'object' || node.type === 'array' ? slot.lead : node.offset,
      );
      const start = lineStart - (source.startsWith('\r\n', lineStart - 2) ? 2 : 1);
      return [{ start, end: tail.end }, ...commaOf(slot)];
    }
    if (index > lastKept || tail) return [{ start: spaceBefore(source, node.offset), end }, ...commaOf(slot)];
    const space = comma === end && source.charAt(end + 1) === ' ' ? 2 : 0;
    return [{ start: node.offset, end: end + space }, ...commaOf(slot)];
  });
  const leavesComma = lastKept < slots.length - 1 && slots.at(-1)?.comma === undefined;
  return leavesComma ? [...splices, ...commaOf(slots[lastKept])] : splices;
}

/** Makes two items change places, each with its comments. */
export function exchange(source: string, one: Slot, other: Slot): Splice[] {
  const half = (to: Slot, from: Slot): Splice[] => [
    { start: to.lead, end: to.end, text: source.slice(from.lead, from.end) },
    ...(to.tail && from.tail ? [{ ...to.tail, text: source.slice(from.tail.start, from.tail.end) }] : []),
  ];
  return [...half(one, other), ...half(other, one)];
}
