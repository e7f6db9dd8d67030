import { graphql, type ResultOf } from '../api/graphql';
import type { Span } from './forum-text';
import { MeasuredFragment } from './measured';

/** What TraceTree and matchedSpans need: `trace { ...Trace }`. */
export const TraceFragment = graphql(
  `
    fragment Trace on ConditionalTrace {
      name
      mode
      builtIn
      result
      skipped
      actions
      nodes {
        kind
        depth
        result
        operator
        reference
        ignoreCase
        attribute {
          ...Measured
        }
      }
    }
  `,
  [MeasuredFragment],
);

export type Trace = ResultOf<typeof TraceFragment>;
export type TraceNode = Trace['nodes'][number];

/** The nodes that made a conditional match: not a rule that held in a group that failed, for one. */
function reliedOn({ nodes }: Trace): TraceNode[] {
  const groups: (TraceNode | undefined)[] = [];
  return nodes.filter((node) => {
    const group = groups[node.depth - 1];
    const counts =
      node.depth === 0 ? node.result === 'TRUE' : group?.kind === 'NOT' || group?.result === node.result;
    groups[node.depth] = counts ? node : undefined;
    return counts;
  });
}

/** Whether a rule came to its result because the value was high. */
function foundHigh({ operator, reference, result }: TraceNode): boolean {
  if (operator === '<' || operator === '<=') return result === 'FALSE';
  const hasFloor = operator === 'between' && Number([reference].flat()[0]) > 0;
  return result === 'TRUE' && (operator === '>' || operator === '>=' || hasFloor);
}

/** The places in the title or the content that made conditionals match: what was counted, or raised a score. */
export function matchedSpans(trace: readonly Trace[], field: 'title' | 'content'): Span[] {
  return trace
    .flatMap(reliedOn)
    .flatMap((node) =>
      (node.attribute?.matches ?? []).filter(({ weight }) =>
        weight === null ? node.result === 'TRUE' : weight > 0 && foundHigh(node),
      ),
    )
    .filter((match) => match.field === field);
}
