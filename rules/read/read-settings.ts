import { hostOf } from '../../text/markup/markup';
import { MAX_PATTERN_LENGTH, PatternError } from '../../text/words/pattern';
import { foldCase } from '../../text/words/searchable-text';
import { type Finder, wholeWord, wordFilter } from '../../text/words/word-filter';
import {
  DEFAULT_PERSPECTIVE_SOURCE,
  PERSPECTIVE_SOURCES,
  type PerspectiveSource,
} from '../perspective-source';
import type { RulesetSettings } from '../ruleset';
import { findContentType, type Vocabulary } from '../vocabulary';
import { type Diagnostics, quoted, suggest } from './diagnostics';
import { itemsOf, nameOf, type Node, propertiesOf, scalarOf, textOf } from './json';
import { readAttribute } from './read-attribute';
import { readLists } from './read-lists';

const NAMES = [
  'wordFilters',
  'triggerWords',
  'linkExceptionHosts',
  'lists',
  'reputation',
  'monitoredBoards',
  'monitoredGroups',
  'reportsToHide',
  'perspectiveSource',
];
const DEFAULT_REPORTS_TO_HIDE = 3;

export function readSettings(
  node: Node | undefined,
  vocabulary: Vocabulary,
  diagnostics: Diagnostics,
): RulesetSettings {
  if (node && node.type !== 'object') {
    diagnostics.error(node, 'INVALID_SETTING', '"$settings" is an object. Put { } around it.');
  }
  const properties = node?.type === 'object' ? propertiesOf(node, diagnostics, NAMES) : undefined;

  function list<Entry>(name: string, read: (item: Node, diagnostics: Diagnostics) => Entry | undefined) {
    const value = properties?.get(name);
    if (!value || value.type === 'null') return null;
    const items = itemsOf(value);
    if (!items) diagnostics.error(value, 'INVALID_SETTING', `"${name}" is a list. Put [ ] around it.`);
    if (items?.length === 0 && name.startsWith('monitored')) {
      diagnostics.warn(
        value,
        'NOTHING_MONITORED',
        `An empty "${name}" monitors nothing. Remove it to monitor all.`,
      );
    }
    return (items ?? []).flatMap<Entry>((item) => read(item, diagnostics) ?? []);
  }

  return {
    wordFilters: list('wordFilters', readWordFilter) ?? [],
    triggerWords: [...new Set(list('triggerWords', readEntry)?.map(foldCase))].map(wholeWord),
    linkExceptionHosts: new Set(list('linkExceptionHosts', readHost)),
    lists: readLists(properties?.get('lists'), diagnostics),
    reputation: readWeights(properties?.get('reputation'), vocabulary, diagnostics),
    monitoredBoards: list('monitoredBoards', readEntry),
    monitoredGroups: list('monitoredGroups', readEntry),
    reportsToHide: readReportsToHide(properties?.get('reportsToHide'), diagnostics),
    perspectiveSource: readPerspectiveSource(properties?.get('perspectiveSource'), diagnostics),
  };
}

function readPerspectiveSource(node: Node | undefined, diagnostics: Diagnostics): PerspectiveSource {
  const source = PERSPECTIVE_SOURCES.find((each) => each === node?.value);
  if (node && !source) {
    const fix = suggest(textOf(node) ?? '', PERSPECTIVE_SOURCES);
    diagnostics.error(node, 'INVALID_SETTING', `"perspectiveSource" names no source. ${fix}`);
  }
  return source ?? DEFAULT_PERSPECTIVE_SOURCE;
}

function readReportsToHide(node: Node | undefined, diagnostics: Diagnostics): number | null {
  if (!node) return DEFAULT_REPORTS_TO_HIDE;
  if (node.type === 'null' || (Number.isSafeInteger(node.value) && node.value >= 1))
    return node.value as number | null;
  return (
    diagnostics.error(
      node,
      'INVALID_SETTING',
      '"reportsToHide" is a whole number from 1, or null for never.',
    ) ?? null
  );
}

function readEntry(node: Node, diagnostics: Diagnostics): string | undefined {
  const entry = scalarOf(node)?.trim();
  if (entry === undefined)
    return diagnostics.error(node, 'INVALID_SETTING', 'Write this entry as text in quotes.');
  return entry || diagnostics.warn(node, 'EMPTY_ENTRY', 'An empty entry is ignored. Remove it.');
}

function readHost(node: Node, diagnostics: Diagnostics): string | undefined {
  const entry = readEntry(node, diagnostics);
  if (entry === undefined) return undefined;
  const message = `${quoted(entry)} is not a host name and is ignored. List each host in full, such as "forum.example".`;
  return (!entry.includes('*') && hostOf(entry)) || diagnostics.warn(node, 'INVALID_HOST', message);
}

function readWordFilter(node: Node, diagnostics: Diagnostics): Finder | undefined {
  const properties =
    node.type === 'object' ? propertiesOf(node, diagnostics, ['pattern', 'regex']) : undefined;
  const patternNode = properties ? properties.get('pattern') : node;
  const pattern = textOf(patternNode);
  const regexNode = properties?.get('regex');
  const regex = regexNode ? scalarOf(regexNode) : 'false';
  if (
    !patternNode ||
    !pattern ||
    pattern.length > MAX_PATTERN_LENGTH ||
    !/^(?:true|false|0|1)$/.test(regex ?? '')
  ) {
    const message = `Write a word filter as { "pattern": "heck*", "regex": false }, with a pattern of 1 to ${MAX_PATTERN_LENGTH} characters.`;
    return diagnostics.error(node, 'INVALID_SETTING', message);
  }
  try {
    return wordFilter({ pattern, regex: regex === 'true' || regex === '1' });
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    const message = `The word filter ${quoted(pattern)} cannot be used: ${error.message}. Rewrite that part, or set "regex": false.`;
    return diagnostics.error(patternNode, 'INVALID_PATTERN', message);
  }
}

function readWeights(
  node: Node | undefined,
  vocabulary: Vocabulary,
  diagnostics: Diagnostics,
): Map<string, number> {
  const weights = new Map<string, number>();
  if (node && node.type !== 'object') {
    diagnostics.error(
      node,
      'INVALID_SETTING',
      '"reputation" is an object of weights. Write { "user:likesReceived": 2 }.',
    );
  }
  const scope = { vocabulary, diagnostics, contentType: findContentType(vocabulary, 'user') };
  for (const [written, weight] of node?.type === 'object' ? propertiesOf(node, diagnostics) : []) {
    const term = readAttribute(written, nameOf(weight), scope);
    if (
      term?.change ||
      term?.attribute === 'user:reputation' ||
      !['NUMBER', 'BOOLEAN'].includes(term?.spec?.type ?? 'NUMBER')
    ) {
      diagnostics.error(
        nameOf(weight),
        'INVALID_SETTING',
        "Weigh only another of the user's numbers or booleans, without Δ.",
      );
    } else if (!Number.isFinite(weight.value)) {
      diagnostics.error(weight, 'INVALID_SETTING', 'Write a weight as a number, such as 2 or -0.5.');
    } else if (term) weights.set(term.attribute, weight.value as number);
  }
  return weights;
}
