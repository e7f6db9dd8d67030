import type { LocalModels } from '../../models/local-models';
import type { Row } from '../data/rows';
import { attributes, falseAlarms, spam, toxicity } from './accuracy';
import { dialectBias, identityBias } from './bias';
import { language } from './language';
import { learningCurves } from './learning-curves';
import { markdownOf } from './table';
import { Trials } from './trials';

const TABLES = [spam, toxicity, attributes, falseAlarms, learningCurves, language, identityBias, dialectBias];

/** The model card's tables, one at a time. No figure comes from a row that its model has learned from. */
export async function* evaluate(corpus: readonly Row[], shipped: LocalModels): AsyncGenerator<string> {
  const trials = new Trials(corpus, shipped);
  for (const table of TABLES) yield markdownOf(await table(trials));
}
