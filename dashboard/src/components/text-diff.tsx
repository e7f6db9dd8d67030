import { type Change, diffLines, diffWordsWithSpace } from 'diff';
import { useMemo } from 'react';
import { count, revealControls } from './format';
import classes from './forum-text.module.css';

const PATIENCE_MS = 300;
const CONTEXT_LINES = 3;
const CONTEXT_CHARACTERS = 300;

type Part = Pick<Change, 'value'> & Partial<Change> & { gap?: true };

/** Leaves out the middle of a long unchanged part. */
function shorten(part: Part, byLine: boolean): Part[] {
  const units = byLine ? part.value.split(/(?<=\n)/) : [...part.value];
  const context = byLine ? CONTEXT_LINES : CONTEXT_CHARACTERS;
  if (part.added || part.removed || units.length <= context * 3) return [part];
  return [
    { value: units.slice(0, context).join('') },
    {
      value: ` … ${count(units.length - context * 2, byLine ? 'unchanged line' : 'unchanged character')} … `,
      gap: true,
    },
    { value: units.slice(-context).join('') },
  ];
}

function partsOf(before: string, after: string, byLine: boolean): Part[] {
  const options = { timeout: PATIENCE_MS };
  const changes = byLine ? diffLines(before, after, options) : diffWordsWithSpace(before, after, options);
  // Texts with too little in common to compare in time are shown as one replacing the other.
  const parts: Part[] = changes ?? [
    { value: before, removed: true },
    { value: after, added: true },
  ];
  return parts.flatMap((part) => shorten(part, byLine));
}

/** What changed between two texts: by word for prose, by line for a ruleset. */
export function TextDiff({
  before,
  after,
  by = 'word',
}: {
  before: string;
  after: string;
  by?: 'word' | 'line';
}) {
  const byLine = by === 'line';
  const parts = useMemo(() => partsOf(before, after, byLine), [before, after, byLine]);
  return (
    <div className={byLine ? `${classes.text} ${classes.lines}` : classes.text} dir="auto">
      {parts.map(({ value, added, removed, gap }, index) => {
        const sign = added ? '+ ' : removed ? '− ' : '  ';
        const text = revealControls(byLine ? value.replace(/\n$/, '').replace(/^/gm, sign) : value);
        if (added)
          return (
            <ins key={index} className={classes.added}>
              {text}
            </ins>
          );
        if (removed)
          return (
            <del key={index} className={classes.removed}>
              {text}
            </del>
          );
        return (
          <span key={index} className={gap && classes.gap}>
            {text}
          </span>
        );
      })}
    </div>
  );
}
