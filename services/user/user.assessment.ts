import { type Assessment, unknown } from '../../platform/content/assessment';
import type { EffectLedger } from '../../platform/content/effect-ledger';
import type { FactStore } from '../../platform/content/fact-store';
import type { MeasureRequest } from '../../platform/content/protocol.types';
import { blankEntity } from '../../platform/content/reported.entity';
import { forumKey } from '../../platform/collections';
import { Standing } from './standing';
import type { UserFacts } from './user.entity';

const DAY_MS = 86_400_000;

const notReported = (fact: keyof UserFacts) => unknown(`The forum has not reported the user's ${fact}.`);

export function userAssessment(
  users: FactStore<UserFacts>,
  effects: EffectLedger,
): Assessment<MeasureRequest, { user: Standing; at: number }> {
  return {
    name: 'user',
    description: 'The author: what the forum reported, what Beadle decided, and what it counted.',
    version: '1',
    about: 'user',
    cost: 2,

    async load(requests) {
      const keys = requests.map(({ submission, entityId }) => [submission.forumId, entityId] as const);
      const [rows, active] = await Promise.all([users.find(keys), effects.activeOn(keys)]);
      return requests.map(({ submission, entityId }) => {
        const key = forumKey(submission.forumId, entityId);
        const stored = rows.get(key) ?? blankEntity<UserFacts>(submission.forumId, entityId);
        // Later posts may have reported since. This one is judged by the facts that came with it.
        const report = submission.context.user?.report ?? {};
        const receivedAt = Date.parse(submission.receivedAt);
        const user = {
          ...stored,
          facts: { ...stored.facts, ...report },
          reportedAt: 'warningPoints' in report ? { warningPoints: receivedAt } : stored.reportedAt,
        };
        return { user: new Standing(user, active.get(key) ?? []), at: Date.parse(submission.occurredAt) };
      });
    },

    attributes: {
      postCount: {
        type: 'NUMBER',
        description:
          'Posts made, as the forum reports. If it never has: the visible posts that Beadle has seen.',
        measure: ({ user }) => user.facts.postCount ?? notReported('postCount'),
      },
      daysRegistered: {
        type: 'NUMBER',
        description: 'Whole days from registering to the event.',
        measure: ({ user: { facts }, at }) =>
          facts.registeredAt
            ? Math.max(0, Math.floor((at - Date.parse(facts.registeredAt)) / DAY_MS))
            : notReported('registeredAt'),
      },
      warningPoints: {
        type: 'NUMBER',
        description:
          "The points that the forum last reported, plus those of Beadle's active warnings since then.",
        measure: ({ user }) => user.warningPoints,
      },
      websiteFieldFilled: {
        type: 'NUMBER',
        description: "1 if the profile's website field is filled in, else 0.",
        measure: ({ user: { facts } }) =>
          facts.website === undefined ? notReported('website') : Number(facts.website.trim() !== ''),
      },
      groups: {
        type: 'LIST',
        description: 'The groups that the user is in.',
        measure: ({ user }) => user.facts.groups ?? notReported('groups'),
      },
      postsModerated: {
        type: 'BOOLEAN',
        description: 'Whether a `moderatePosts` hold is in force.',
        measure: ({ user }) => user.postsModerated,
      },
      banned: {
        type: 'BOOLEAN',
        description: 'Whether a `ban` is in force.',
        measure: ({ user }) => user.banned,
      },
    },
  };
}
