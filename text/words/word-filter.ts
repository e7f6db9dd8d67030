import type { Span } from '../span';
import { Pattern } from './pattern';
import { BOUNDARY, foldCase, SearchableText } from './searchable-text';

export type Finder = (text: SearchableText) => Span[];

const NON_SPACE = String.raw`[^\s\v\p{Z}${BOUNDARY}]`;

/** One of MyBB's word filters. Throws `PatternError` for a regular expression that cannot be used. */
export function wordFilter({ pattern, regex }: { pattern: string; regex: boolean }): Finder {
  if (regex) {
    const compiled = new Pattern(pattern, { ignoreCase: true });
    return (text) => compiled.findAll(text.original);
  }
  const folded = foldCase(pattern);
  if (/[*+]/.test(folded)) return wildcardFinder(folded);
  return (text) => text.findAll(folded, ({ start, end }) => text.isBoundary(start) && text.isBoundary(end));
}

/** A literal word or phrase that is not part of a longer word. It may begin or end with a symbol. */
export function wholeWord(word: string): Finder {
  const own = new SearchableText(word);
  const startsWithLetter = own.isBoundary(0);
  const endsWithLetter = own.isBoundary(word.length);
  return (text) =>
    text.findAll(
      own.folded,
      ({ start, end }) =>
        (!startsWithLetter || text.isBoundary(start)) && (!endsWithLetter || text.isBoundary(end)),
    );
}

function wildcardFinder(folded: string): Finder {
  const pieces = folded.match(/[*+]+|./gsu) ?? [];
  const source = pieces.map(pieceSource).join('');
  const compiled = new Pattern(BOUNDARY + source + BOUNDARY, { ignoreCase: false });
  const literals = folded.split(/[*+]+/);
  return (text) =>
    literals.every((literal) => text.folded.includes(literal))
      ? compiled.findAll(text.marked, BOUNDARY.length).map((span) => text.unmark(span))
      : [];
}

function pieceSource(piece: string): string {
  if (piece.includes('*')) return `(?:${BOUNDARY}?${NON_SPACE})*`;
  if (piece.includes('+')) return `${BOUNDARY}?${NON_SPACE}`.repeat(piece.length);
  return `${BOUNDARY}?${Pattern.literal(piece)}`;
}
