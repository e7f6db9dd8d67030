import { Tokenizer } from 'htmlparser2';
import { blankOut, type Span } from '../span';
import { AFTER_NON_WORD, bareLinks } from './bare-links';
import type { Link } from './markup';

const NOT_RUNNING_TEXT = new Set(['code', 'pre', 'script', 'style']);
const ABSOLUTE = /^(?:[a-z][a-z0-9]*:)?\/\//i;

/**
 * The anchors that lead off the page, and the addresses in running text.
 * It uses the tokenizer alone, because building a tree is quadratic on deep nesting.
 */
export function htmlLinks(source: string): Link[] {
  const anchors: Link[] = [];
  const hidden: Span[] = [];
  let shownUpTo = 0;
  let codeDepth = 0;
  let anchor: Link | undefined;
  let tag = { name: '', start: 0, href: '' };
  let inHref = false;

  const nameAt = (start: number, end: number) => source.slice(start, end).toLowerCase();
  const addText = (text: string, start: number, end: number) => {
    if (anchor) Object.assign(anchor, { label: anchor.label + text, end });
    else if (codeDepth === 0) {
      hidden.push({ start: shownUpTo, end: start });
      shownUpTo = end;
    }
  };
  const addToHref = (text: string) => {
    if (inHref) tag.href += text;
  };
  const open = (end: number) => {
    if (NOT_RUNNING_TEXT.has(tag.name)) codeDepth++;
    if (tag.name !== 'a') return;
    const url = tag.href.trim().replace(/^\/\//, 'http://');
    anchor = ABSOLUTE.test(url) ? { url, label: '', start: tag.start, end: end + 1 } : undefined;
    if (anchor) anchors.push(anchor);
  };
  const ignore = () => undefined;

  const tokenizer = new Tokenizer(
    { decodeEntities: true },
    {
      ontext: (start, end) => addText(source.slice(start, end), start, end),
      ontextentity: (code, end) => addText(String.fromCodePoint(code), source.lastIndexOf('&', end - 1), end),
      onopentagname: (start, end) => (tag = { name: nameAt(start, end), start: start - 1, href: '' }),
      onattribname: (start, end) => (inHref = !tag.href && nameAt(start, end) === 'href'),
      onattribdata: (start, end) => addToHref(source.slice(start, end)),
      onattribentity: (code) => addToHref(String.fromCodePoint(code)),
      onopentagend: open,
      onselfclosingtag: open,
      onclosetag(start, end) {
        const name = nameAt(start, end);
        if (NOT_RUNNING_TEXT.has(name) && codeDepth > 0) codeDepth--;
        if (name === 'a' && anchor) {
          anchor.end = Math.min(end + 1, source.length);
          anchor = undefined;
        }
      },
      onattribend: ignore,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(source);
  tokenizer.end();

  const runningText = blankOut(source, [...hidden, { start: shownUpTo, end: source.length }]);
  const bare = bareLinks(runningText, AFTER_NON_WORD).map((link) => ({
    ...link,
    url: link.url.replaceAll('&amp;', '&'),
    label: link.label.replaceAll('&amp;', '&'),
  }));
  return [...anchors, ...bare].sort((a, b) => a.start - b.start);
}
