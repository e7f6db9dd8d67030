import { matchesIn } from '../matches';
import type { Span } from '../span';

const NAME_PART = String.raw`[\p{L}\p{N}_][\p{L}\p{N}\p{M}_]*`;

// After a letter it is an email address, and after "example.org/" a page of another site.
const MENTION = new RegExp(
  String.raw`@(?<![\p{L}\p{N}\p{M}_@]@|\.[a-z]{2,24}/@)` +
    String.raw`(?:["“][^"“”\n]{1,100}["”]|${NAME_PART}(?:[.-]${NAME_PART})*)`,
  'gu',
);

/** Each @name and @"Two Words" in running text. */
export function bareMentions(text: string): Span[] {
  return matchesIn(text, MENTION).map(({ 0: mention, index }) => ({
    start: index,
    end: index + mention.length,
  }));
}
