import { Badge, Button } from '@mantine/core';
import { type MouseEvent, useState } from 'react';
import { graphql } from '../api/graphql';
import { useApiMutation } from '../api/hooks';
import { formatMeasured, formatValue } from '../components/format';
import { Inline } from '../components/forum-text';
import { Grounds } from '../components/grounds';
import type { Measured } from '../components/measured';
import { RelativeTime } from '../components/relative-time';
import { InlineError } from '../components/states';
import { ExactValue } from './exact-value';
import { correctionOf, isHigh, isLocal, isYesOrNo, nameOfScore } from './score';
import classes from './scores.module.css';
import { type Score, ScoresQuery } from './use-scores';

const CorrectScore = graphql(`
  mutation CorrectScore($inspectionId: ID!, $attribute: String!, $value: Float) {
    correctScore(inspectionId: $inspectionId, attribute: $attribute, value: $value) {
      id
    }
  }
`);

const ANSWERS = [
  { value: 1, label: 'It is' },
  { value: 0, label: 'It is not' },
];

function shown({ value }: Measured): string {
  if (value === null) return 'Unknown';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  return formatMeasured(value);
}

function Value({ label, measured }: { label: string; measured: Measured }) {
  return (
    <span className={classes.quiet}>
      {label} <Badge color={isHigh(measured) ? 'orange' : 'gray'}>{shown(measured)}</Badge>
    </span>
  );
}

function Corrected({ score, correction }: { score: Score; correction: NonNullable<Score['correction']> }) {
  const { value, actor, fromDecision, correctedAt, unsent } = correction;
  const answer = ANSWERS.find((each) => each.value === value);
  return (
    <span>
      Corrected to <b>{answer ? `“${answer.label.toLowerCase()}”` : formatValue(value)}</b> by{' '}
      {actor ? <Inline>{actor.name}</Inline> : 'someone on the forum'}
      {fromDecision && ', through a decision on the post'}, <RelativeTime at={correctedAt} />.
      {!isLocal(score) && unsent && ' The provider has yet to be told.'}
    </span>
  );
}

/** A click leaves the focus where it was, so that the deciding keys go on working after it. */
const keepFocus = (event: MouseEvent) => event.preventDefault();
const BUTTON = { size: 'compact-xs', variant: 'default', fw: 500, onMouseDown: keepFocus } as const;

interface ScoreRowProps {
  inspectionId: string;
  score: Score;
  /** Whether its field for an exact value is open. */
  typing: boolean;
  onTyping: (typing: boolean) => void;
}

export function ScoreRow({ inspectionId, score, typing, onTyping }: ScoreRowProps) {
  const { attribute, logged, current, correctable } = score;
  // A local model's source names its adaptation, so it changes once the model has learned.
  const [taught, setTaught] = useState<string | null>();
  const mutation = useApiMutation(CorrectScore, { inline: true, refreshes: [ScoresQuery] });
  function correct(value: number | null) {
    if (mutation.isPending) return;
    setTaught(current?.source);
    mutation.mutate({ inspectionId, attribute, value }, { onSuccess: () => typing && onTyping(false) });
  }

  const first = logged ?? current;
  if (!first) return null;
  const name = nameOfScore(score);
  const correction = correctionOf(score);
  // After a correction the relearned score is worth showing even if it has hardly moved.
  const differs =
    current && (shown(current) !== shown(first) || (correction && current.source !== first.source));
  const since = differs ? current : null;
  // `current` is always of the whole text, which can be all that sets the two apart.
  const wasUnquoted = since && first.name.includes('unquoted');
  const learning = mutation.isSuccess && current && current.source === taught;

  return (
    <li className={classes.score} aria-label={name}>
      <div className={classes.line}>
        <span className={classes.values} aria-live="polite">
          <b className={classes.name}>{name}</b>
          {logged && (
            <Value label={wasUnquoted ? 'Rules saw, outside quotes' : 'Rules saw'} measured={logged} />
          )}
          {current && (since || !logged) && (
            <Value label={wasUnquoted ? 'Now, in all' : 'Now'} measured={current} />
          )}
          {learning && <span className={classes.quiet}>Learning…</span>}
        </span>
        {correctable && (
          <Button.Group aria-label={`Correct ${name}`}>
            {ANSWERS.map(({ value, label }) => (
              <Button
                key={value}
                {...BUTTON}
                aria-pressed={correction?.value === value}
                onClick={() => correct(value)}
              >
                {label}
              </Button>
            ))}
            {!isYesOrNo(score) && (
              <Button {...BUTTON} aria-expanded={typing} onClick={() => onTyping(!typing)}>
                Exactly…
              </Button>
            )}
          </Button.Group>
        )}
      </div>
      {first.value === null && first.reason && (
        <div>
          <Inline>{first.reason}</Inline>
        </div>
      )}
      <Grounds of={first} lead={since ? 'Then' : undefined} />
      {since && <Grounds of={since} lead="Now" />}
      {correction && (
        <div className={classes.correction}>
          <Corrected score={score} correction={correction} />{' '}
          {correctable && (
            <Button {...BUTTON} variant="subtle" onClick={() => correct(null)}>
              Take it back
            </Button>
          )}
        </div>
      )}
      {typing && <ExactValue name={name} onSave={correct} onClose={() => onTyping(false)} />}
      <InlineError error={mutation.error} />
    </li>
  );
}
