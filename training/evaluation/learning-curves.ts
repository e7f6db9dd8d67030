import { adapt, type Lesson } from '../../models/adapt';
import type { Passage } from '../../models/passage';
import { from, type Source } from '../data/rows';
import { memoised } from '../memoised';
import { seeded, shuffled } from '../random';
import { auc, mean, shareOf } from './measures';
import { decimal, percent, type Table } from './table';
import { scored, type Trials } from './trials';

const STEPS = [0, 10, 30, 100, 300, 1000];
const DRAWS = [1, 2, 3, 4, 5];
const MOST_TESTED = 2000;

/** Each is a forum that the model has never seen. */
const FORUMS = [
  ['Spam in text messages', 'sms', 'spam'],
  ['Spam under the LMFAO video', 'LMFAO', 'spam'],
  ['Toxicity in tweets', 'tweets', 'toxicity'],
] as const;

const MODERATORS: Record<string, (lessons: Lesson[]) => Lesson[]> = {
  'All right': (lessons) => lessons,
  'One in ten wrong': (lessons) =>
    lessons.map((lesson, at) => (at % 10 === 0 ? { ...lesson, target: 1 - lesson.target } : lesson)),
  'Removals only': (lessons) => lessons.filter(({ target }) => target === 1),
};

export async function learningCurves(trials: Trials): Promise<Table> {
  const rows = [];
  for (const [forum, source, model] of FORUMS) {
    const pointAt = curveOf(trials, source, model);
    for (const [moderators, teach] of Object.entries(MODERATORS)) {
      const cells = [];
      for (const lessons of STEPS) cells.push(await pointAt(lessons, teach));
      rows.push([forum, moderators, ...cells]);
    }
  }
  return {
    title: 'Learning: AUC, and the share misjudged at 0.5, by number of decisions',
    head: ['Forum', 'Decisions', ...STEPS.map((step) => step.toLocaleString('en'))],
    rows,
  };
}

function curveOf(trials: Trials, source: Source, model: 'spam' | 'toxicity') {
  const models = trials.without(source, model);
  const read = memoised((passage: Passage) => models.read(passage));
  const rows = shuffled(from(trials.corpus, source), seeded(0));
  const tested = rows.splice(0, Math.min(MOST_TESTED, Math.floor(rows.length / 2)));

  return async (size: number, teach: (lessons: Lesson[]) => Lesson[]): Promise<string> => {
    if (size > rows.length) return '–';
    const draws = [];
    for (const seed of DRAWS) {
      const lessons = shuffled(rows, seeded(seed))
        .slice(0, size)
        .map(({ passage, human }) => ({ passage, target: human[model] ?? 0 }));
      const adaptation = await adapt(models, model, teach(lessons));
      draws.push(
        scored(
          tested,
          ({ human }) => human[model],
          (passage) => read(passage).score(model, adaptation) ?? 0,
        ),
      );
    }
    const misjudged = shareOf(draws.flat(), ({ score, isPositive }) => score >= 0.5 !== isPositive);
    return `${decimal(mean(draws.map(auc)))}, ${percent(misjudged)}`;
  };
}
