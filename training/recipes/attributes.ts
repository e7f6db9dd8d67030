import type { LinearModel } from '../../models/linear-model';
import type { Vocabulary } from '../../models/vocabulary';
import type { Attribute, Row } from '../data/rows';
import { type Example, fit } from '../fit';
import { example, forumExamples, isCalm } from './examples';
import { identityExamples } from './identity-terms';
import { ABUSE_EMPHASIS } from './toxicity';

/** Labels for each kind of abuse are scarce, so its model starts from this share of the toxicity model. */
const INHERITED: Record<Attribute, number> = {
  insult: 0.6,
  profanity: 0.5,
  identityAttack: 0.4,
  sexual: 0.2,
};

function examplesOf({ source, passage, human, graded }: Row, attribute: Attribute): Example[] {
  switch (source) {
    case 'scoredTalk':
      return example(passage, graded[attribute], 2);
    case 'moderation':
      return example(passage, human[attribute], 2, source);
    case 'tweets':
      if (attribute === 'identityAttack') return example(passage, graded.identityAttack, 0.3, source);
      return isCalm(graded) ? example(passage, 0.03, 0.07) : [];
    case 'talk':
      return isCalm(graded) ? [...example(passage, 0.05, 0.07), ...identityExamples(passage)] : [];
    case 'spans':
      // Most of these are insults, and few are anything else: they teach what sets the other kinds apart.
      return attribute === 'profanity' ? [] : example(passage, attribute === 'insult' ? 0.85 : 0.15, 0.1);
    case 'beer':
      return [...forumExamples(passage, 0.03), ...identityExamples(passage)];
    default:
      return [];
  }
}

export function trainAttribute(
  attribute: Attribute,
  rows: readonly Row[],
  vocabulary: Vocabulary,
  toxicity: LinearModel,
): LinearModel {
  return fit(
    rows.flatMap((row) => examplesOf(row, attribute)),
    vocabulary,
    {
      emphasis: ABUSE_EMPHASIS,
      rate: 0.15,
      floor: -0.2,
      start: { model: toxicity, share: INHERITED[attribute] },
    },
  );
}
