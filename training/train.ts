import { MODEL_NAMES, type ModelName } from '../models/names';
import type { Weights } from '../models/weights-file';
import { buildVocabulary } from './build-vocabulary';
import type { Row } from './data/rows';
import { isHeldOut } from './held-out';
import { trainAttribute } from './recipes/attributes';
import { trainSpam } from './recipes/spam';
import { trainToxicity } from './recipes/toxicity';

/** The same rows always give the same weights. Those that are held out teach nothing, not even words. */
export function train(corpus: readonly Row[], names: readonly ModelName[] = MODEL_NAMES): Weights {
  const rows = corpus.filter((row) => !isHeldOut(row));
  const vocabulary = buildVocabulary(rows);
  const models: Weights['models'] = {};
  const toxicity = () => (models.toxicity ??= trainToxicity(rows, vocabulary));
  for (const name of names) {
    if (name === 'spam') Object.assign(models, trainSpam(rows, vocabulary));
    else if (name === 'toxicity') toxicity();
    else models[name] = trainAttribute(name, rows, vocabulary, toxicity());
  }
  return { vocabulary, models };
}
