import { distinct } from '../models/buckets';
import { featuresOf } from '../models/features';
import type { Passage } from '../models/passage';
import { stretchesOf } from '../models/windows';
import { memoised } from './memoised';

/** What training needs of a passage's features. */
export const prepared = memoised((passage: Passage) => {
  const features = featuresOf(passage);
  const stretches = stretchesOf(features);
  return {
    stretches,
    buckets: distinct(features.buckets, features.linkBuckets).slice(),
    words: features.tokens.filter(({ kind }) => kind === 'word').map(({ plain }) => plain),
  };
});
