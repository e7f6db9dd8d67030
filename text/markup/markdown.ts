import MarkdownIt from 'markdown-it';
import { htmlLinks } from './html';
import type { Link } from './markup';

const renderer = new MarkdownIt({ html: true });
renderer.normalizeLink = renderer.normalizeLinkText = (address: string) => address;

/** Each failed search reads the whole text, so their number is bounded. */
const MAX_FAILED_SEARCHES = 20;

/** The renderer keeps no positions, so each link is looked for in the source, by its label if need be. */
export function markdownLinks(source: string): Link[] {
  let cursor = 0;
  let failures = 0;
  return htmlLinks(renderer.render(source)).map((link) => {
    for (const written of [link.url, link.label]) {
      const start = failures < MAX_FAILED_SEARCHES ? source.indexOf(written, cursor) : -1;
      if (start !== -1) return { ...link, start, end: (cursor = start + written.length) };
      failures++;
    }
    return { ...link, start: cursor, end: cursor };
  });
}
