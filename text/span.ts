/** A stretch of a text, in UTF-16 code units. `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

/** The text with spaces in place of the spans, so that positions in it are the original's. */
export function blankOut(text: string, spans: readonly Span[]): string {
  if (spans.length === 0) return text;
  let result = '';
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (end > result.length) result = (result + text.slice(result.length, start)).padEnd(end);
  }
  return result + text.slice(result.length);
}

/** How many of the items, which are in order of `key`, have a key of at most `limit`. */
export function countUpTo<T>(items: readonly T[], limit: number, key: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (key(items[middle] as T) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Of spans that overlap, the one that starts first, and of those the longest. In order. */
export function withoutOverlap<T extends Span>(spans: readonly T[]): T[] {
  if (spans.length < 2) return spans.slice();
  let reached = 0;
  return spans.toSorted(outermostFirst).filter(({ start, end }) => {
    if (start < reached) return false;
    reached = end;
    return true;
  });
}

/** A test of whether a span lies wholly inside one of these. */
export function insideAny(spans: readonly Span[]): (span: Span) => boolean {
  const outermost: Span[] = [];
  for (const span of spans.toSorted(outermostFirst)) {
    if (span.end > (outermost.at(-1)?.end ?? -1)) outermost.push(span);
  }
  return ({ start, end }) =>
    end <= (outermost[countUpTo(outermost, start, (span) => span.start) - 1]?.end ?? -1);
}

function outermostFirst(a: Span, b: Span): number {
  return a.start - b.start || b.end - a.end;
}
