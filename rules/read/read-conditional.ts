import { getNodeValue } from 'jsonc-parser';
import { identityOf } from '../decision';
import { eventSpec } from '../events';
import { type Conditional, type Group, MODES, rulesIn } from '../ruleset';
import { choices, quoted, suggest } from './diagnostics';
import { itemsOf, nameOf, type Node, propertiesOf, textOf } from './json';
import { readActions } from './read-actions';
import { readBreaker } from './read-breaker';
import { readExamples } from './read-examples';
import { readGroup } from './read-group';
import type { Scope } from './scope';

const PROPERTIES = [
  'name',
  'description',
  'mode',
  'events',
  'rules',
  'actions',
  'onGain',
  'onLoss',
  'breaker',
  'examples',
];
const MAX_NAME_LENGTH = 200;

export const UNKNOWN_ROOT: Group = { kind: 'all', items: [] };
const EVERYONE: Group = { kind: 'all', items: [], always: true };

export function readConditional(node: Node, place: string, outer: Scope): Conditional | undefined {
  const { diagnostics, contentType } = outer;
  if (node.type !== 'object') {
    return diagnostics.error(
      node,
      'INVALID_CONDITIONAL',
      'A conditional is an object. Write { "rules": [ … ], "actions": [ … ] }.',
    );
  }
  const properties = propertiesOf(node, diagnostics, PROPERTIES);
  const name = readName(properties.get('name'), outer);
  const mode = readMode(properties.get('mode'), outer);
  const events = readEvents(properties.get('events'), outer);
  const declared =
    contentType && (events?.map((event) => eventSpec(contentType, event)) ?? contentType.events);
  const scope = {
    ...outer,
    neverHasPrevious: !!declared?.length && !declared.some((event) => event.hasPrevious),
  };

  const isCriterion = checkCriterion(properties, scope);
  const rules = properties.get('rules');
  const root = isCriterion && isEmpty(rules) ? EVERYONE : readRoot(rules, node, scope);
  if (root && !events) checkDefaultEvents(root, node, scope);
  const listed = (property: string) =>
    isCriterion && !properties.has(property) ? [] : readActions(properties.get(property), node, scope);
  const actions = listed(isCriterion ? 'onGain' : 'actions');
  const onLoss = isCriterion ? listed('onLoss') : [];
  // Without a name it is known by what it does, which outlasts reordering and new thresholds.
  const key =
    name ?? JSON.stringify([actions, onLoss].map((list) => list.map((action) => identityOf(action))));
  const examples = readExamples(properties.get('examples'), scope);
  const breaker = readBreaker(properties.get('breaker'), diagnostics);

  return (
    contentType && {
      contentType: contentType.name,
      name: name ?? place,
      mode,
      events,
      root: root ?? UNKNOWN_ROOT,
      actions,
      criterion: isCriterion ? { key, onLoss } : undefined,
      breaker,
      examples,
    }
  );
}

function checkCriterion(properties: Map<string, Node>, { diagnostics, contentType }: Scope): boolean {
  const mark = properties.get('onGain') ?? properties.get('onLoss');
  const actions = properties.get('actions');
  if (mark && contentType && !contentType.hasCriteria) {
    const message = `A ${contentType.name} cannot hold criteria. Use "actions", or move this under "user".`;
    diagnostics.error(nameOf(mark), 'INVALID_CRITERION', message);
  } else if (mark && actions) {
    diagnostics.error(
      nameOf(actions),
      'INVALID_CRITERION',
      'A criterion has no "actions". Move them into "onGain".',
    );
  }
  return !!mark;
}

/** A rule on reports would wait in vain for the default events. Users' metrics are read on any event. */
function checkDefaultEvents(root: Group, node: Node, { diagnostics, contentType }: Scope): void {
  if (!contentType || contentType.hasCriteria) return;
  for (const { spec } of rulesIn(root)) {
    const changedBy = spec?.about === contentType.name && spec.changedBy !== 'any' && spec.changedBy;
    if (!changedBy || changedBy.some((event) => eventSpec(contentType, event).byDefault)) continue;
    const message = `This conditional does not run when ${spec.name} changes. Add "events": ${JSON.stringify(changedBy)}.`;
    diagnostics.warn(node, 'MISSING_EVENT', message);
  }
}

/** No rules, `[]`, or `[{ "all": [] }]`. */
function isEmpty(rules: Node | undefined): boolean {
  return !rules || ['[]', '[{"all":[]}]'].includes(JSON.stringify(getNodeValue(rules)));
}

function readName(node: Node | undefined, { diagnostics }: Scope): string | undefined {
  const name = textOf(node)?.trim();
  if (!node || (name && name.length <= MAX_NAME_LENGTH)) return name;
  return diagnostics.error(
    node,
    'INVALID_NAME',
    `Write the name as text of 1 to ${MAX_NAME_LENGTH} characters.`,
  );
}

function readMode(node: Node | undefined, { diagnostics }: Scope): Conditional['mode'] {
  const mode = node ? MODES.find((each) => each === textOf(node)) : 'live';
  if (node && !mode) diagnostics.error(node, 'INVALID_MODE', `This is not a mode. Use ${choices(MODES)}.`);
  return mode ?? 'off';
}

function readEvents(node: Node | undefined, { diagnostics, contentType }: Scope): string[] | null {
  if (!node || node.type === 'null') return null;
  const items = itemsOf(node);
  if (!items) {
    const example = JSON.stringify([textOf(node)?.slice(0, 40) ?? 'insert']);
    diagnostics.error(node, 'INVALID_EVENTS', `"events" is a list. Write ${example}.`);
  } else if (items.length === 0) {
    diagnostics.warn(
      node,
      'NO_EVENTS',
      'With no events this conditional never runs. Name some, or remove "events".',
    );
  }
  const known = contentType?.events.map(({ name }) => name) ?? [];
  return (items ?? []).flatMap((item) => {
    const name = textOf(item);
    if (name === undefined)
      return (
        diagnostics.error(item, 'INVALID_EVENTS', 'An event is a name in quotes, such as "insert".') ?? []
      );
    if (known.length === 0 || known.includes(name)) return name;
    // Any name may be one of the forum's own, unless it looks like a slip.
    const fix = contentType?.takesAnyEvent ? suggest(name, known, '') : suggest(name, known);
    if (fix)
      diagnostics.warn(
        item,
        'UNKNOWN_EVENT',
        `A ${contentType?.name} has no event ${quoted(name)} built in. ${fix}`,
      );
    return name;
  });
}

function readRoot(node: Node | undefined, conditional: Node, scope: Scope): Group | undefined {
  const { diagnostics } = scope;
  const items = itemsOf(node);
  if (!node || !items) {
    return diagnostics.error(
      node ?? conditional,
      'MISSING_RULES',
      'A conditional needs a list of rules. Write "rules": [{ "all": [ … ] }].',
    );
  }
  const groups = items.filter((item) => item.type === 'object').map((item) => readGroup(item, scope));
  if (items.length === 1 && groups.length === 1) return groups[0];
  const message =
    '"rules" holds exactly one group. Put the rules inside { "all": [ … ] } or { "any": [ … ] }.';
  return diagnostics.error(node, 'NO_ROOT_GROUP', message);
}
