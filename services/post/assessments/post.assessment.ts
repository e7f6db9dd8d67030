import type { Assessment } from '../../../platform/content/assessment';
import type { MeasureRequest } from '../../../platform/content/protocol.types';
import type { PostFacts } from '../submitting/post-state';

const secondsBetween = (from: string, to: string) =>
  Math.max(0, Math.floor((Date.parse(to) - Date.parse(from)) / 1000));

export const postAssessment: Assessment<MeasureRequest, { facts: PostFacts; occurredAt: string }> = {
  name: 'post',
  description: 'The post apart from its text.',
  version: '1',
  about: 'post',
  cost: 1,
  load: (requests) =>
    requests.map(({ submission: { facts, occurredAt } }) => ({ facts: facts as PostFacts, occurredAt })),
  attributes: {
    secondsSinceInsert: {
      type: 'NUMBER',
      description: 'Seconds from the writing of the post to the event.',
      measure: ({ facts, occurredAt }) => secondsBetween(facts.createdAt, occurredAt),
    },
    secondsSinceLastUpdate: {
      type: 'NUMBER',
      description: 'Seconds from the previous edit to this one. 0 for a new post and on its first edit.',
      measure: ({ facts, occurredAt }) => secondsBetween(facts.previousEditAt ?? occurredAt, occurredAt),
    },
  },
};
