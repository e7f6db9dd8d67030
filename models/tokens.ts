import type { Span } from '../text/span';
import { plainSpelling } from './spelling';
import { Term, type Terms } from './terms';

export interface Token extends Span {
  term: Term;
  /** The bucket of this term after the one before it. `featuresOf` sets this and `cues`. */
  pair: number;
  cues: number[] | undefined;
}

const SPACE = ' '.charCodeAt(0);
const CAPITAL_A = 'A'.charCodeAt(0);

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

/** A word or a stop that can begin nothing longer. Most tokens are one, and this finds them several times as fast. */
const PLAIN_TOKEN =
  /(?:[a-zA-Z]{2,40}|[a-zA-Z](?! [^a-zA-Z]| . ))(?=[,;:)?"\n]|\.\n|\.? (?![.(]|[dD][oO][tT]))|[.,](?=[ \n])/y;

/**
 * Words, addresses that are no links ("shop dot com"), and runs of one sign or emoji.
 * Mentions are passed over: a name says nothing of the text.
 */
export function tokensOf(text: string, terms: Terms, from = 0): Token[] {
  const tokens: Token[] = [];
  for (let at = from; at < text.length;) {
    const first = text.charCodeAt(at);
    if (first <= SPACE) {
      at++;
      continue;
    }
    let start = at;
    let term: Term | undefined;
    PLAIN_TOKEN.lastIndex = TOKEN.lastIndex = at;
    if (PLAIN_TOKEN.test(text)) {
      const written = text.slice(start, (at = PLAIN_TOKEN.lastIndex));
      term = first < CAPITAL_A ? terms.signs(written) : terms.word(written);
    } else {
      const match = TOKEN.exec(text);
      if (!match) break;
      start = match.index;
      at = TOKEN.lastIndex;
      term = termOf(match, terms);
    }
    if (term) tokens.push({ term, start, end: at, pair: 0, cues: undefined });
  }
  return tokens;
}

function termOf(match: RegExpExecArray, terms: Terms): Term | undefined {
  const { 0: written, 1: address, 2: spacedOut, 3: gap = '', 4: word, 5: sign } = match;
  if (word) return terms.word(word);
  if (spacedOut) return new Term('word', written, plainSpelling(spacedOut.replaceAll(gap, '')));
  if (address)
    return new Term('address', written, address.toLowerCase().replace(/ ?\(dot\) ?| dot | \. ?/, '.'));
  return sign ? terms.signs(written) : undefined;
}
