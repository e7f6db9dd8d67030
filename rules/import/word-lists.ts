import { parse } from 'csv-parse/sync';
import { isUsableEntry } from '../../text/words/word-list';
import { Diagnostics, quoted } from '../read/diagnostics';
import { MAX_ENTRY_LENGTH } from '../read/read-lists';
import type { Conversion } from './conversion';

/** Discourse has a setting by which its words are these. Only signs that no word would have are taken for one. */
const REGULAR_EXPRESSION = /\\[bdswBDSW]|\[[^[\]]+\][+*?{]|\([^()|]*\|[^()]*\)|\.[*+]/;

/** One entry a line. A line that starts with "# " is a comment; "#sale" is an entry. */
export function convertWordList(source: string, listName: string): Conversion {
  return convertLines(source, listName, (line) => (/^#(?:\s|$)/.test(line) ? undefined : line));
}

/** Discourse's watched words: the word, then perhaps a replacement and whether case matters. */
export function convertDiscourse(source: string, listName: string): Conversion {
  const delimiter = delimiterOf(source);
  return convertLines(source, listName, (line, notImported) => {
    if (/^sep=.?$/.test(line)) return undefined;
    const [word = '', replacement, caseSensitive] = cellsOf(line, delimiter);
    if (REGULAR_EXPRESSION.test(word))
      return notImported(
        `${quoted(word)} is left out: it looks like a regular expression. Add it under "patterns".`,
      );
    if (caseSensitive?.toLowerCase() === 'true') {
      return notImported(
        `${quoted(word)} is left out: it is case-sensitive, and a list's words are not. Add it under "patterns" with (?-i).`,
      );
    }
    if (replacement)
      notImported(
        `Beadle does not rewrite posts, so ${quoted(word)} is imported without its replacement ${quoted(replacement)}.`,
      );
    return word;
  });
}

/** A spreadsheet may have saved it with semicolons or tabs. The last column shows which. */
function delimiterOf(source: string): string {
  return /([;\t])(?:true|false)$/im.exec(source)?.[1] ?? ',';
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parse(line, { delimiter, relax_quotes: true, trim: true })[0] ?? [];
  } catch {
    // Discourse quotes nothing in a list without replacements.
    return [line];
  }
}

function convertLines(
  source: string,
  listName: string,
  entryOf: (line: string, notImported: (message: string) => undefined) => string | undefined,
): Conversion {
  const diagnostics = new Diagnostics(source);
  const words = new Set<string>();
  for (const { 0: line, index: offset } of source.matchAll(/[^\r\n]+/g)) {
    const notImported = (message: string) => diagnostics.warn({ offset }, 'NOT_IMPORTED', message);
    const entry = line.trim() && entryOf(line.trim(), notImported);
    if (!entry) continue;
    if (entry.length <= MAX_ENTRY_LENGTH && isUsableEntry(entry)) words.add(entry);
    else notImported(`${quoted(entry)} is left out: it is not a word or a phrase.`);
  }
  if (words.size === 0)
    diagnostics.error({ offset: 0 }, 'INVALID_SOURCE', 'There are no words to import. Put one on each line.');
  const document = words.size > 0 ? { $settings: { lists: { [listName]: { words: [...words] } } } } : null;
  return { document, diagnostics: diagnostics.inSourceOrder() };
}
