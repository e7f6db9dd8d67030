import { type Assessment, unknown } from '../../../platform/content/assessment';
import type { MeasureRequest } from '../../../platform/content/protocol.types';
import type { PostFacts } from '../submitting/post-state';

/** A ruleset's example gives only some of the facts. */
type Input = Omit<MeasureRequest['submission'], 'facts'> & { facts: Partial<PostFacts> };

const secondsSince = (from: string | null | undefined, to: string) =>
  Math.max(0, Math.floor((Date.parse(to) - Date.parse(from ?? to)) / 1000));

export const postAssessment: Assessment<MeasureRequest, Input> = {
  name: 'post',
  description: 'The post apart from its text.',
  version: '1',
  about: 'post',
  cost: 1,
  replayable: true,
  load: (requests) => requests.map(({ submission }) => submission),
  attributes: {
    secondsSinceInsert: {
      type: 'NUMBER',
      description: 'Seconds from the writing of the post to the event.',
      measure: ({ facts, occurredAt }) => secondsSince(facts.createdAt, occurredAt),
    },
    secondsSinceLastUpdate: {
      type: 'NUMBER',
      description: 'Seconds from the previous edit to this one. 0 for a new post and on its first edit.',
      measure: ({ facts, occurredAt }) => secondsSince(facts.previousEditAt, occurredAt),
    },
    boardId: {
      type: 'TEXT',
      description: 'The board that it is in.',
      measure: ({ boardId }) => boardId ?? unknown('The forum did not name the board.'),
    },
    startsThread: {
      type: 'BOOLEAN',
      description: 'Whether it is the first post of its thread.',
      measure: ({ facts }) => facts.startsThread ?? false,
    },
    reportCount: {
      type: 'NUMBER',
      changedBy: ['report'],
      description:
        'How many members have reported it since a moderator last approved, restored or deleted it.',
      measure: ({ facts }) => facts.reportCount ?? 0,
    },
  },
};
