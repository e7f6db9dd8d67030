import { choices, Diagnostics, quoted } from '../read/diagnostics';
import {
  type Conversion,
  type Json,
  type JsonObject,
  looksLikePattern,
  NEVER,
  not,
  patternProblem,
  remarked,
} from './conversion';
import { parseXml, type XmlElement } from './xml';

const ACTIONS = new Map([
  ['prevent', 'prevent'],
  ['moderate', 'unapprove'],
  ['lock', 'thread:lock'],
  ['unlock', 'thread:unlock'],
  ['pin', 'thread:pin'],
  ['unpin', 'thread:unpin'],
]);

/** In the order in which Wedge looks for them. */
const RANGES = Object.entries({ lt: '<', lte: '<=', eq: '=', gt: '>', gte: '>=' });

/** What each was meant to be. A slip in Wedge makes it run them all as "contains". */
const MEANT = new Map([
  ['begins', 'startsWith'],
  ['ends', 'endsWith'],
  ['contains', 'contains'],
  ['matches', '='],
]);

/** Wedge's administrators are its group 1, and have every permission. */
const IS_ADMIN = ['user:groups', 'contains', '1'];

/** A condition, or the reason why there is none. */
type Converted = ({ item: Json; read: string[] } & Partial<Remark>) | { problem: string };

interface Remark {
  remark: string;
  /** Whether it can now match where Wedge, by a slip, did not. */
  differs: boolean;
}

const CONDITIONS = new Map<string, (element: XmlElement) => Converted>([
  ['boards', (element) => byIds(element, (ids) => ['post:boardId', 'in', ids])],
  ['userid', (element) => byIds(element, (ids) => ['user:id', 'in', ids])],
  ['groups', (element) => byIds(element, (ids) => ['user:groups', 'containsAny', ids])],
  [
    'permission',
    (element) => byIds(element, (ids) => ({ any: [['user:permissions', 'containsAny', ids], IS_ADMIN] })),
  ],
  ['postcount', (element) => byRange(element, 'user:postCount')],
  ['warning', (element) => byRange(element, 'user:warningPoints')],
  ['links', (element) => byRange(element, 'links:writtenCount')],
  ['subject', (element) => byText(element, 'text:title')],
  ['body', (element) => byText(element, 'text:content')],
]);

export function convertWedge(source: string): Conversion {
  const diagnostics = new Diagnostics(source);
  const root = parseXml(source, diagnostics);
  if (root && root.name !== 'rules')
    diagnostics.error(root, 'INVALID_SOURCE', "Wedge's filters stand in a <rules> element.");
  if (root?.name !== 'rules') return { document: null, diagnostics: diagnostics.inSourceOrder() };

  const named = (parent: XmlElement, name: string) =>
    parent.children.filter(
      (child) =>
        child.name === name ||
        diagnostics.warn(
          child,
          'NOT_IMPORTED',
          `<${child.name}> means nothing in <${parent.name}>, and is left out.`,
        ),
    );
  const post = named(root, 'rule')
    .flatMap((rule) => named(rule, 'criteria').map((criteria) => ({ rule, criteria })))
    .flatMap<JsonObject>(
      ({ rule, criteria }, index) => convertCriteria(rule, criteria, index + 1, diagnostics) ?? [],
    );
  return { document: { post }, diagnostics: diagnostics.inSourceOrder() };
}

