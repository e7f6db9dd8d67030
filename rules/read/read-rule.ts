import { MAX_PATTERN_LENGTH, PatternError } from '../../text/words/pattern';
import {
  type Comparison,
  compileComparison,
  isOperator,
  type Operator,
  OPERATORS,
  operatorsFor,
  type Reference,
  REFERENCES,
  type Scalar,
} from '../operators';
import type { Rule } from '../ruleset';
import type { AttributeSpec } from '../vocabulary';
import { choices, quoted, suggest } from './diagnostics';
import { itemsOf, type Node, propertiesOf, scalarOf, textOf } from './json';
import { readAttribute } from './read-attribute';
import type { Scope } from './scope';

export const RULE_FORM = '["core:wordfilterCount", ">=", "3"]';

const NEVER_RUN: Comparison = { test: () => false };
const OPERATOR_SLIPS = new Map([
  ['==', '='],
  ['===', '='],
  ['=>', '>='],
  ['=<', '<='],
  ['<>', '!='],
  ['!==', '!='],
  ['≥', '>='],
  ['≤', '<='],
  ['~', 'matches'],
  ['regex', 'matches'],
]);

export function readRule(node: Node, scope: Scope): Rule | undefined {
  const { diagnostics } = scope;
  const [attributeNode, operatorNode, referenceNode, optionsNode, ...extra] = itemsOf(node) ?? [];
  if (
    !attributeNode ||
    !operatorNode ||
    !referenceNode ||
    (optionsNode && optionsNode.type !== 'object') ||
    extra.length > 0
  ) {
    return diagnostics.error(
      node,
      'INVALID_RULE',
      `This is neither a rule nor a group. A rule has three parts: ${RULE_FORM}.`,
    );
  }
  const attribute = readAttribute(textOf(attributeNode) ?? '', attributeNode, scope);
  const spec = attribute?.spec ?? null;
  const operator = readOperator(operatorNode, spec, scope);
  const reference = readReference(referenceNode, operator, spec, scope);
  const ignoreCase = readIgnoreCase(optionsNode, scope);
  if (!attribute || !operator || reference === undefined) return undefined;

  const doubt = spec?.type === 'TEXT' && doubtAbout(operator, String(reference));
  if (doubt) diagnostics.warn(referenceNode, 'DOUBTFUL_VALUE', doubt);

  try {
    if (operator === 'matches' && String(reference).length > MAX_PATTERN_LENGTH)
      throw new PatternError(`it is over ${MAX_PATTERN_LENGTH} characters`);
    const comparison = spec
      ? compileComparison(operator, reference, { type: spec.type, ignoreCase })
      : NEVER_RUN;
    return { kind: 'rule', ...attribute, operator, reference, ignoreCase, ...comparison };
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    return diagnostics.error(
      referenceNode,
      'INVALID_PATTERN',
      `The pattern ${quoted(String(reference))} cannot be used: ${error.message}. Rewrite that part.`,
    );
  }
}

function doubtAbout(operator: Operator, text: string): string | undefined {
  if (text === '' && ['contains', 'startsWith', 'endsWith', 'matches'].includes(operator))
    return 'This holds for every text. To test for an empty one, use "=".';
  if (operator === 'matches' && /^\/.+\/[gimsu]+$/.test(text))
    return 'The slashes count as part of the pattern. Leave them out, and for "i" add { "ignoreCase": true }.';
  return undefined;
}

function readOperator(node: Node, spec: AttributeSpec | null, { diagnostics }: Scope): Operator | undefined {
  const written = scalarOf(node) ?? '';
  const fitting = spec ? operatorsFor(spec.type) : (Object.keys(OPERATORS) as Operator[]);
  if (!isOperator(written)) {
    const meant = OPERATOR_SLIPS.get(written);
    const words = fitting.filter((name) => name.length > 2 && written.length > 2);
    const any = `Use ${choices(fitting)}.`;
    const fix = meant ? `Write "${meant}".` : words.length > 0 ? suggest(written, words, any) : any;
    return diagnostics.error(node, 'UNKNOWN_OPERATOR', `There is no operator ${quoted(written)}. ${fix}`);
  }
  if (fitting.includes(written)) return written;
  return diagnostics.error(
    node,
    'INVALID_OPERATOR',
    `"${written}" does not apply to ${spec?.name}. Use ${choices(fitting)}.`,
  );
}

function readReference(
  node: Node,
  operator: Operator | undefined,
  spec: AttributeSpec | null,
  scope: Scope,
): Reference | undefined {
  const { diagnostics } = scope;
  const items = itemsOf(node);
  const takes = operator ? OPERATORS[operator].takes : items && 'list';
  if (takes !== 'list' && takes !== 'range') return readScalar(node, spec, scope);

  if (!items?.length || (takes === 'range' && items.length !== 2)) {
    const form =
      takes === 'range'
        ? 'the lowest and the highest value, such as [1, 10]'
        : 'a list of at least one value, in [ ]';
    return diagnostics.error(node, 'INVALID_VALUE', `Compare with ${form}.`);
  }
  const values = items.flatMap((item) => readScalar(item, spec, scope) ?? []);
  if (values.length < items.length) return undefined;
  if (takes === 'range' && Number(values[0]) > Number(values[1])) {
    return diagnostics.error(node, 'INVALID_VALUE', 'Nothing lies between these. Put the lower value first.');
  }
  return values;
}

function readScalar(node: Node, spec: AttributeSpec | null, { diagnostics }: Scope): Scalar | undefined {
  const written = scalarOf(node);
  const value = spec && written !== undefined ? REFERENCES[spec.type].read(written) : written;
  if (value !== undefined) return value;
  const expected = spec ? REFERENCES[spec.type].expected : 'text or a number';
  const forLists =
    spec && node.type === 'array'
      ? operatorsFor(spec.type).filter((name) => OPERATORS[name].takes !== 'one')
      : [];
  const otherwise = forLists.length > 0 ? `, or for several use ${choices(forLists)}` : '';
  return diagnostics.error(
    node,
    'INVALID_VALUE',
    `${spec?.name ?? 'The attribute'} cannot be compared with this. Write ${expected}${otherwise}.`,
  );
}

function readIgnoreCase(options: Node | undefined, { diagnostics }: Scope): boolean {
  const node = options && propertiesOf(options, diagnostics, ['ignoreCase']).get('ignoreCase');
  if (node && node.type !== 'boolean')
    diagnostics.error(node, 'INVALID_VALUE', 'Write "ignoreCase" as true or false.');
  return node?.value === true;
}
