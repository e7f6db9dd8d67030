import type { Vocabulary } from '../../models/vocabulary';
import type { Weights } from '../../models/weights-file';
import { isVideo, type Row } from '../data/rows';
import type { Emphasis } from '../feature-values';
import { type Example, fit } from '../fit';
import { example, forumExamples } from './examples';

const EMPHASIS: Emphasis = {
  kinds: { word: 1, pair: 1.1, letters: 0.25, shape: 1, cue: 1.3, link: 2 },
  rarity: 0.4,
  contrast: 0.3,
};

/** The comments are few and matter most. Several small steps on each are steadier than one large one. */
const COMMENT_REPEATS = 3;

function labelled({ source, passage, human }: Row): Example[] {
  if (source === 'sms') return example(passage, human.spam, 0.15, source);
  return isVideo(source)
    ? Array.from({ length: COMMENT_REPEATS }, () => example(passage, human.spam, 1)).flat()
    : [];
}

function ordinaryTalk({ source, passage }: Row): Example[] {
  if (source === 'beer') return forumExamples(passage, 0.15);
  if (source === 'talk') return example(passage, 0, 0.06);
  // Every link in a tweet is a shortened one, which says nothing of links elsewhere.
  return source === 'spans' || (source === 'tweets' && passage.links.length === 0)
    ? example(passage, 0, 0.03)
    : [];
}

/** In the appeal model no word counts against spam. models/judgement.ts joins the two. */
export function trainSpam(rows: readonly Row[], vocabulary: Vocabulary): Weights['models'] {
  const examples = rows.flatMap(labelled);
  return {
    appeal: fit(examples, vocabulary, { emphasis: EMPHASIS, rate: 0.15, floor: 0, shift: 1 }),
    spam: fit([...examples, ...rows.flatMap(ordinaryTalk)], vocabulary, {
      emphasis: EMPHASIS,
      rate: 0.15,
      floor: -Infinity,
      shift: -0.4,
    }),
  };
}
