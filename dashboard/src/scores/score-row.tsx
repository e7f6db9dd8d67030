import { Button } from '@mantine/core';
import { type MouseEvent, useRef, useState } from 'react';
import { graphql } from '../api/graphql';
import { useApiMutation } from '../api/hooks';
import { formatValue } from '../components/format';
import { Inline } from '../components/forum-text';
import { Grounds } from '../components/grounds';
import { RelativeTime } from '../components/relative-time';
import { InlineError } from '../components/states';
import { ExactValue } from './exact-value';
import { isLocal, isYesOrNo, nameOfScore, takesCorrection } from './score';
import { ScoreValue, shown } from './score-value';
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

/** It avoids "corrected", since a decision teaches a model that was right too. */
function Said({ score, correction }: { score: Score; correction: NonNullable<Score['correction']> }) {
  const { value, actor, fromDecision, correctedAt, unsent } = correction;
  const answer = ANSWERS.find((each) => each.value === value);
  return (
    <span>
      {actor ? <Inline>{actor.name}</Inline> : 'Someone on the forum'} said that{' '}
      <b>{answer?.label.toLowerCase() ?? `it should be ${formatValue(value)}`}</b>
      {fromDecision && ', by deciding on the post'}, <RelativeTime at={correctedAt} />.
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
  const { attribute, logged, current, correctable, correction } = score;
  const answers = useRef<HTMLDivElement>(null);
  // A local model's source names its adaptation, so it changes once the model has learned.
  const [taught, setTaught] = useState<string | null>();
  const mutation = useApiMutation(CorrectScore, { inline: true, refreshes: [ScoresQuery] });
  function correct(value: number | null) {
    if (mutation.isPending) return;
    setTaught(current?.source);
    mutation.mutate({ inspectionId, attribute, value }, { onSuccess: () => typing && onTyping(false) });
  }
  function takeBack({ currentTarget }: MouseEvent) {
    // The button is about to go, and with the focus lost the next letter would decide on the post.
    if (currentTarget === document.activeElement) answers.current?.querySelector('button')?.focus();
    correct(null);
  }

  const first = logged ?? current;
  if (!first) return null;
  const name = nameOfScore(score);
  // After a correction the relearned score is worth showing even if it has hardly moved.
  const differs =
    current && (shown(current) !== shown(first) || (correction && current.source !== first.source));
  const learning = mutation.isSuccess && correction && current && current.source === taught;

  return (
    <li className={classes.score} aria-label={name}>
      <div className={classes.line}>
        <span className={classes.values} aria-live="polite">
          <b className={classes.name}>{name}</b>
          <ScoreValue label={logged ? 'Rules saw' : undefined} measured={first} />
        </span>
        {takesCorrection(score) && (
          <Button.Group ref={answers} aria-label={`Correct ${name}`}>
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
      {/* A local model's version matters only where it tells two values apart. */}
      <Grounds of={isLocal(score) && !differs ? { ...first, source: null } : first} />
      <div className={classes.since} aria-live="polite">
        {differs && (
          <Grounds of={current}>
            {/* It is always of the whole text, which can be all that sets the two apart. */}
            <ScoreValue
              label={first.name.includes('unquoted') ? 'Now, with any quotes' : 'Now'}
              measured={current}
            />
          </Grounds>
        )}
        {learning && <span className={classes.quiet}>Learning…</span>}
      </div>
      {correction && (
        <div className={classes.correction}>
          <Said score={score} correction={correction} />{' '}
          {correctable && (
            <Button {...BUTTON} variant="subtle" onClick={takeBack}>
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
