import { distinct } from '../models/buckets';
import { bucketsOf, featuresOf } from '../models/features';
import type { Passage } from '../models/passage';
import { Terms } from '../models/terms';
import { stretchesOf } from '../models/windows';
import { memoised } from './memoised';

const terms = new Terms();

/** What training needs of a passage's features. */
export const prepared = memoised((passage: Passage) => {
  const features = featuresOf(passage, terms);
  const stretches = stretchesOf(features);
  return {
    stretches,
    buckets: distinct(bucketsOf(features), features.linkBuckets).slice(),
    words: features.tokens.filter(({ term }) => term.kind === 'word').map(({ term }) => term.plain),
  };
});
