import type { LinearModel } from '../../models/linear-model';
import type { Vocabulary } from '../../models/vocabulary';
import type { Row } from '../data/rows';
import type { Emphasis } from '../feature-values';
import { type Example, fit } from '../fit';
import { example, forumExamples, isCalm } from './examples';
import { identityExamples } from './identity-terms';

export const ABUSE_EMPHASIS: Emphasis = {
  kinds: { word: 1, pair: 0.7, letters: 0.4, shape: 1, cue: 0.7, link: 0 },
  rarity: 0.4,
  contrast: 1.1,
};

/** Of the talk pages, Perspective's scores teach: the 151 comments that people found toxic are too few. */
function examplesOf({ source, passage, human, graded, remainder }: Row): Example[] {
  switch (source) {
    case 'talk':
      return [
        ...example(passage, graded.toxicity, 1.5),
        ...(isCalm(graded) ? identityExamples(passage) : []),
      ];
    case 'scoredTalk':
      return example(passage, graded.toxicity, 3);
    case 'tweets':
      // The offensive ones weigh little, as their labels are known to count a dialect against its speakers.
      return example(passage, graded.toxicity, human.toxicity ? 0.1 : 0.4, source);
    case 'spans':
      // The set has no harmless comments. Without the calm sentences, politics itself would look toxic.
      return [...example(passage, 1, 0.4), ...example(remainder, 0.15, 0.3)];
    case 'moderation':
      return example(passage, human.toxicity, 1, source);
    case 'beer':
      return [...forumExamples(passage, 0.03), ...identityExamples(passage)];
    case 'sms':
      return human.spam ? [] : example(passage, 0.05, 0.2);
    default:
      return human.spam ? [] : example(passage, 0.05, 0.5);
  }
}

export function trainToxicity(rows: readonly Row[], vocabulary: Vocabulary): LinearModel {
  return fit(rows.flatMap(examplesOf), vocabulary, { emphasis: ABUSE_EMPHASIS, rate: 0.2, floor: -0.2 });
}
