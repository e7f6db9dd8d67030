import { Badge, Text } from '@mantine/core';
import { Check, ChevronRight, CircleHelp, Minus, X } from 'lucide-react';
import { formatMeasured, formatValue } from './format';
import { Inline, Marks } from './forum-text';
import { Grounds } from './grounds';
import type { Trace, TraceNode } from './trace';
import classes from './trace-tree.module.css';

const MATCHES_SHOWN = 8;
const GROUPS = { ALL: 'All of', ANY: 'Any of', NOT: 'Not' };
const RESULTS = {
  TRUE: { icon: Check, label: 'True', outcome: 'Matched', rank: 0 },
  UNKNOWN: { icon: CircleHelp, label: 'Unknown', outcome: 'Unknown', rank: 1 },
  FALSE: { icon: X, label: 'False', outcome: 'Did not match', rank: 2 },
  NOT_NEEDED: { icon: Minus, label: 'Not needed', outcome: 'Not needed', rank: 3 },
};

function Rule({ node: { attribute, operator, reference, ignoreCase, result } }: { node: TraceNode }) {
  if (!attribute) return null;
  const counted = attribute.matches.filter(({ weight }) => weight === null);
  const words = [...new Set(counted.map(({ text }) => text))];
  return (
    <>
      <code>
        {attribute.name} {operator} <bdi>{formatValue(reference)}</bdi>
        {ignoreCase && ' (any case)'}
      </code>
      <span className={classes.value}>
        {attribute.value === null ? (
          result === 'NOT_NEEDED' ? (
            'not needed'
          ) : (
            <Inline>{attribute.reason ?? ''}</Inline>
          )
        ) : (
          <>
            value{' '}
            <b>
              <bdi>{formatMeasured(attribute.value, reference)}</bdi>
            </b>
          </>
        )}
      </span>
      {words.slice(0, MATCHES_SHOWN).map((word) => (
        <bdi key={word}>
          <Marks text={word} spans={[{ start: 0, end: word.length }]} />
        </bdi>
      ))}
      {words.length > MATCHES_SHOWN && (
        <span className={classes.value}>and {words.length - MATCHES_SHOWN} more</span>
      )}
      <Grounds of={attribute} />
    </>
  );
}

/** `nodes` is a flattened forest: each is followed by its own items, which are deeper. */
function Nodes({ nodes }: { nodes: TraceNode[] }) {
  const starts = nodes.flatMap(({ depth }, index) => (depth === nodes[0]?.depth ? index : []));
  return (
    <ul className={classes.nodes}>
      {starts.map((start, place) => {
        const [node, ...items] = nodes.slice(start, starts[place + 1]);
        if (!node) return null;
        const { icon: Icon, label } = RESULTS[node.result];
        return (
          <li key={start}>
            <div className={classes.node} data-result={node.result}>
              <Icon size={15} role="img" aria-label={label} />
              <div>{node.kind === 'RULE' ? <Rule node={node} /> : GROUPS[node.kind]}</div>
            </div>
            {items.length > 0 && <Nodes nodes={items} />}
          </li>
        );
      })}
    </ul>
  );
}

function Conditional({ trace: { name, mode, builtIn, result, skipped, actions, nodes } }: { trace: Trace }) {
  return (
    <details
      className={classes.conditional}
      open={result === 'TRUE' || result === 'UNKNOWN'}
      data-result={result}
    >
      <summary>
        <ChevronRight size={15} />
        <span className={classes.name}>
          <Inline>{name}</Inline>
        </span>
        {builtIn && <Badge color="gray">Built in</Badge>}
        {mode === 'SHADOW' && <Badge color="grape">Shadow</Badge>}
        <span className={classes.outcome}>{skipped ? 'Skipped' : RESULTS[result].outcome}</span>
      </summary>
      <div className={classes.body}>
        {skipped ?? <Nodes nodes={nodes} />}
        {actions.length > 0 && (
          <Text size="xs" c="dimmed" mt={6}>
            {result === 'TRUE' && mode === 'LIVE' ? 'Asks for' : 'Would ask for'}{' '}
            <code>{actions.join(', ')}</code>
          </Text>
        )}
      </div>
    </details>
  );
}

/** Each conditional's rule tree with every value and result. Those that matched come first, and open. */
export function TraceTree({ trace }: { trace: readonly Trace[] }) {
  if (trace.length === 0)
    return (
      <Text size="sm" c="dimmed">
        No conditional ran.
      </Text>
    );
  return (
    <div className={classes.tree}>
      {trace
        .toSorted(
          (one, other) =>
            RESULTS[one.result].rank - RESULTS[other.result].rank ||
            Number(one.builtIn) - Number(other.builtIn),
        )
        .map((each, index) => (
          <Conditional key={`${index} ${each.name}`} trace={each} />
        ))}
    </div>
  );
}
