import { matchesIn } from '../matches';
import { UNSPACED_SCRIPTS } from '../words/searchable-text';
import { type Link, withScheme } from './markup';

const SCHEME = '(?:https?|ftp|news|irc[s6]?)://';
const KNOWN_HOST = String.raw`(?:www|ftp)\.`;

// Labels are bounded as DNS bounds them, which also keeps a failing search linear.
const labels = (stops = '') => String.raw`(?:[^/"\s<\[.${stops}]{1,255}\.){0,30}`;

/** MyBB links an address only after white space or a bracket. */
export const AFTER_SPACE = new RegExp(
  String.raw`(?<![^\s()\[])(?:${SCHEME}|${KNOWN_HOST})${labels()}[\p{L}\p{N}_]+(?::\d+)?` +
    String.raw`(?:/(?:[^"\s\[]|\[\])*)?[\p{L}\p{N}_/)]`,
  'giu',
);

const STOPS = String.raw`<>\]，。、！？；（）「」`;
const WORD_PART = String.raw`\p{L}\p{N}\p{M}_`;

/** In these scripts a sentence goes on straight after an address. */
const UNLESS_PROSE = String.raw`(?!(?<=[a-z\d])[${UNSPACED_SCRIPTS}\p{sc=Hangul}])`;

/** Not the tail of an email address, a host or a path. Stops early, so that it takes no words with it. */
export const AFTER_NON_WORD = new RegExp(
  String.raw`(?<![a-z0-9_])(?:${SCHEME}|(?<![a-z0-9][@./-])${KNOWN_HOST})${labels(STOPS)}` +
    String.raw`(?:xn--[a-z\d-]{1,59}|(?:${UNLESS_PROSE}[${WORD_PART}])+)(?::\d+)?` +
    String.raw`(?:[/?#](?:${UNLESS_PROSE}[^"\s\[${STOPS}]|\[\])*)?(?<=[${WORD_PART}/)])`,
  'giu',
);

/** Addresses that stand in running text. */
export function bareLinks(text: string, search: RegExp): Link[] {
  return matchesIn(text, search).map((match) => {
    const label = withoutEnclosingBrackets(match[0]);
    return { url: withScheme(label), label, start: match.index, end: match.index + label.length };
  });
}

/** "(see https://a.example/x.)" ends before the full stop; "…/Mercury_(planet)" keeps its bracket. */
function withoutEnclosingBrackets(address: string): string {
  if (!address.endsWith(')')) return address;
  let unopened = address.split(')').length - address.split('(').length;
  let end = address.length;
  for (; unopened > 0 && address[end - 1] === ')'; unopened--) {
    end--;
    while ('.,?!'.includes(address.charAt(end - 1))) end--;
  }
  return address.slice(0, end);
}
