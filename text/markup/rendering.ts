import type { Piece } from '../mapped-text';
import type { Span } from '../span';

export interface Anchor extends Span {
  url: string;
}

/** What the reader of a format makes of a source. Every span is the source's. */
export class Rendering {
  /** All that is shown, in order. No piece crosses the edge of one of the spans below. */
  pieces: Piece[] = [];
  quotes: Span[] = [];
  code: Span[] = [];
  /** Links made by markup, in order. They do not overlap. */
  anchors: Anchor[] = [];
  /** Mentions made by markup. */
  mentions: Span[] = [];
}

/** Stands for markup that keeps the words on its two sides apart. */
export function separator({ start, end }: Span): Piece {
  return { text: '\n', start, end };
}

/** The address of a link that leads off the page, or undefined for any other. */
export function outboundUrl(href: string): string | undefined {
  // Browsers take backslashes for slashes there.
  const url = href.trim().replace(/^(https?:)?[/\\]{2}/i, (_, scheme?: string) => `${scheme ?? 'http:'}//`);
  return /^[a-z][a-z0-9]*:\/\//i.test(url) ? url : undefined;
}
