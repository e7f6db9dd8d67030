import { DURATION_FORM, durationSeconds } from '../duration';
import type { Action } from '../ruleset';
import type { Template } from '../template';
import {
  type ActionSpec,
  actionsFor,
  ENDPOINT_NAME,
  endpointIn,
  findContentType,
  reaches,
  type SettingSpec,
  type SettingValue,
} from '../vocabulary';
import { quoted, suggest } from './diagnostics';
import { itemsOf, nameOf, type Node, propertiesOf, scalarOf, textOf } from './json';
import { RULESET_LIMITS } from './limits';
import { readTemplate } from './read-template';
import type { Scope } from './scope';

const MAX_TEXT_LENGTH = RULESET_LIMITS.entryLength;

const SETTING_READERS: Record<
  SettingSpec['type'],
  { expected: string; read(written: string): SettingValue | undefined }
> = {
  INTEGER: {
    expected: 'a whole number from 0 to 999999',
    read: (written) => (/^\d{1,6}$/.test(written) ? Number(written) : undefined),
  },
  DURATION: { expected: DURATION_FORM, read: (written) => (durationSeconds(written) ? written : undefined) },
  TEXT: {
    expected: 'text of 1 to 200 characters',
    read: (written) => (written.trim() && written.length <= 200 ? written : undefined),
  },
  ENDPOINT: {
    expected:
      'the name of an endpoint that an admin has added, such as "chat". A ruleset cannot give an address',
    read: (written) => (ENDPOINT_NAME.test(written) ? written : undefined),
  },
  MESSAGE: {
    expected: `text of up to ${MAX_TEXT_LENGTH} characters`,
    read: (written) => (written.length <= MAX_TEXT_LENGTH ? written : undefined),
  },
};

export function readActions(node: Node | undefined, conditional: Node, scope: Scope): Action[] {
  const items = itemsOf(node);
  if (!items) {
    const message = 'A conditional needs a list of actions. Write "actions": ["report"], for example.';
    scope.diagnostics.error(node ?? conditional, 'MISSING_ACTIONS', message);
  }
  return (items ?? []).flatMap((item) => readAction(item, scope) ?? []);
}

function readAction(node: Node, scope: Scope): Action | undefined {
  const properties =
    node.type === 'object' ? propertiesOf(node, scope.diagnostics, ['action', 'with']) : undefined;
  const nameNode = properties ? properties.get('action') : node;
  const name = textOf(nameNode);
  if (!nameNode || name === undefined) {
    const message = 'An action is a name, such as "report", or { "action": "user:warn", "with": { … } }.';
    return scope.diagnostics.error(node, 'INVALID_ACTION', message);
  }
  const action = availableAction(name, nameNode, scope);
  if (!action) return undefined;
  const given = readActionSettings(properties?.get('with'), action.spec, scope);
  const lacking = action.spec.settings.find((spec) => spec.required && !given.named.includes(spec.name));
  if (lacking) {
    const message = `${name} needs "${lacking.name}". Write { "action": "${name}", "with": { "${lacking.name}": … } }.`;
    return scope.diagnostics.error(node, 'MISSING_SETTING', message);
  }
  const { target, spec } = action;
  scope.diagnostics.actions.push({
    offset: node.offset,
    name,
    type: `${target}.${spec.name}`,
    deliveredAs: `${target}.${spec.deliveredAs ?? spec.name}`,
    endpoint: endpointIn(spec, given.settings),
  });
  return { ...action, settings: given.settings, templates: given.templates };
}

function availableAction(
  name: string,
  node: Node,
  scope: Scope,
): Omit<Action, 'settings' | 'templates'> | undefined {
  const { vocabulary, diagnostics, contentType } = scope;
  if (!contentType) return undefined;
  const available = actionsFor(vocabulary, contentType);
  const action = available.find((each) => each.name === name || `${each.target}:${each.spec.name}` === name);
  if (action) return action;

  const [target = '', ownName] = name.split(':');
  scope.onMissing?.(ownName === undefined ? `${contentType.name}:${name}` : name);
  if (findContentType(vocabulary, target)?.actions.some((spec) => spec.name === ownName)) {
    const message = `A ${contentType.name} has no ${target} in its context, so ${quoted(name)} is skipped. Remove it, or move the conditional under "${target}".`;
    return diagnostics.warn(node, 'NO_SUCH_CONTEXT', message);
  }
  const owner = vocabulary.contentTypes.find(
    (each) => !reaches(contentType, each.name) && each.actions.some((spec) => spec.name === name),
  );
  if (owner) {
    const message = `${quoted(name)} acts on a ${owner.name}, and a ${contentType.name} has none in its context, so it is skipped. Remove it, or move the conditional under "${owner.name}".`;
    return diagnostics.warn(node, 'NO_SUCH_CONTEXT', message);
  }
  const unprefixed = available.find((each) => each.spec.name === name);
  const fix = suggest(
    unprefixed?.name ?? name,
    available.map((each) => each.name),
  );
  return diagnostics.warn(
    node,
    'UNKNOWN_ACTION',
    `There is no action ${quoted(name)}, so it is skipped. ${fix}`,
  );
}

function readActionSettings(node: Node | undefined, action: ActionSpec, scope: Scope) {
  const { diagnostics } = scope;
  const settings = Object.fromEntries(action.settings.map((spec) => [spec.name, spec.default]));
  const templates: Record<string, Template> = {};
  if (node && node.type !== 'object') {
    diagnostics.error(
      node,
      'INVALID_SETTING',
      '"with" is an object from setting to value. Put { } around it.',
    );
  }
  const properties = node?.type === 'object' ? propertiesOf(node, diagnostics) : new Map<string, Node>();
  for (const [name, valueNode] of properties) {
    const spec = action.settings.find((setting) => setting.name === name);
    if (!spec) {
      // Not a warning: a misspelt "expires" would otherwise act for the default time.
      const message = `${action.name} has no setting ${quoted(name)}. ${suggest(name, Object.keys(settings))}`;
      diagnostics.error(nameOf(valueNode), 'UNKNOWN_SETTING', message);
      continue;
    }
    const reader = SETTING_READERS[spec.type];
    const written = scalarOf(valueNode);
    const value = written === undefined ? undefined : reader.read(written);
    if (value === undefined)
      diagnostics.error(valueNode, 'INVALID_SETTING', `Write "${name}" as ${reader.expected}.`);
    else settings[name] = value;
    if (spec.type === 'MESSAGE' && written?.includes('{{'))
      templates[name] = readTemplate(written, valueNode, scope);
  }
  return { settings, templates, named: [...properties.keys()] };
}
