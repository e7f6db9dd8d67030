import type { Span } from '../span';

export type TextFormat = 'BBCODE' | 'MARKDOWN' | 'HTML' | 'PLAIN';

export interface Link extends Span {
  url: string;
  /** What the reader sees in place of the address. */
  label: string;
}

/** What a text's markup amounts to once a forum has rendered it. */
export interface Markup {
  links: Link[];
  colors: Span[];
  sizes: Span[];
}

export function withScheme(address: string): string {
  return /^[a-z0-9]+:\/\//i.test(address) ? address : `http://${address}`;
}

/** The host a browser would visit, in lower case and Punycode, or null if the address has none. */
export function hostOf(address: string): string | null {
  return URL.parse(withScheme(address))?.hostname.toLowerCase().replace(/\.$/, '') || null;
}
