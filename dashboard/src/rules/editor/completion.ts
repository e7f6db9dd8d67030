import { getNodeValue, parseTree } from 'jsonc-parser';
import { type ContentType, contentTypesFor, findAction, findAttribute } from '../language/catalogue';
import * as glossary from '../language/glossary';
import { EVERY_OPERATOR, operatorWords } from '../language/operators';
import { attributeWords, capitalised } from '../language/wording';
import { nodeAt, objectIn, type Path, textIn, withoutMark } from '../source/tree';
import { type Cursor, cursorAt } from './cursor';

export interface Suggestion {
  label: string;
  /** The JSON that takes the place of what is under the cursor. */
  text: string;
  /** Where in that the cursor goes. By default, to the end. */
  caret?: number;
  detail?: string;
  description?: string;
}

interface Place {
  cursor: Cursor;
  types: ContentType[];
  type?: ContentType;
  valueAt: (path: Path) => unknown;
}

const text = (label: string, description?: string, detail?: string): Suggestion => ({
  label,
  text: JSON.stringify(label),
  description,
  detail,
});
const literals = (...labels: string[]): Suggestion[] => labels.map((label) => ({ label, text: label }));
const BOOLEANS = literals('true', 'false');
const DURATIONS = ['1h', '1d', '7d', '30d', 'never'].map((duration) => text(duration));

const parentOf = ({ cursor }: Place, levels = 1) => cursor.path.slice(0, -levels);

function attributes(type: ContentType | undefined, change = false): Suggestion[] {
  return (type?.attributes ?? [])
    .filter((attribute) => !change || attribute.type === 'NUMBER')
    .flatMap(({ forms, description, type: kind }) =>
      forms
        .map((form) => (change ? `Δ${form}` : form))
        .map((form) =>
          text(form, `${capitalised(attributeWords(form))}. ${description}`, kind.toLowerCase()),
        ),
    );
}

const actions = ({ type }: Place) =>
  (type?.actions ?? []).map(({ name, description }) => text(name, description));
const ruleAttribute = (place: Place) =>
  findAttribute(place.type, textIn(place.valueAt([...parentOf(place), 0])));
const settingsOf = ({ type, valueAt }: Place, action: Path) =>
  findAction(type, textIn(valueAt([...action, 'action'])))?.settings ?? [];

const described = <Item extends { name: string; description: string }>(
  items: readonly Item[],
  blank: (item: Item) => string,
): glossary.Glossary => Object.fromEntries(items.map((item) => [item.name, [item.description, blank(item)]]));

// Places are matched by their path, written with slashes and with # for any index.
const GROUP = '\\w+/#/rules/#(/(all|any|not)/#)*';
const RULE = '\\w+/#/rules/#(/(all|any|not)/#)+';
const ACTION = '\\w+/#/(actions|onGain|onLoss)/#';

const NAMES: [string, (place: Place) => glossary.Glossary][] = [
  ['', ({ types }) => ({ $settings: ['Word lists and the like.', '{}'], ...described(types, () => '[]') })],
  ['\\$settings', () => glossary.SETTINGS],
  ['\\$settings/lists/[^/]*', () => glossary.WORD_LIST],
  ['\\$settings/wordFilters/#', () => glossary.WORD_FILTER],
  [
    '\\$settings/reputation',
    ({ types }) => {
      const own = types.find(({ name }) => name === 'user')?.attributes ?? [];
      return described(
        own.filter(({ type }) => type === 'NUMBER' || type === 'BOOLEAN'),
        () => '1',
      );
    },
  ],
  ['\\w+/#', ({ type }) => ({ ...glossary.CONDITIONAL, ...(type?.hasCriteria && glossary.CRITERION) })],
  ['\\w+/#/breaker', () => glossary.BREAKER],
  ['\\w+/#/examples/#', () => glossary.EXAMPLE],
  [GROUP, () => glossary.GROUP],
  [`${RULE}/#`, () => glossary.RULE_OPTIONS],
  [ACTION, () => glossary.ACTION],
  [
    `${ACTION}/with`,
    (place) => described(settingsOf(place, parentOf(place)), ({ type }) => (type === 'INTEGER' ? '' : '""')),
  ],
];

