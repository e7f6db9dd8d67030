import { isOperator, type Operator, OPERATORS, operatorsFor, type Reference, REFERENCES } from '../operators';
import { type Condition, type Group, GROUP_KINDS, type Rule } from '../ruleset';
import { type AttributeSpec, findAttribute, parseAttribute, reaches, splitAttribute } from '../vocabulary';
import { choices, quoted, suggest } from './diagnostics';
import { itemsOf, nameOf, type Node, propertiesOf, scalarOf, textOf } from './json';
import type { Scope } from './scope';

interface RuleScope extends Scope {
  neverHasPrevious: boolean;
}

const RULE_FORM = '["core:wordfilterCount", ">=", "3"]';
const OPERATOR_SLIPS = new Map([
  ['==', '='],
  ['===', '='],
  ['=>', '>='],
  ['=<', '<='],
  ['<>', '!='],
  ['!==', '!='],
  ['≥', '>='],
  ['≤', '<='],
]);

export function readGroup(node: Node, scope: RuleScope): Group | undefined {
  const { diagnostics } = scope;
  const groups = [...propertiesOf(node, diagnostics)].map(([name, list]) =>
    readNamedGroup(name, list, scope),
  );
  if (groups.length === 1 && node.children?.length === 1) return groups[0];
  const message = `A group has exactly one property: ${choices(GROUP_KINDS)}. Nest groups to combine them.`;
  return diagnostics.error(node, 'INVALID_GROUP', message);
}

function readNamedGroup(name: string, list: Node, scope: RuleScope): Group | undefined {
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
  const items = nodes.flatMap((item) => readCondition(item, scope) ?? []);
  return kind && { kind, items };
}

function readCondition(node: Node, scope: RuleScope): Condition | undefined {
  if (node.type === 'object') return readGroup(node, scope);
  const [attribute, operator, reference, ...extra] = itemsOf(node) ?? [];
  if (!attribute || !operator || !reference || extra.length > 0) {
    const message = `This is neither a rule nor a group. A rule has three parts: ${RULE_FORM}.`;
    return scope.diagnostics.error(node, 'INVALID_RULE', message);
  }
  return readRule(attribute, operator, reference, scope);
}

function readRule(
  attributeNode: Node,
  operatorNode: Node,
  referenceNode: Node,
  scope: RuleScope,
): Rule | undefined {
  const attribute = readAttribute(attributeNode, scope);
  const spec = attribute?.spec ?? null;
  const operator = readOperator(operatorNode, spec, scope);
  const reference = readReference(referenceNode, spec, scope);
  if (!attribute || !operator || reference === undefined) return undefined;
  return { kind: 'rule', ...attribute, operator, reference };
}

function readAttribute(
  node: Node,
  scope: RuleScope,
): Pick<Rule, 'attribute' | 'spec' | 'change'> | undefined {
  const { diagnostics } = scope;
  const { name, change = false } = parseAttribute(textOf(node) ?? '') ?? {};
  if (!name) {
    const message = 'An attribute is written "assessment:attribute", such as "core:wordfilterCount".';
    return diagnostics.error(node, 'INVALID_ATTRIBUTE', message);
  }
  const spec = availableAttribute(name, node, scope) ?? null;
  if (change && spec && spec.type !== 'NUMBER') {
    diagnostics.error(
      node,
      'INVALID_ATTRIBUTE',
      `Δ subtracts, and ${quoted(name)} is not a number. Remove the Δ.`,
    );
  } else if (change && spec?.about) {
    const message = `Δ compares two revisions of the text, and ${quoted(name)} is the same for both, so this is always 0. Remove the Δ.`;
    diagnostics.warn(node, 'NO_CHANGE', message);
  } else if (change && scope.neverHasPrevious) {
    const message =
      'Δ is always unknown on these events, which have no previous revision. Add "update" to "events".';
    diagnostics.warn(node, 'NO_PREVIOUS_REVISION', message);
  }
  return { attribute: spec?.name ?? name, spec, change };
}

function availableAttribute(name: string, node: Node, scope: Scope): AttributeSpec | undefined {
  const { vocabulary, diagnostics, contentType } = scope;
  const spec = findAttribute(vocabulary, name);
  if (spec && contentType && !reaches(contentType, spec.about)) {
    const message = `A ${contentType.name} has no ${spec.about} in its context, so this rule is always unknown. Remove it, or move the conditional.`;
    return diagnostics.warn(node, 'NO_SUCH_CONTEXT', message);
  }
  if (spec) return spec;

  const known = vocabulary.attributes.map((attribute) => attribute.name);
  const [assessment] = splitAttribute(name);
  const siblings = known.filter((attribute) => attribute.startsWith(`${assessment}:`));
  if (siblings.length > 0) {
    const fix = suggest(name, known, `Use ${choices(siblings)}.`);
    return diagnostics.warn(
      node,
      'UNKNOWN_ATTRIBUTE',
      `There is no attribute ${quoted(name)}, so this rule is always unknown. ${fix}`,
    );
  }
  const assessments = [...new Set(known.map((attribute) => splitAttribute(attribute)[0]))];
  const fix = suggest(name, known, `Use ${choices(assessments)}.`);
  const message = `There is no assessment ${quoted(assessment)}, so the rule on ${quoted(name)} is always unknown. ${fix}`;
  return diagnostics.warn(node, 'UNKNOWN_ASSESSMENT', message);
}

function readOperator(node: Node, spec: AttributeSpec | null, { diagnostics }: Scope): Operator | undefined {
  const written = scalarOf(node) ?? '';
  const fitting = spec ? operatorsFor(spec.type) : Object.keys(OPERATORS);
  if (!isOperator(written)) {
    const meant = OPERATOR_SLIPS.get(written);
    const fix = meant ? `Write "${meant}".` : `Use ${choices(fitting)}.`;
    return diagnostics.error(node, 'UNKNOWN_OPERATOR', `There is no operator ${quoted(written)}. ${fix}`);
  }
  if (fitting.includes(written)) return written;
  const message = `"${written}" does not apply to ${spec?.name}. Use ${choices(fitting)}.`;
  return diagnostics.error(node, 'INVALID_OPERATOR', message);
}

function readReference(
  node: Node,
  spec: AttributeSpec | null,
  { diagnostics }: Scope,
): Reference | undefined {
  const written = scalarOf(node);
  const reference = spec && written !== undefined ? REFERENCES[spec.type].read(written) : written;
  if (reference !== undefined) return reference;
  const expected = spec ? REFERENCES[spec.type].expected : 'text or a number';
  const message = `${spec?.name ?? 'The attribute'} cannot be compared with this. Write ${expected}.`;
  return diagnostics.error(node, 'INVALID_VALUE', message);
}
