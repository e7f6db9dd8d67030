import { AFTER_NON_WORD, bareLinks } from './bare-links';
import { readBbcode } from './bbcode';
import { htmlLinks } from './html';
import { markdownLinks } from './markdown';
import type { Link, Markup, TextFormat } from './markup';

const LINK_READERS: Record<Exclude<TextFormat, 'BBCODE'>, (source: string) => Link[]> = {
  HTML: htmlLinks,
  MARKDOWN: markdownLinks,
  PLAIN: (source) => bareLinks(source, AFTER_NON_WORD),
};

export function readMarkup(source: string, format: TextFormat): Markup {
  if (format === 'BBCODE') return readBbcode(source);
  return { links: LINK_READERS[format](source), colors: [], sizes: [] };
}
