import { Decision } from '../../../platform/content/decision';
import type { Submission } from '../../../platform/content/submission';
import { attributeOf, modelOf } from '../learning/local-attributes';
import type { LoggedScore } from './logged-scores';

const SUSPECT = 0.5;

/**
 * What a person's decision says of a text's scores. Undefined if it says nothing, and leaves earlier lessons be:
 * a forum's deletion or hold may be the author's own, or only Beadle's verdict coming back.
 */
export function impliedValues(
  { decision, actor }: Pick<Submission, 'decision' | 'actor'>,
  logged: ReadonlyMap<string, LoggedScore>,
): Map<string, number> | undefined {
  const suspected = [...logged]
    .filter(
      ([attribute, { measurement, row }]) =>
        modelOf(attribute) && row.matched.length > 0 && Number(measurement.value) >= SUSPECT,
    )
    .map(([attribute]) => attribute);
  const all = (attributes: string[], value: number) =>
    new Map(attributes.map((attribute) => [attribute, value]));
  const spam = [attributeOf('spam'), 'akismet:spam'];

  if (decision === Decision.SPAM) return all(spam, 1);
  if (decision === Decision.APPROVE) return all([...spam, attributeOf('toxicity'), ...suspected], 0);
  // A post is removed for many reasons, so that only confirms what was suspected.
  return actor && all(decision === Decision.REMOVE ? suspected : [], 1);
}
