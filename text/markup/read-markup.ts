import { readBbcode } from './bbcode';
import type { Markup, TextFormat } from './markup';
import { readVisibleText } from './visible-text';

export function readMarkup(source: string, format: TextFormat): Markup {
  if (format === 'BBCODE') return readBbcode(source);
  return { links: readVisibleText(source, format).links, colors: [], sizes: [] };
}
