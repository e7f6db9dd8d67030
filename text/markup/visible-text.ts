import { edited, type Piece, PiecedText, trimmed } from '../mapped-text';
import { blankOut, insideAny, type Span, withoutOverlap } from '../span';
import { AFTER_NON_WORD, bareLinks } from './bare-links';
import { renderHtml } from './html';
import { renderBbcode } from './lenient-bbcode';
import { renderMarkdown } from './markdown';
import type { Link, TextFormat } from './markup';
import { bareMentions } from './mentions';
import { renderPlain } from './plain';
import { type Rendering, separator } from './rendering';

/** A text as its reader sees it. `links` and `mentions` are in order, with positions in the source. */
export interface VisibleText {
  /** Without markup, link addresses, or white space at its ends. */
  text: string;
  links: Link[];
  mentions: Span[];
  /** Where a span of `text` was written in the source. */
  sourceSpan(span: Span): Span;
}

const RENDERERS: Record<TextFormat, (source: string) => Rendering> = {
  BBCODE: renderBbcode,
  HTML: renderHtml,
  MARKDOWN: renderMarkdown,
  PLAIN: renderPlain,
};

/** With `quotes: false`, what the author quotes is left out, with the links and mentions in it. */
export function readVisibleText(
  source: string,
  format: TextFormat,
  { quotes = true }: { quotes?: boolean } = {},
): VisibleText {
  const rendering = render(source, format);
  return visibleTextOf(quotes ? rendering : withoutQuotes(rendering));
}

/** The first and dearer half of reading, which serves both with quotations and without. */
export function render(source: string, format: TextFormat): Rendering {
  return RENDERERS[format](source);
}

export function visibleTextOf({ pieces, code, anchors, mentions }: Rendering): VisibleText {
  const page = new PiecedText(pieces);
  const onPage = (spans: readonly Span[]) => spans.map((span) => page.textSpan(span));

  const prose = blankOut(page.text, onPage(code));
  const bare = addressesIn(prose, page);
  const labelled = anchors.map((anchor): Link => {
    const { start, end } = page.textSpan(anchor);
    return {
      url: anchor.url,
      start: anchor.start,
      end: anchor.end,
      label: page.text.slice(start, end).trim(),
    };
  });
  const addresses = withoutOverlap([...bare, ...onPage(labelled.filter(showsItsAddress))]);

  const links = withoutOverlap([...labelled, ...bare.map((link) => ({ ...link, ...page.sourceSpan(link) }))]);
  const named = prose.includes('@') ? bareMentions(blankOut(prose, [...addresses, ...onPage(mentions)])) : [];
  const shown = trimmed(
    edited(
      page,
      addresses.map(({ start, end }) => ({ text: ' ', start, end })),
    ),
  );
  return {
    text: shown.text,
    sourceSpan: (span) => shown.sourceSpan(span),
    links,
    mentions: withoutOverlap([
      ...mentions.map(({ start, end }) => ({ start, end })),
      ...named.map((span) => page.sourceSpan(span)),
    ]),
  };
}

export function withoutQuotes(rendering: Rendering): Rendering {
  const isQuoted = insideAny(rendering.quotes);
  const pieces: Piece[] = [];
  let inQuote = false;
  for (const piece of rendering.pieces) {
    const wasInQuote = inQuote;
    inQuote = isQuoted(piece);
    if (!inQuote) pieces.push(piece);
    else if (!wasInQuote) pieces.push(separator(piece));
  }
  return {
    ...rendering,
    pieces,
    anchors: rendering.anchors.filter((anchor) => !isQuoted(anchor)),
    mentions: rendering.mentions.filter((mention) => !isQuoted(mention)),
  };
}

const hasAddress = (text: string) => /:\/\/|www\.|ftp\./i.test(text);

/** Markup ends an address, though it does not end a word. */
function addressesIn(prose: string, page: PiecedText): Link[] {
  if (!hasAddress(prose)) return [];
  return page.unbrokenRuns().flatMap(({ start, end }) => {
    const run = prose.slice(start, end);
    if (!hasAddress(run)) return [];
    return bareLinks(run, AFTER_NON_WORD).map((link) => ({
      ...link,
      start: start + link.start,
      end: start + link.end,
    }));
  });
}

/** Forums shorten such a label: "a.example/pa…" for "https://www.a.example/page". */
function showsItsAddress({ url, label }: Link): boolean {
  const bare = (address: string) => address.toLowerCase().replace(/^(?:[a-z0-9]+:\/\/)?(?:www\.)?/, '');
  const shown = bare(label).replace(/(?:…|\.{3}|\/)$/, '');
  return shown.includes('.') && !/\s/.test(shown) && bare(url).startsWith(shown);
}
