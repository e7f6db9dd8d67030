import { type Conditional, type Group, MODES } from '../ruleset';
import { choices, quoted, suggest } from './diagnostics';
import { itemsOf, type Node, propertiesOf, textOf } from './json';
import { readActions } from './read-actions';
import { readGroup } from './read-condition';
import type { Scope } from './scope';

const PROPERTIES = ['name', 'description', 'mode', 'events', 'rules', 'actions'];
const MAX_NAME_LENGTH = 200;

export function readConditional(node: Node, place: string, scope: Scope): Conditional | undefined {
  const { diagnostics, contentType } = scope;
  if (node.type !== 'object') {
    const message = 'A conditional is an object. Write { "rules": [ … ], "actions": [ … ] }.';
    return diagnostics.error(node, 'INVALID_CONDITIONAL', message);
  }
  const properties = propertiesOf(node, diagnostics, PROPERTIES);
  const name = readName(properties.get('name'), scope) ?? place;
  const mode = readMode(properties.get('mode'), scope);
  const events = readEvents(properties.get('events'), scope);
  const root = readRoot(properties.get('rules'), node, events, scope);
  const actions = readActions(properties.get('actions'), node, scope);
  return contentType && root && mode && { contentType: contentType.name, name, mode, events, root, actions };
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

function readMode(node: Node | undefined, { diagnostics }: Scope): Conditional['mode'] | undefined {
  if (!node) return 'live';
  return (
    MODES.find((mode) => mode === textOf(node)) ??
    diagnostics.error(node, 'INVALID_MODE', `This is not a mode. Use ${choices(MODES)}.`)
  );
}

function readEvents(node: Node | undefined, { diagnostics, contentType }: Scope): string[] {
  const declared = contentType?.events ?? [];
  if (!node || node.type === 'null')
    return declared.filter((event) => event.byDefault).map(({ name }) => name);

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
  const known = declared.map(({ name }) => name);
  return (items ?? []).flatMap((item) => {
    const name = textOf(item);
    if (name === undefined) {
      diagnostics.error(item, 'INVALID_EVENTS', 'An event is a name in quotes, such as "insert".');
    } else if (known.length > 0 && !known.includes(name)) {
      diagnostics.warn(item, 'UNKNOWN_EVENT', `There is no event ${quoted(name)}. ${suggest(name, known)}`);
    }
    return name ?? [];
  });
}

function readRoot(
  node: Node | undefined,
  conditional: Node,
  events: string[],
  scope: Scope,
): Group | undefined {
  const { diagnostics, contentType } = scope;
  const items = itemsOf(node);
  if (!node || !items) {
    const message = 'A conditional needs a list of rules. Write "rules": [{ "all": [ … ] }].';
    return diagnostics.error(node ?? conditional, 'MISSING_RULES', message);
  }
  const declared = contentType?.events.filter(({ name }) => events.includes(name)) ?? [];
  const neverHasPrevious = declared.length > 0 && !declared.some((event) => event.hasPrevious);
  const groups = items
    .filter((item) => item.type === 'object')
    .map((item) => readGroup(item, { ...scope, neverHasPrevious }));
  if (items.length === 1 && groups.length === 1) return groups[0];
  const message =
    '"rules" holds exactly one group. Put the rules inside { "all": [ … ] } or { "any": [ … ] }.';
  return diagnostics.error(node, 'NO_ROOT_GROUP', message);
}
