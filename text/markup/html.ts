import { type MappedText, piecesByLine, unmapped } from '../mapped-text';
import { type HtmlTag, tokenizeHtml } from './html-tokens';
import { type Anchor, outboundUrl, Rendering, separator } from './rendering';

const names = (list: string) => new Set(list.split(/\s+/));

const SEPARATING =
  names(`address article aside audio blockquote br button caption center dd details dialog div
  dl dt embed fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr iframe img input legend li
  main menu nav ol option p pre q section select summary table td textarea th title tr ul video`);
const NEVER_CLOSED = names('area base br col embed hr img input link meta source track wbr');
/** Browsers ignore any other closing tag that closes nothing. */
const SEPARATING_WHEN_STRAY = names('br p');
const NOT_SHOWN = names('script style');
const CODE = names('code pre script style');

interface OpenElement extends HtmlTag {
  isQuote: boolean;
  firstPiece: number;
}

export function renderHtml(source: string): Rendering {
  const rendering = new Rendering();
  const reader = new HtmlReader(rendering);
  reader.read(unmapped(source));
  reader.finish(source.length);
  return rendering;
}

/** Adds HTML to a rendering. It can come in fragments, as it does in Markdown. */
export class HtmlReader {
  private readonly stack: OpenElement[] = [];
  private readonly openCounts = new Map<string, number>();
  private anchor?: Anchor;

  constructor(private readonly rendering: Rendering) {}

  get depth(): number {
    return this.stack.length;
  }

  read(html: MappedText): void {
    const inSource = (tag: HtmlTag): HtmlTag => {
      const { start, end } = html.sourceSpan(tag);
      return { name: tag.name, start, end };
    };
    tokenizeHtml(html.text, {
      text: (piece) => {
        for (const part of piecesByLine(html, piece)) this.rendering.pieces.push(part);
      },
      open: (tag, attributes) => this.open(inSource(tag), attributes),
      close: (tag) => this.close(inSource(tag)),
    });
  }

  /** Links do not nest: each one ends the one before it. */
  openLink(href: string, start: number): void {
    this.closeLink(start);
    const url = outboundUrl(href);
    this.anchor = url ? { url, start, end: start } : undefined;
  }

  closeLink(end: number): void {
    if (this.anchor) this.rendering.anchors.push({ url: this.anchor.url, start: this.anchor.start, end });
    this.anchor = undefined;
  }

  /** Ends elements that were left open. These hide nothing: a forum may well have dropped their tags. */
  abandonTo(depth: number, end: number): void {
    while (this.stack.length > depth) this.pop(end);
  }

  finish(end: number): void {
    this.closeLink(end);
    this.abandonTo(0, end);
  }

  private open(tag: HtmlTag, attributes: ReadonlyMap<string, string>): void {
    const { name } = tag;
    if (name === 'a') return this.openLink(attributes.get('href') ?? '', tag.start);
    if (SEPARATING.has(name)) this.rendering.pieces.push(separator(tag));
    if (NEVER_CLOSED.has(name)) return;
    const isQuote =
      name === 'blockquote' ||
      name === 'q' ||
      (name === 'aside' && names(attributes.get('class') ?? '').has('quote'));
    this.stack.push({
      name,
      start: tag.start,
      end: tag.end,
      isQuote,
      firstPiece: this.rendering.pieces.length,
    });
    this.openCounts.set(name, (this.openCounts.get(name) ?? 0) + 1);
  }

  private close(tag: HtmlTag): void {
    const { name, end } = tag;
    if (name === 'a') return this.closeLink(end);
    const { pieces, quotes } = this.rendering;
    let element: OpenElement | undefined;
    while (this.openCounts.get(name) && element?.name !== name) element = this.pop(end);

    if (element?.isQuote) quotes.push({ start: element.start, end });
    if (element && NOT_SHOWN.has(name)) pieces.length = Math.min(pieces.length, element.firstPiece);
    if ((element ? SEPARATING : SEPARATING_WHEN_STRAY).has(name)) pieces.push(separator(tag));
  }

  private pop(end: number): OpenElement | undefined {
    const element = this.stack.pop();
    if (!element) return undefined;
    this.openCounts.set(element.name, (this.openCounts.get(element.name) ?? 1) - 1);
    if (CODE.has(element.name)) this.rendering.code.push({ start: element.start, end });
    return element;
  }
}
