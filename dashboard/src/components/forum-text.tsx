import { Button } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { count, revealControls } from './format';
import classes from './forum-text.module.css';

/** A name, a title or any other short text from the forum, kept from disturbing the line that it is in. */
export function Inline({ children }: { children: string }) {
  return <bdi className={classes.inline}>{revealControls(children)}</bdi>;
}

export interface Span {
  start: number;
  end: number;
}

/** The text with its spans marked. They may overlap, and come in any order. */
export function Marks({ text, spans }: { text: string; spans: readonly Span[] }) {
  const parts: ReactNode[] = [];
  let done = 0;
  for (const span of spans.toSorted((one, other) => one.start - other.start || other.end - one.end)) {
    const [start, end] = [Math.max(span.start, done), Math.min(span.end, text.length)];
    if (end <= start) continue;
    parts.push(
      revealControls(text.slice(done, start)),
      <mark key={start} className={classes.mark}>
        {revealControls(text.slice(start, end))}
      </mark>,
    );
    done = end;
  }
  return [...parts, revealControls(text.slice(done))];
}

interface MarkedTextProps {
  text: string;
  spans?: readonly Span[];
  foldAt?: number;
}

/** A post's text as it was written, markup and all, with what matched marked. A very long one is folded. */
export function MarkedText({ text, spans = [], foldAt = 1500 }: MarkedTextProps) {
  const [unfolded, setUnfolded] = useState(false);
  const folded = !unfolded && text.length > foldAt * 1.2;
  const hiddenMatches = spans.filter(({ end }) => end > foldAt).length;
  return (
    <div>
      <div className={classes.text} dir="auto">
        <Marks text={folded ? `${text.slice(0, foldAt).toWellFormed()}…` : text} spans={spans} />
      </div>
      {folded && (
        <Button variant="light" size="compact-sm" mt="xs" onClick={() => setUnfolded(true)}>
          Show {count(text.length - foldAt, 'more character')}
          {hiddenMatches > 0 && `, with ${count(hiddenMatches, 'match', 'matches')}`}
        </Button>
      )}
    </div>
  );
}
