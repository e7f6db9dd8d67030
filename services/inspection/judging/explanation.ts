import { type Measurement, unknown } from '../../../platform/content/assessment';
import { writtenName } from '../../../rules/attribute-names';
import { expandTrace, type OutlineRule, type TracedNode } from '../../../rules/trace';
import { type AssessmentRecord, readingOf } from '../assessments/readings';
import type { Outline } from '../rulesets/compiled-ruleset';
import type { AssessmentResult, AttributeValue, ConditionalTrace, TraceNode } from './explanation.types';

export const NOT_AVAILABLE = unknown('There is no such attribute.');

export function attributeValue(name: string, measurement: Measurement): AttributeValue {
  return { name, matches: [], ...measurement };
}

export function explainAssessments(records: readonly AssessmentRecord[]): AssessmentResult[] {
  return records.map(({ values, ...record }) => ({
    ...record,
    attributes: Object.entries(values).map(([own, measurement]) =>
      attributeValue(`${record.name}:${own}`, measurement),
    ),
  }));
}

export function explainTrace(
  outline: Outline,
  trace: string,
  records: readonly AssessmentRecord[],
  hasPrevious: boolean,
): ConditionalTrace[] {
  function valueOf(rule: OutlineRule, wasMeasured: boolean): Measurement {
    if (!rule.available) return NOT_AVAILABLE;
    if (rule.unserved) return unknown(rule.unserved);
    const absent = wasMeasured ? 'It is left out of the log.' : 'It was not needed.';
    return readingOf(records, rule, hasPrevious) ?? unknown(absent);
  }

  function explainNode({ node, depth, result }: TracedNode): TraceNode {
    if (node.kind !== 'rule') return { kind: node.kind, depth, result };
    const { kind, operator, reference, ignoreCase } = node;
    const name = writtenName(node.standsInFor ?? node.attribute, node.change);
    return {
      kind,
      depth,
      result,
      operator,
      reference,
      ignoreCase,
      attribute: attributeValue(name, valueOf(node, result !== 'NOT_NEEDED')),
    };
  }

  return expandTrace(outline, trace).map(({ entry: { name, mode, builtIn, actions, skipped }, nodes }) => ({
    skipped,
    name,
    mode,
    builtIn,
    actions,
    result: nodes[0]?.result ?? 'UNKNOWN',
    nodes: nodes.map(explainNode),
  }));
}
