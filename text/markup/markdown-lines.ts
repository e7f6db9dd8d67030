import { type MappedText, type Piece, PiecedText } from '../mapped-text';
import { matchesIn } from '../matches';
import type { Span } from '../span';

/** Finds a block's content in the source. The parser gives its lines, and strips their prefixes. */
export class SourceLines {
  private readonly starts = [0];
  private readonly source: string;

  constructor(source: string) {
    this.source = source.replaceAll('\0', '\uFFFD');
    for (const { 0: ending, index } of matchesIn(source, /\r\n?|\n/g))
      this.starts.push(index + ending.length);
  }

  startOf(line: number): number {
    return this.starts[line] ?? this.source.length;
  }

  spanOf([first, afterLast]: readonly [number, number]): Span {
    return { start: this.startOf(first), end: this.startOf(afterLast) };
  }

  /** Content each of whose lines is the end of a line of the source. */
  tails(content: string, firstLine: number): MappedText {
    const pieces: Piece[] = [];
    for (let from = 0, line = firstLine; from < content.length; line++) {
      const to = content.indexOf('\n', from) + 1 || content.length;
      pieces.push(...this.tail(content.slice(from, to), line));
      from = to;
    }
    return new PiecedText(pieces);
  }

  /** A heading's or a table cell's content, at its first place from a position on. */
  next(content: string, from: number): MappedText {
    let end = from;
    // In a table, a "|" has lost the backslash before it.
    const pieces = content.split(/(?=\|)/).map((text) => {
      const start = Math.max(end, this.source.indexOf(text, end));
      end = start + text.length;
      return { text, start, end };
    });
    return new PiecedText(pieces);
  }

  /** Tabs in the indentation may have become spaces, so a line is placed by its last visible character. */
  private tail(content: string, line: number): Piece[] {
    const indentation = /^[ \t]*/.exec(content)?.[0] ?? '';
    const ending = content.endsWith('\n') ? '\n' : '';
    const text = content.slice(indentation.length, content.length - ending.length);
    const whole = this.spanOf([line, line + 1]);
    const visibleEnd = whole.start + this.source.slice(whole.start, whole.end).trimEnd().length;
    const start = visibleEnd - text.trimEnd().length;
    const end = start + text.length;
    return [
      { text: indentation, start, end: start },
      { text, start, end },
      { text: ending, start: end, end: whole.end },
    ];
  }
}
