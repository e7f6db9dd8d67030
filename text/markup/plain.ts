import { copyOf, piecesWith } from '../mapped-text';
import { matchesIn } from '../matches';
import { Rendering } from './rendering';

const QUOTED_LINE = /^ {0,3}>.*/gm;

export function renderPlain(source: string): Rendering {
  const rendering = new Rendering();
  const quotedLines = matchesIn(source, QUOTED_LINE).map(({ 0: line, index }) =>
    copyOf(source, index, index + line.length),
  );
  rendering.quotes = quotedLines;
  rendering.pieces = piecesWith(source, quotedLines);
  return rendering;
}
