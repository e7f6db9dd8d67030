import { LocalModels } from '../../models/local-models';
import type { ModelName } from '../../models/names';
import type { Passage } from '../../models/passage';
import { piecesOf } from '../data/pieces';
import { from, type Row, type Source } from '../data/rows';
import { isHeldOut } from '../held-out';
import { train } from '../train';
import type { Scored } from './measures';

/** The corpus, the shipped models, and models trained without one source, each only once. */
export class Trials {
  private readonly trained = new Map<string, LocalModels>();

  constructor(
    readonly corpus: readonly Row[],
    readonly shipped: LocalModels,
  ) {}

  without(source: Source, ...names: ModelName[]): LocalModels {
    const key = [source, ...names].join();
    const models = this.trained.get(key) ?? new LocalModels(train(this.allBut(source), names), key);
    this.trained.set(key, models);
    return models;
  }

  allBut(source: Source): Row[] {
    return this.corpus.filter((row) => row.source !== source);
  }

  heldOut(source: Source): Row[] {
    return from(this.corpus, source).filter(isHeldOut);
  }

  /** Harmless texts that no model has seen. */
  get benign(): Record<'Forum posts' | 'The same, cut into comments', Passage[]> {
    const posts = this.heldOut('beer').map(({ passage }) => passage);
    return { 'Forum posts': posts, 'The same, cut into comments': posts.flatMap(piecesOf) };
  }
}

export type Scorer = (passage: Passage) => number;

/** An unknown score counts as 0, since no rule would act on it. */
export const scorerOf =
  (models: LocalModels, name: ModelName): Scorer =>
  (passage) =>
    models.read(passage).score(name) ?? 0;

/** Rows without a label are left out. A graded label is positive from 0.5. */
export function scored(
  rows: readonly Row[],
  labelOf: (row: Row) => number | undefined,
  score: (passage: Passage, row: Row) => number,
): Scored[] {
  return rows.flatMap((row) => {
    const label = labelOf(row);
    return label === undefined ? [] : { score: score(row.passage, row), isPositive: label >= 0.5 };
  });
}
