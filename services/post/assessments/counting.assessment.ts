import type { DataSource } from 'typeorm';
import { extended } from '../../../platform/collections';
import { type Asked, type Assessment, unknown } from '../../../platform/content/assessment';
import type { AssessmentAttributeSpec } from '../../../platform/content/declaration';
import type { MeasureRequest } from '../../../platform/content/protocol.types';
import type { PostFacts } from '../submitting/post-state';
import { type Count, countPosts } from './count-posts';

const HOUR = 3600;
const VISIBLE = `visibility = 'VISIBLE'`;

/** Over a window of time hidden posts count too, or a flood that is being held would never show as one. */
const visibleOrRecent = (more = 'TRUE') => `${more} AND (${VISIBLE} OR asked.since IS NOT NULL)`;

type Counted = Omit<AssessmentAttributeSpec, 'type'> & Omit<Count, 'by'> & { windowSeconds?: number };

const OF_USER: Record<string, Counted> = {
  postCount: {
    description: 'Posts that Beadle has seen.',
    fallback: true,
    parameters: ['window?'],
    where: visibleOrRecent(),
  },
  threadCount: {
    description: 'Threads that Beadle has seen.',
    fallback: true,
    parameters: ['window?'],
    where: visibleOrRecent('starts_thread'),
  },
  threadsParticipated: {
    description: 'Threads that Beadle has seen.',
    fallback: true,
    parameters: ['window?'],
    where: visibleOrRecent(),
    distinct: 'thread_id',
  },
  unapprovedPostCount: {
    description: "The user's posts that are held.",
    parameters: ['window?'],
    where: `visibility = 'UNAPPROVED'`,
  },
  invisiblePostCount: {
    description: "The user's posts that are held or deleted.",
    parameters: ['window?'],
    where: `NOT ${VISIBLE}`,
  },
  postCountLastHour: { description: 'The same as `user:postCount(1h)`.', windowSeconds: HOUR, where: 'TRUE' },
  threadCountLastHour: {
    description: 'The same as `user:threadCount(1h)`.',
    windowSeconds: HOUR,
    where: 'starts_thread',
  },
};

const OF_THREAD: Record<string, Counted> = {
  replyCount: {
    description: 'Replies that Beadle has seen.',
    fallback: true,
    where: `NOT starts_thread AND ${VISIBLE}`,
  },
};

const OF_ADDRESS: Record<string, Counted> = {
  postCount: {
    description: 'Posts from the same address in a window of time, this one included.',
    parameters: ['window'],
    where: 'TRUE',
  },
  userCount: {
    description: 'How many different users made those posts.',
    parameters: ['window'],
    where: 'TRUE',
    distinct: 'author_id',
  },
};

/** The attributes of users, threads and addresses that are counted from posts. */
export function countingAssessments(database: DataSource): Assessment<MeasureRequest>[] {
  function counting(
    name: string,
    about: string,
    description: string,
    by: Count['by'],
    counts: Record<string, Counted>,
  ) {
    const ownerOf = ({ entityId, submission }: MeasureRequest) =>
      by === 'network' ? (submission.facts as PostFacts).network : entityId;
    const assessment: Assessment<MeasureRequest, { request: MeasureRequest; totals: Map<Asked, number> }> = {
      name,
      description,
      version: '1',
      about,
      cost: 3,
      replayable: true,
      async load(requests) {
        const questions = requests.flatMap((request) => {
          const owner = ownerOf(request);
          if (!owner || request.submission.example) return [];
          return request.asked.flatMap((asked) => {
            const count = counts[asked.name];
            const windowSeconds = asked.windowSeconds ?? count?.windowSeconds;
            return count
              ? {
                  asked,
                  owner,
                  windowSeconds,
                  submission: request.submission,
                  count: extended(count, { by }),
                }
              : [];
          });
        });
        const answers = await countPosts(database, questions);
        const totals = new Map(questions.map(({ asked }, index) => [asked, answers[index] ?? 0]));
        return requests.map((request) => ({ request, totals }));
      },
      attributes: Object.fromEntries(
        Object.entries(counts).map(([attribute, { description, fallback, parameters }]) => [
          attribute,
          {
            type: 'NUMBER',
            description,
            fallback,
            parameters,
            measure: ({ request, totals }, asked) =>
              totals.get(asked) ??
              unknown(
                request.submission.example
                  ? 'The example does not give it.'
                  : 'The forum did not send the address.',
              ),
          },
        ]),
      ),
    };
    return assessment;
  }
  return [
    counting('user', 'user', "Counts of the user's posts.", 'author_id', OF_USER),
    counting('thread', 'thread', "Counts of the thread's posts.", 'thread_id', OF_THREAD),
    counting('ip', 'post', "The post's IP address. All of an IPv6 /64 counts as one.", 'network', OF_ADDRESS),
  ];
}
