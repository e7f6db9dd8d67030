import { forumKey } from '../../platform/collections';
import { type Assessment, unknown } from '../../platform/content/assessment';
import type { FactStore } from '../../platform/content/fact-store';
import type { MeasureRequest } from '../../platform/content/protocol.types';
import { blankEntity, CHANGED_SINCE, factsFor } from '../../platform/content/reported.entity';
import type { ThreadFacts } from './thread.entity';

export function threadAssessment(
  threads: FactStore<ThreadFacts>,
): Assessment<
  MeasureRequest,
  { id: string; facts: Partial<ThreadFacts>; lost: string[]; writer: string | undefined }
> {
  return {
    name: 'thread',
    description: 'The thread that a post is in.',
    version: '1',
    about: 'thread',
    cost: 2,
    replayable: true,
    async load(requests) {
      const stored = await threads.find(
        requests.flatMap(({ submission, entityId }) =>
          submission.example ? [] : [[submission.forumId, entityId] as const],
        ),
      );
      return requests.map(({ submission, entityId: id }) => {
        const { forumId, context } = submission;
        const thread = stored.get(forumKey(forumId, id)) ?? blankEntity<ThreadFacts>(forumId, id);
        return {
          id,
          ...factsFor(thread, context.thread?.report ?? {}, submission),
          writer: context.user?.id,
        };
      });
    },
    attributes: {
      id: { type: 'TEXT', description: "The forum's own id for it.", measure: ({ id }) => id },
      replyCount: {
        type: 'NUMBER',
        description:
          'Its replies, this one included: as the forum reports, or else the visible ones that Beadle has seen.',
        measure: ({ facts, lost }) =>
          lost.includes('replyCount')
            ? CHANGED_SINCE
            : (facts.replyCount ?? unknown('The forum has not reported it.')),
      },
      startedByAuthor: {
        type: 'BOOLEAN',
        description: "Whether it is the author's own thread.",
        measure({ facts: { authorId }, lost, writer }) {
          if (lost.includes('authorId')) return CHANGED_SINCE;
          return authorId === undefined
            ? unknown('Beadle has not been told who started the thread.')
            : authorId === writer;
        },
      },
    },
  };
}
