import type { Span } from '../text/span';
import { plainSpelling } from './spelling';

export interface Token extends Span {
  kind: 'word' | 'address' | 'sign';
  written: string;
  /** See `plainSpelling`. */
  plain: string;
}

const LETTER = String.raw`[\p{L}\p{N}\u24B6-\u24E9\u{1F130}-\u{1F189}]`;
const INVISIBLE = String.raw`\p{Default_Ignorable_Code_Point}`;
const IN_WORD = String.raw`${LETTER}|[\p{M}$]|${INVISIBLE}+(?=${LETTER})|(?:['’´\x60@!]|\*{1,4})(?=\p{L})`;
const ENDINGS = 'com|net|org|info|biz|co|io|ly|tv|gl|tk|ru|pl|br|uk|xyz';

const MENTION = String.raw`@(?!ss(?:h|es|\b))\w{2,30}`;
const ADDRESS = String.raw`[a-z\d][a-z\d.@-]{0,40}(?:\.| \. ?| ?\(dot\) ?| dot )(?:${ENDINGS})(?![a-z\d-])(?:/\S{0,80})?`;
const SPACED_OUT = String.raw`\p{L}([ .*_-])\p{L}(?:\3\p{L}){2,30}(?![\p{L}\p{N}'’])`;
const WORD = String.raw`(?:${LETTER}|[$@](?=\p{L}))(?:${IN_WORD}){0,39}`;
const SIGNS = String.raw`([^\s\p{M}\p{C}${INVISIBLE}])\5{0,200}`;

/** In order of precedence. Repeats are bounded, so that the search is linear. */
const TOKEN = new RegExp(`${MENTION}|(${ADDRESS})|(${SPACED_OUT})|(${WORD})|${SIGNS}`, 'giu');

/**
 * Words, addresses that are no links ("shop dot com"), and runs of one sign or emoji.
 * Mentions are passed over: a name says nothing of the text.
 */
export function tokensOf(text: string, from = 0): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = from;
  for (let match; (match = TOKEN.exec(text));) {
    const { 0: written, 1: address, 2: spacedOut, 3: gap = '', 4: word, 5: sign, index: start } = match;
    const add = (kind: Token['kind'], plain: string) =>
      tokens.push({ kind, written, plain, start, end: start + written.length });
    if (word) add('word', plainSpelling(word));
    else if (spacedOut) add('word', plainSpelling(spacedOut.replaceAll(gap, '')));
    else if (address) add('address', address.toLowerCase().replace(/ ?\(dot\) ?| dot | \. ?/, '.'));
    else if (sign) add('sign', written === sign ? sign : sign + sign);
  }
  return tokens;
}
