import { copyOf, piecesWith } from '../mapped-text';
import { Rendering } from './rendering';

const QUOTED_LINE = /^ {0,3}>.*/gm;

export function renderPlain(source: string): Rendering {
  const rendering = new Rendering();
  const quotedLines = Array.from(source.matchAll(QUOTED_LINE), ({ 0: line, index }) =>
    copyOf(source, index, index + line.length),
  );
  rendering.quotes = quotedLines;
  rendering.pieces = piecesWith(source, quotedLines);
  return rendering;
}