const VALUES: [string, (place: Place) => Suggestion[]][] = [
  [
    '\\$settings/perspectiveSource',
    () =>
      Object.entries(glossary.PERSPECTIVE_SOURCE).map(([source, { title, meaning }]) =>
        text(source, meaning, title),
      ),
  ],
  ['\\w+/#/mode', () => Object.entries(glossary.MODE_MEANINGS).map(([mode, meaning]) => text(mode, meaning))],
  [
    '\\w+/#/events/#',
    ({ type }) => (type?.events ?? []).map(({ name, description }) => text(name, description)),
  ],
  ['\\w+/#/breaker', () => [...BOOLEANS, ...literals('{ "share": 0.3, "minimum": 100 }')]],
  ['.*/(ignoreCase|evasion|regex|matches)', () => BOOLEANS],
  [`${ACTION}(/action)?`, actions],
  [
    `${ACTION}/with/\\w+`,
    (place) => {
      const setting = settingsOf(place, parentOf(place, 2)).find(
        ({ name }) => name === place.cursor.path.at(-1),
      );
      return setting?.type === 'DURATION' ? DURATIONS : [];
    },
  ],
  [
    `${RULE}/#`,
    (place) => {
      const part = place.cursor.path.at(-1);
      if (part === 0) return attributes(place.type, /^[Δ∆]/.test(place.cursor.typed));
      const attribute = ruleAttribute(place);
      if (part === 1)
        return (attribute?.operators ?? EVERY_OPERATOR).map((name) =>
          text(name, undefined, operatorWords(name)),
        );
      if (part === 2) return attribute?.type === 'BOOLEAN' ? BOOLEANS : [];
      return part === 3 && attribute?.type !== 'NUMBER' ? literals('{ "ignoreCase": true }') : [];
    },
  ],
];

function lookUp<Found>(table: [string, Found][], path: Path): Found | undefined {
  const written = path.map((step) => (typeof step === 'number' ? '#' : step)).join('/');
  return table.find(([pattern]) => new RegExp(`^${pattern}$`).test(written))?.[1];
}

function names(place: Place, source: string): Suggestion[] {
  const { path, from, to } = place.cursor;
  const present = objectIn(place.valueAt(path));
  const hasColon = /^\s*:/.test(source.slice(to));
  return Object.entries(lookUp(NAMES, path)?.(place) ?? {})
    .filter(([name]) => !(name in present) || source.slice(from, to) === JSON.stringify(name))
    .map(([name, [description, blank]]) => {
      if (hasColon) return text(name, description);
      const start = `${JSON.stringify(name)}: `;
      const inside = blank.search(/""|\[\]|\{\}/);
      const caret = start.length + (inside < 0 ? blank.length : inside + 1);
      return { label: name, description, text: start + blank, caret };
    });
}

/** What can be written at an offset of a ruleset that may be half written. */
export function completionsAt(source: string, offset: number, catalogue: readonly ContentType[]) {
  const cursor = cursorAt(source, offset);
  if (!cursor) return undefined;
  const root = parseTree(withoutMark(source), [], { allowTrailingComma: true });
  const valueAt = (path: Path): unknown => {
    const node = nodeAt(root, path);
    return node && getNodeValue(node);
  };
  const types = contentTypesFor(catalogue, { $settings: valueAt(['$settings']) });
  const place = { cursor, types, type: types.find(({ name }) => name === cursor.path[0]), valueAt };
  const suggestions = cursor.atName ? names(place, source) : (lookUp(VALUES, cursor.path)?.(place) ?? []);
  return suggestions.length > 0 ? { ...cursor, suggestions } : undefined;
}
