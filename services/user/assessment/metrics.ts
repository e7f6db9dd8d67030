import type { Asked } from '../../../platform/content/assessment';
import type { Tally } from '../events/count-events';
import type { UserFacts } from '../user.entity';

type NumberFact = {
  [Name in keyof UserFacts]: UserFacts[Name] extends number ? Name : never;
}[keyof UserFacts];

/** Totals that the forum may report. Without a `tally`, the post service counts them when it does not. */
export const METRICS = {
  postCount: { what: 'Posts made' },
  threadCount: { what: 'Threads started' },
  threadsParticipated: { what: 'Threads posted in' },
  threadsEntered: { what: 'Threads opened', tally: { plus: ['enterThread'] } },
  likesReceived: { what: 'Likes received', tally: { plus: ['like'], minus: ['unlike'] } },
  likesGiven: { what: 'Likes given', tally: { plus: ['likeGiven'], minus: ['unlikeGiven'] } },
  bestAnswers: { what: 'Best answers', tally: { plus: ['bestAnswer'] } },
  postsRead: { what: 'Posts read', tally: { plus: ['read'] } },
  secondsSpent: { what: 'Seconds spent on the forum', tally: { plus: ['visit'] } },
  daysVisited: {
    what: 'Days with a visit',
    tally: { plus: ['register', 'login', 'visit', 'read', 'enterThread', 'likeGiven'], days: true },
  },
} as Record<Exclude<NumberFact, 'warningPoints'>, { what: string; tally?: Tally }>;

export const WARNINGS: Tally = { plus: ['warning'] };

/** A reported total wins, but says nothing of a window of time. */
export function reportedTotal(facts: Partial<UserFacts>, { name, windowSeconds }: Asked): number | undefined {
  return windowSeconds === undefined ? facts[name as NumberFact] : undefined;
}

/** What must be counted to answer, if anything. */
export function tallyFor(facts: Partial<UserFacts>, asked: Asked): Tally | undefined {
  if (asked.event) return { plus: [asked.event] };
  const tally =
    asked.name === 'warningPoints'
      ? WARNINGS
      : (METRICS as Partial<Record<string, { tally?: Tally }>>)[asked.name]?.tally;
  return tally && reportedTotal(facts, asked) === undefined ? tally : undefined;
}
