import { readBbcode } from './bbcode';
import type { Markup, TextFormat } from './markup';
import { readVisibleText } from './visible-text';

/** A caller that keeps the visible text passes it, so that it is not read again. */
export function readMarkup(
  source: string,
  format: TextFormat,
  visible = () => readVisibleText(source, format),
): Markup {
  if (format === 'BBCODE') return readBbcode(source);
  return { links: visible().links, colors: [], sizes: [] };
}
