import { graphql, type ResultOf } from '../api/graphql';
import type { Span } from './forum-text';

/** What TraceTree and matchedSpans need: `trace { ...Trace }`. */
export const TraceFragment = graphql(`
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
        name
        value
        reason
        matches {
          field
          start
          end
          text
        }
      }
    }
  }
`);

export type Trace = ResultOf<typeof TraceFragment>;
export type TraceNode = Trace['nodes'][number];

/** The places in the title or the content that rules of the matching conditionals counted. */
export function matchedSpans(trace: readonly Trace[], field: 'title' | 'content'): Span[] {
  return trace
    .filter(({ result }) => result === 'TRUE')
    .flatMap(({ nodes }) => nodes)
    .flatMap(({ result, attribute }) => (result === 'TRUE' && attribute ? attribute.matches : []))
    .filter((match) => match.field === field);
}