function convertCriteria(
  rule: XmlElement,
  criteria: XmlElement,
  number: number,
  diagnostics: Diagnostics,
): JsonObject | undefined {
  const [scope = '', wedgeAction = ''] = [rule.attributes.for, criteria.attributes.for];
  const name = `Filter ${number}: ${wedgeAction} ${scope}`.slice(0, 100).trim();
  const action = ACTIONS.get(wedgeAction);
  if (!action) {
    return diagnostics.warn(
      criteria,
      'NOT_IMPORTED',
      `Filter ${number} is left out: there is no action for ${quoted(wedgeAction)}. Wedge's are ${choices([...ACTIONS.keys()])}.`,
    );
  }
  if (criteria.children.length === 0) {
    return diagnostics.warn(
      criteria,
      'NOT_IMPORTED',
      `Filter ${number} is left out: it has no conditions, so it never acted.`,
    );
  }
  if (Number(criteria.attributes.msg) > 0) {
    const message = `Filter ${number} shows Wedge's message ${criteria.attributes.msg}, whose text is not in the XML. Add it as the action's "message".`;
    diagnostics.warn(criteria, 'NOT_IMPORTED', message);
  }

  const problems: string[] = [];
  const remarks = new Set<string>();
  function itemOf(converted: Converted, at: XmlElement): Json {
    if ('item' in converted) {
      const { item, read, remark, differs } = converted;
      if (remark) remarks.add(remark);
      if (differs)
        diagnostics.warn(
          at,
          'BEHAVES_DIFFERENTLY',
          `Filter ${number} does what it says, which it did not in Wedge. ${remark}`,
        );
      for (const part of unread(at, read))
        diagnostics.warn(
          at,
          'NOT_IMPORTED',
          `Wedge ignored ${part} in <${at.name}>, so it is left out of filter ${number}.`,
        );
      return item;
    }
    problems.push(converted.problem);
    diagnostics.warn(at, 'NOT_IMPORTED', `Filter ${number} is imported switched off. ${converted.problem}`);
    return NEVER;
  }
  const items = criteria.children.map((child) =>
    itemOf(
      CONDITIONS.get(child.name)?.(child) ?? { problem: `There is no rule for <${child.name}>.` },
      child,
    ),
  );
  if (scope === 'topics') items.unshift(['post:startsThread', '=', true]);
  else if (scope !== 'posts')
    items.unshift(itemOf({ problem: `A rule is for "posts" or "topics", not ${quoted(scope)}.` }, rule));

  // Wedge runs a topic's filters only while the topic does not exist yet.
  return {
    name,
    ...remarked(problems, [...remarks]),
    events: scope === 'topics' ? ['insert'] : undefined,
    rules: [{ all: items }],
    actions: [action],
  };
}

function unread({ attributes, children }: XmlElement, read: readonly string[]): string[] {
  return [
    ...Object.keys(attributes)
      .filter((name) => !read.includes(name))
      .map((name) => quoted(name)),
    ...children.map(({ name }) => `<${name}>`),
  ];
}

function byIds({ name, attributes }: XmlElement, ruleFor: (ids: string[]) => Json): Converted {
  const ids = (attributes.id ?? attributes['except-id'] ?? '')
    .split(',')
    .map((id) => id.trim())
    .filter(Boolean);
  if (ids.length === 0) return { problem: `<${name}> names no id.` };
  return attributes.id === undefined
    ? { item: not(ruleFor(ids)), read: ['except-id'] }
    : { item: ruleFor(ids), read: ['id'] };
}

function byRange({ name, attributes }: XmlElement, attribute: string): Converted {
  const [key = '', operator = ''] = RANGES.find(([each]) => attributes[each]) ?? [];
  const limit = attributes[key]?.trim() ?? '';
  if (!/^-?\d{1,15}$/.test(limit))
    return { problem: `<${name}> needs a whole number in lt, lte, eq, gt or gte.` };
  const slip = { remark: 'Wedge never matched a limit of 0; here it counts.', differs: true };
  return { item: [attribute, operator, Number(limit)], read: [key], ...(Number(limit) === 0 && slip) };
}

function byText(
  { name, attributes: { apply, 'case-ins': caseInsensitive }, text }: XmlElement,
  attribute: string,
): Converted {
  if (text === '') return { problem: `<${name}> holds no text to look for.` };
  const options = caseInsensitive === 'yes' ? [{ ignoreCase: true }] : [];
  const read = ['apply', 'case-ins'];
  if (!apply) {
    const problem = patternProblem(text);
    if (problem) return { problem: `The pattern ${quoted(text)} cannot be used: ${problem}.` };
    return {
      item: [attribute, 'matches', text, ...options],
      remark: 'Wedge looked for a pattern as plain text; here it is a regular expression.',
      differs: looksLikePattern(text),
      read,
    };
  }
  const meant = MEANT.get(apply);
  if (!meant) return { problem: `There is no comparison for apply=${quoted(apply)} in <${name}>.` };
  const remark =
    meant === 'contains'
      ? undefined
      : `Wedge ran "${apply}" as "contains", and so does this. To have what it says, use "${meant}".`;
  return { item: [attribute, 'contains', text, ...options], remark, read };
}
