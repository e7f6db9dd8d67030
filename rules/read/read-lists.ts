import { PatternError } from '../../text/words/pattern';
import { checkListPattern, isUsableEntry, WordList } from '../../text/words/word-list';
import { type Diagnostics, quoted } from './diagnostics';
import { itemsOf, nameOf, type Node, propertiesOf, scalarOf } from './json';
import { RULESET_LIMITS } from './limits';

export const LIST_NAME = /^[\p{L}\p{N}_-]{1,64}$/u;

export const MAX_ENTRY_LENGTH = RULESET_LIMITS.entryLength;
const FORM = '{ "words": ["casino", "bet*"], "patterns": [], "allow": ["better"], "evasion": false }';

export function readLists(node: Node | undefined, diagnostics: Diagnostics): Map<string, WordList> {
  const lists = new Map<string, WordList>();
  if (node && node.type !== 'object')
    diagnostics.error(node, 'INVALID_SETTING', `"lists" is an object. Write { "gambling": ${FORM} }.`);
  for (const [name, list] of node?.type === 'object' ? propertiesOf(node, diagnostics) : []) {
    if (!LIST_NAME.test(name)) {
      diagnostics.error(
        nameOf(list),
        'INVALID_SETTING',
        "Write a list's name with up to 64 letters, digits, hyphens and underscores.",
      );
    } else if (list.type !== 'object') {
      diagnostics.error(list, 'INVALID_SETTING', `A list is an object. Write ${FORM}.`);
    } else lists.set(name, readList(name, list, diagnostics));
  }
  return lists;
}

function readList(name: string, node: Node, diagnostics: Diagnostics): WordList {
  const properties = propertiesOf(node, diagnostics, ['words', 'patterns', 'allow', 'evasion']);

  function entries(property: string, isUsable: (entry: string, at: Node) => boolean): string[] {
    const list = properties.get(property);
    if (list && !itemsOf(list))
      diagnostics.error(list, 'INVALID_SETTING', `"${property}" is a list. Put [ ] around it.`);
    return (itemsOf(list) ?? []).flatMap((item) => {
      const entry = scalarOf(item);
      if (entry !== undefined && entry.length <= MAX_ENTRY_LENGTH) return isUsable(entry, item) ? entry : [];
      return (
        diagnostics.error(
          item,
          'INVALID_SETTING',
          `Write this entry as text of up to ${MAX_ENTRY_LENGTH} characters.`,
        ) ?? []
      );
    });
  }

  function isWord(entry: string, at: Node): boolean {
    if (isUsableEntry(entry)) return true;
    return (
      diagnostics.warn(at, 'EMPTY_ENTRY', `${quoted(entry)} holds no word, and is ignored. Remove it.`) ??
      false
    );
  }

  function isPattern(entry: string, at: Node): boolean {
    try {
      checkListPattern(entry);
      return true;
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      const message = `The pattern ${quoted(entry)} in the list ${quoted(name)} cannot be used: ${error.message}. Rewrite that part.`;
      return diagnostics.error(at, 'INVALID_PATTERN', message) ?? false;
    }
  }

  const evasion = properties.get('evasion');
  if (evasion && evasion.type !== 'boolean')
    diagnostics.error(evasion, 'INVALID_SETTING', 'Write "evasion" as true or false.');
  return new WordList({
    words: entries('words', isWord),
    patterns: entries('patterns', isPattern),
    allow: entries('allow', isWord),
    evasion: evasion?.value === true,
  });
}
