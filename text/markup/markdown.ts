import type MarkdownIt from 'markdown-it';
import { type MappedText, type Piece, pieceAt, piecesByLine } from '../mapped-text';
import type { Span } from '../span';
import { HtmlReader } from './html';
import { SourceLines } from './markdown-lines';
import { parseMarkdown } from './markdown-parser';
import { Rendering, separator } from './rendering';

type Token = MarkdownIt.Token;

export function renderMarkdown(source: string): Rendering {
  return new MarkdownReader(source).read();
}

class MarkdownReader {
  private readonly rendering = new Rendering();
  private readonly html = new HtmlReader(this.rendering);
  private readonly openTags = { quote: [] as Piece[], mention: [] as Piece[] };
  private readonly lines: SourceLines;
  /** How far into the source the blocks have been read. */
  private reached = 0;

  constructor(private readonly source: string) {
    this.lines = new SourceLines(source);
  }

  read(): Rendering {
    parseMarkdown(this.source).forEach((token, index, tokens) => this.readBlock(token, tokens[index - 1]));
    this.html.finish(this.source.length);
    return this.rendering;
  }

  private readBlock(token: Token, previous: Token | undefined): void {
    const { type, map } = token;
    if (map && type === 'blockquote_open') this.rendering.quotes.push(this.lines.spanOf(map));
    if (map && type === 'tr_open') this.reached = this.lines.startOf(map[0]);
    if (!token.content) return;

    const content = this.contentOf(token, previous);
    const whole = { start: 0, end: content.text.length };
    const end = (this.reached = content.sourceSpan(whole).end);
    if (type === 'html_block') this.html.read(content);
    else if (type === 'inline') {
      const { depth } = this.html;
      let start = 0;
      for (const child of token.children ?? []) start = this.readInline(child, content, start);
      this.html.abandonTo(depth, end);
    } else {
      this.rendering.code.push(content.sourceSpan(whole));
      this.show(content, { text: content.text, ...whole });
    }
    this.rendering.pieces.push(separator({ start: end, end }));
  }

  private contentOf({ type, map, content }: Token, previous: Token | undefined): MappedText {
    const isTableCell = !map;
    if (isTableCell) return this.lines.next(content, this.reached);
    if (previous?.type === 'heading_open' && previous.markup.startsWith('#')) {
      const hashes = this.source.indexOf('#', this.lines.startOf(map[0]));
      return this.lines.next(content, hashes + previous.markup.length);
    }
    return this.lines.tails(content, type === 'fence' ? map[0] + 1 : map[0]);
  }

  /** Takes a token that starts at this offset of its block, and returns where it ends. */
  private readInline(token: Token, block: MappedText, start: number): number {
    const end = start + lengthInSource(token, start);
    const inSource = block.sourceSpan({ start, end });
    switch (token.type) {
      case 'text':
      case 'text_special':
        this.rendering.pieces.push(pieceAt(token.content, inSource));
        break;
      case 'softbreak':
      case 'hardbreak':
      case 'image':
        this.rendering.pieces.push(separator(inSource));
        break;
      case 'code_inline': {
        const margin = (end - start - token.content.length) / 2;
        const body = { start: start + margin, end: end - margin };
        this.rendering.code.push(inSource);
        this.show(block, { text: block.text.slice(body.start, body.end), ...body });
        break;
      }
      case 'link_open':
        this.html.openLink(String(token.attrGet('href')), inSource.start);
        break;
      case 'link_close':
        this.html.closeLink(inSource.end);
        break;
      case 'html_inline':
        this.html.read({ text: token.content, sourceSpan: (span) => block.sourceSpan(shifted(span, start)) });
        break;
      case 'forum_tag_open':
      case 'forum_tag_close':
        this.readForumTag(token, inSource);
    }
    return end;
  }

  /** A tag is text until it turns out to have a partner. */
  private readForumTag({ type, tag, content }: Token, inSource: Span): void {
    const piece = pieceAt(content, inSource);
    this.rendering.pieces.push(piece);
    const isQuote = tag === 'quote';
    const openTags = isQuote ? this.openTags.quote : this.openTags.mention;
    if (type === 'forum_tag_open') return void openTags.push(piece);
    const opening = openTags.pop();
    if (!opening) return;
    opening.text = piece.text = isQuote ? '\n' : '';
    this.rendering[isQuote ? 'quotes' : 'mentions'].push({ start: opening.start, end: piece.end });
  }

  private show(block: MappedText, piece: Piece): void {
    for (const line of piecesByLine(block, piece)) this.rendering.pieces.push(line);
  }
}

function lengthInSource({ type, content, markup, map }: Token, start: number): number {
  if (type === 'text') return content.length;
  if (type === 'link_open') return 1;
  if (/^(?:em|strong|s)_/.test(type)) return markup.length;
  return map ? map[1] - start : 0;
}

function shifted({ start, end }: Span, by: number): Span {
  return { start: start + by, end: end + by };
}
