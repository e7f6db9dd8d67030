import { type Group, GROUP_KINDS } from '../ruleset';
import { choices, quoted } from './diagnostics';
import { itemsOf, nameOf, type Node, propertiesOf, textOf } from './json';
import { readRule, RULE_FORM } from './read-rule';
import type { Scope } from './scope';

export function readGroup(node: Node, scope: Scope): Group | undefined {
  const { diagnostics } = scope;
  const groups = [...propertiesOf(node, diagnostics)].map(([name, list]) =>
    readNamedGroup(name, list, scope),
  );
  if (groups.length === 1 && node.children?.length === 1) return groups[0];
  const message = `A group has exactly one property: ${choices(GROUP_KINDS)}. Nest groups to combine them.`;
  return diagnostics.error(node, 'INVALID_GROUP', message);
}

function readNamedGroup(name: string, list: Node, scope: Scope): Group | undefined {
  const { diagnostics } = scope;
  const kind = GROUP_KINDS.find((known) => known === name);
  if (!kind) {
    diagnostics.error(
      nameOf(list),
      'UNKNOWN_GROUP',
      `There is no group ${quoted(name)}. Use ${choices(GROUP_KINDS)}.`,
    );
  }
  const nodes = itemsOf(list);
  if (!nodes || textOf(nodes[0])?.includes(':')) {
    return diagnostics.error(list, 'INVALID_GROUP', `A group holds a list of rules. Write [${RULE_FORM}].`);
  }
  if (nodes.length === 0) {
    diagnostics.warn(
      list,
      'EMPTY_GROUP',
      'An empty group is unknown, so it never acts. Add a rule, or remove it.',
    );
  }
  if (kind === 'not' && nodes.length > 1) {
    const message = '"not" holds one item. Put these inside { "any": [ … ] } or { "all": [ … ] }.';
    diagnostics.error(list, 'INVALID_GROUP', message);
  }
  const items = nodes.flatMap(
    (item) => (item.type === 'object' ? readGroup(item, scope) : readRule(item, scope)) ?? [],
  );
  return kind && { kind, items };
}
