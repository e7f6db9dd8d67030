import { table } from '../cli/terminal';

type Target = { atLeast: number } | { atMost: number };

const TARGETS: Record<string, Target> = {
  rules: { atLeast: 1 },
  wordsVsProfanity: { atLeast: 2 },
  wordsVsObscenity: { atLeast: 20 },
  verdicts: { atLeast: 0.3 },
  latency: { atMost: 6 },
  batch: { atLeast: 1 },
  history: { atLeast: 0.8 },
  fanOut: { atLeast: 0.5 },
};

export type Figures = Record<string, unknown>;

const ratiosIn = (figures: Figures) =>
  Object.entries(TARGETS).flatMap(([key, target]) =>
    key in figures ? { key, target, ratio: (figures[key] as { ratio: number }).ratio } : [],
  );

export function summary(figures: Figures): string {
  const rows = ratiosIn(figures).map(({ key, target, ratio }) =>
    'atLeast' in target
      ? [key, String(ratio), `at least ${target.atLeast}`, ratio >= target.atLeast ? 'met' : 'MISSED']
      : [key, String(ratio), `at most ${target.atMost}`, ratio <= target.atMost ? 'met' : 'MISSED'],
  );
  return rows.length > 0 ? table(['Key', 'Ratio', 'Target', ''], rows) : '';
}

/** Each ratio as a number under its key, and all that was measured under `details`. */
export function lastLine(figures: Figures): string {
  return JSON.stringify({
    ...Object.fromEntries(ratiosIn(figures).map(({ key, ratio }) => [key, ratio])),
    details: figures,
  });
}
