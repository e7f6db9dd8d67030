import type { ReactNode } from 'react';
import { Inline } from './forum-text';
import classes from './grounds.module.css';
import type { Measured } from './measured';

const DIRECTIONS = [
  { label: 'Raised by', sign: 1 },
  { label: 'Lowered by', sign: -1 },
];

/** What a score rests on: the words that weighed most either way, and the model or service that gave it. */
export function Grounds({ of: { matches, source }, children }: { of: Measured; children?: ReactNode }) {
  const weighed = DIRECTIONS.map(({ label, sign }) => ({
    label,
    words: [
      ...new Set(matches.filter(({ weight }) => Math.sign(weight ?? 0) === sign).map(({ text }) => text)),
    ],
  })).filter(({ words }) => words.length > 0);
  if (weighed.length === 0 && !source && !children) return null;
  return (
    <div className={classes.grounds}>
      {children}
      {weighed.map(({ label, words }) => (
        <span key={label} role="group" aria-label={label} className={classes.words}>
          {label}{' '}
          {words.map((word) => (
            <Inline key={word}>{word}</Inline>
          ))}
        </span>
      ))}
      {source && (
        <span>
          Source: <Inline>{source}</Inline>
        </span>
      )}
    </div>
  );
}
