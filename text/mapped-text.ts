import { matchesIn } from './matches';
import { countUpTo, type Span } from './span';

/** A text made from another, which can tell where each part of it came from. */
export interface MappedText {
  text: string;
  sourceSpan(span: Span): Span;
}

/** Text that stands for a span of the source: unit for unit if they are as long, or else as a whole. */
export interface Piece extends Span {
  text: string;
}

/** Pieces, in the order of their source, joined into one text. */
export class PiecedText implements MappedText {
  readonly text: string = '';
  private readonly placed: { piece: Piece; offset: number }[] = [];

  constructor(pieces: readonly Piece[]) {
    for (const piece of pieces) {
      if (!piece.text) continue;
      this.placed.push({ piece, offset: this.text.length });
      this.text += piece.text;
    }
  }

  sourceSpan({ start, end }: Span): Span {
    const first = this.sourceOfUnit(start);
    return { start: first.start, end: end > start ? this.sourceOfUnit(end - 1).end : first.start };
  }

  /** The text of the pieces that start in a span of the source. */
  textSpan({ start, end }: Span): Span {
    const offsetAt = (position: number) =>
      this.placed[countUpTo(this.placed, position - 1, ({ piece }) => piece.start)]?.offset ??
      this.text.length;
    return { start: offsetAt(start), end: offsetAt(end) };
  }

  /** The stretches of the text in which nothing of the source was left out. */
  unbrokenRuns(): Span[] {
    const starts = this.placed
      .filter(({ piece }, index) => piece.start > (this.placed[index - 1]?.piece.end ?? -1))
      .map(({ offset }) => offset);
    return starts.map((start, index) => ({ start, end: starts[index + 1] ?? this.text.length }));
  }

  private sourceOfUnit(position: number): Span {
    const found = this.placed[countUpTo(this.placed, position, ({ offset }) => offset) - 1];
    if (!found) return { start: 0, end: 0 };
    const { piece, offset } = found;
    if (position >= this.text.length) return { start: piece.end, end: piece.end };
    if (piece.text.length !== piece.end - piece.start) return piece;
    const start = piece.start + position - offset;
    return { start, end: start + 1 };
  }
}

export function unmapped(text: string): MappedText {
  return { text, sourceSpan: (span) => span };
}

export function copyOf(source: string, start: number, end: number): Piece {
  return { text: source.slice(start, end), start, end };
}

/** The whole source as pieces, with edits in place of their spans. These are in order and do not overlap. */
export function piecesWith(source: string, edits: readonly Piece[]): Piece[] {
  const pieces: Piece[] = [];
  let copied = 0;
  for (const edit of edits) {
    pieces.push(copyOf(source, copied, edit.start), edit);
    copied = edit.end;
  }
  pieces.push(copyOf(source, copied, source.length));
  return pieces;
}

/** The text with edits made. Its spans still lead to the first source. */
export function edited(original: MappedText, edits: readonly Piece[]): MappedText {
  if (edits.length === 0) return original;
  const result = new PiecedText(piecesWith(original.text, edits));
  return { text: result.text, sourceSpan: (span) => original.sourceSpan(result.sourceSpan(span)) };
}

export function replaced(
  original: MappedText,
  search: RegExp,
  replace: (found: string) => string,
): MappedText {
  const edits: Piece[] = [];
  for (const { 0: found, index } of matchesIn(original.text, search)) {
    const text = replace(found);
    if (text !== found) edits.push({ text, start: index, end: index + found.length });
  }
  return edited(original, edits);
}

export function trimmed(original: MappedText): MappedText {
  const text = original.text.trim();
  const start = text ? original.text.length - original.text.trimStart().length : 0;
  return partOf(original, { start, end: start + text.length });
}

export function partOf(original: MappedText, { start: shift, end: limit }: Span): MappedText {
  return {
    text: original.text.slice(shift, limit),
    sourceSpan: ({ start, end }) => original.sourceSpan({ start: start + shift, end: end + shift }),
  };
}

const LINE_PART = /[ \t]+|\n|[^\n]+/g;

/** A piece of a text as pieces of that text's source, where each line may stand behind a prefix. */
export function piecesByLine(within: MappedText, { text, start, end }: Piece): Piece[] {
  if (text.length !== end - start) return [pieceAt(text, within.sourceSpan({ start, end }))];
  return matchesIn(text, LINE_PART).map(({ 0: part, index }) =>
    pieceAt(part, within.sourceSpan({ start: start + index, end: start + index + part.length })),
  );
}

/** Pieces are made by the thousand, and spreading a span into one is slow. */
export function pieceAt(text: string, { start, end }: Span): Piece {
  return { text, start, end };
}
