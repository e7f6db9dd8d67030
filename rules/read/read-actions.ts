import { DURATION_FORM, durationSeconds } from '../duration';
import type { Action } from '../ruleset';
import {
  type ActionSettings,
  type ActionSpec,
  actionsFor,
  findContentType,
  type SettingSpec,
  type SettingValue,
} from '../vocabulary';
import { quoted, suggest } from './diagnostics';
import { itemsOf, nameOf, type Node, propertiesOf, scalarOf, textOf } from './json';
import type { Scope } from './scope';

const MAX_TEXT_LENGTH = 1000;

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
  return action && { ...action, settings: readActionSettings(properties?.get('with'), action.spec, scope) };
}

function availableAction(name: string, node: Node, scope: Scope): Omit<Action, 'settings'> | undefined {
  const { vocabulary, diagnostics, contentType } = scope;
  if (!contentType) return undefined;
  const available = actionsFor(vocabulary, contentType);
  const action = available.find((each) => each.name === name || `${each.target}:${each.spec.name}` === name);
  if (action) return action;

  const [target = '', ownName] = name.split(':');
  if (findContentType(vocabulary, target)?.actions.some((spec) => spec.name === ownName)) {
    const message = `A ${contentType.name} has no ${target} in its context, so ${quoted(name)} is skipped. Remove it, or move the conditional under "${target}".`;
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

function readActionSettings(
  node: Node | undefined,
  action: ActionSpec,
  { diagnostics }: Scope,
): ActionSettings {
  const settings = Object.fromEntries(action.settings.map((spec) => [spec.name, spec.default]));
  if (!node) return settings;
  if (node.type !== 'object') {
    diagnostics.error(
      node,
      'INVALID_SETTING',
      '"with" is an object from setting to value. Put { } around it.',
    );
    return settings;
  }
  for (const [name, valueNode] of propertiesOf(node, diagnostics)) {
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
    if (value !== undefined) settings[name] = value;
    else diagnostics.error(valueNode, 'INVALID_SETTING', `Write "${name}" as ${reader.expected}.`);
  }
  return settings;
}
