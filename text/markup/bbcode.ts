import { blankOut, type Span } from '../span';
import { AFTER_SPACE, bareLinks } from './bare-links';
import { codeBlocks } from './bbcode-code';
import { Tags } from './bbcode-tags';
import { type Link, type Markup, withScheme } from './markup';

const NONE = /^$/;
const ANY = /(?:)/;
const CODE_OPENING = /\[(code|php)\]/gi;
const COLOR = /^=(?:[a-z]*|#?[\da-f]{3}|#?[\da-f]{6})$/i;
const NAMED_SIZE = /^=(?:(?:xx?-)?(?:small|large)|medium)$/i;
const NUMERIC_SIZE = /^=[\d+-]+$/;
const IMAGE_OPTIONS = /^(?:=[1-9]\d*x[1-9]\d*)?(?: align=(?:left|right))?$/i;
const IMAGE_ADDRESS = /^(?:\r?\n)?https?:\/\/[^"']+$/i;
const LINK_ADDRESS = /^(?!javascript:)[^\r\n"]+$/i;
const LINK_ARGUMENT = /^=(?!javascript:)[^"]+$/i;

/** Reads BBCode as MyBB 1.8 renders it: a tag that MyBB would leave as text has no effect. */
export function readBbcode(source: string): Markup {
  const text = blankOut(source, codeBlocks(source, CODE_OPENING));
  const tags = new Tags(text);
  const inside = ({ start, end }: Span) => text.slice(start, end);

  const embeds = [
    ...tags.takeAdjacent('img', IMAGE_OPTIONS, (body) => IMAGE_ADDRESS.test(inside(body))),
    ...tags.takeAdjacent('video', /^=/, (body) => !inside(body).includes('\n')),
    ...tags.takeAdjacent('email', /^(?:=.+@.+)?$/, () => true),
  ];
  const tagged: Link[] = [
    ...tags
      .takeAdjacent('url', NONE, (body) => LINK_ADDRESS.test(inside(body)))
      .map(({ start, end, body }) => ({
        start,
        end,
        url: withScheme(inside(body)),
        label: withScheme(inside(body)),
      })),
    ...tags
      .takeFlat('url', LINK_ARGUMENT)
      .filter(({ body }) => body.end > body.start)
      .map(({ start, end, argument, body }) => ({
        start,
        end,
        url: withScheme(argument),
        label: inside(body),
      })),
  ];
  const sizes = [...tags.takeFlat('size', NUMERIC_SIZE), ...tags.takeNested('size', NAMED_SIZE)];
  const colors = tags.takeNested('color', COLOR);
  takeLayout(tags);

  const runningText = blankOut(text, [...tags.taken, ...embeds, ...tagged]);
  const links = [...tagged, ...bareLinks(runningText, AFTER_SPACE)].sort((a, b) => a.start - b.start);
  return { links, colors, sizes };
}

/** These matter only because an address straight after a rendered tag becomes a link. */
function takeLayout(tags: Tags): void {
  for (const name of ['b', 'i', 'u', 's']) tags.takeFlat(name, NONE);
  for (const name of ['quote', 'align', 'font']) tags.takeNested(name, ANY);
  for (const name of ['hr', 'list', '*']) tags.takeSingles(name);
}
