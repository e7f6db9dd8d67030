import { type Piece, piecesWith } from '../mapped-text';
import { blankOut, insideAny, type Span, withoutOverlap } from '../span';
import { type CodeBlock, codeBlocks } from './bbcode-code';
import { TAG_WITH_NAMES, Tags } from './bbcode-tags';
import { withScheme } from './markup';
import { type Anchor, outboundUrl, Rendering, separator } from './rendering';

const names = (list: string) => list.split(' ');

const INLINE = names(
  'b i u s strike del ins em strong sub sup color colour size font highlight email url iurl',
);
const LINKS = names('url iurl');
const BLOCKS = names(
  'align left center right justify indent spoiler table tr td th ul ol li h1 h2 h3 h4 h5 h6',
);
const SINGLES = names('hr br list * attachment');
const EMBEDS = names('img video media');
const MENTIONS = names('mention user');
const SEPARATING = new Set(['quote', ...BLOCKS, ...SINGLES]);

const CODE_OPENING = /\[(code|php|icode)(?:[= ][^[\]\r\n]*)?\]/gi;
const ANY = /(?:)/;
const ONE_ADDRESS = /^(?=.*\.)(?:[^\s"[]|\[\])+$/;
const NOT_OUTBOUND = /^(?:$|[/#?]|(?:javascript|mailto|data|tel):|[\w-]+\.(?:php|html?|aspx?)(?:$|[/#?]))/i;

/** Reads the BBCode that forums commonly share. A tag that is unknown or lacks its partner stays text. */
export function renderBbcode(source: string): Rendering {
  const code = codeBlocks(source, CODE_OPENING);
  const text = blankOut(source, code);
  const tags = new Tags(text, TAG_WITH_NAMES);
  const inside = ({ start, end }: Span) => source.slice(start, end).trim();
  const isAddress = (body: Span) => ONE_ADDRESS.test(inside(body));

  const embeds = EMBEDS.flatMap((name) => tags.takeAdjacent(name, ANY, isAddress));
  const anchors = LINKS.flatMap((name) => [
    ...tags.takeAdjacent(name, /^(?!=)/, isAddress).flatMap((link) => anchorTo(inside(link.body), link)),
    ...tags.takeFlat(name, /^=/).flatMap((link) => anchorTo(addressIn(link.argument), link)),
  ]);

  const rendering = new Rendering();
  rendering.code = code;
  rendering.anchors = withoutOverlap(anchors);
  rendering.quotes = tags.takeNested('quote', ANY);
  rendering.mentions = MENTIONS.flatMap((name) => tags.takeFlat(name, ANY));
  for (const name of [...INLINE, ...BLOCKS]) tags.takeNested(name, ANY);
  for (const name of SINGLES) tags.takeSingles(name);

  const inEmbed = insideAny(embeds);
  const markup = [...tags.taken]
    .filter((tag) => !inEmbed(tag))
    .map((tag) => (SEPARATING.has(tag.name) ? separator(tag) : nothing(tag)));
  const edits = [...markup, ...embeds.map(separator), ...code.flatMap(codeTags)];
  rendering.pieces = piecesWith(source, withoutOverlap(edits));
  return rendering;
}

/** The argument may be in quotes, and other attributes may follow it. */
function addressIn(argument: string): string {
  const quoted = /^\s*(?:"([^"]*)"|'([^']*)')/.exec(argument);
  return (quoted?.[1] ?? quoted?.[2] ?? argument).trim();
}

function anchorTo(address: string, { start, end }: Span): Anchor[] {
  const url = outboundUrl(address) ?? (NOT_OUTBOUND.test(address) ? undefined : withScheme(address));
  return url ? [{ url, start, end }] : [];
}

function codeTags({ name, start, end, body }: CodeBlock): Piece[] {
  const tags = [
    { start, end: body.start },
    { start: body.end, end },
  ];
  return tags.map(name === 'icode' ? nothing : separator);
}

function nothing({ start, end }: Span): Piece {
  return { text: '', start, end };
}
