import { type Assessment, unknown } from '../../../platform/content/assessment';
import type { MeasureRequest } from '../../../platform/content/protocol.types';
import { CHANGED_SINCE } from '../../../platform/content/reported.entity';
import { hostOf } from '../../../text/markup/markup';
import type { UserFacts } from '../user.entity';
import { type LoadedUser, loadUsers, startOfWindow, type UserSources } from './load-users';
import { METRICS, reportedTotal } from './metrics';

type Attributes = Assessment<MeasureRequest, LoadedUser>['attributes'];

const DAY_MS = 86_400_000;
const SANCTIONED = ['change', 'expiry'];

const notReported = (fact: keyof UserFacts) => unknown(`The forum has not reported the user's ${fact}.`);

const metrics: Attributes = Object.fromEntries(
  Object.entries(METRICS).map(([name, { what, tally }]): [string, Attributes[string]] => [
    name,
    {
      type: 'NUMBER',
      description: tally
        ? `${what}: as the forum reports, or else counted from ${[...tally.plus, ...(tally.minus ?? [])].map((event) => `\`${event}\``).join(', ')}.`
        : `${what}: as the forum reports, or else counted from the visible posts that Beadle has seen. In a window, hidden ones count too.`,
      parameters: ['window?'],
      changedBy: tally && [...tally.plus, ...(tally.minus ?? [])],
      measure: ({ user, counted }, asked) =>
        reportedTotal(user.facts, asked) ?? counted.get(asked) ?? notReported(name as keyof UserFacts),
    },
  ]),
);

const profile: Attributes = {
  id: { type: 'TEXT', description: "The forum's own id for the user.", measure: ({ id }) => id },
  name: {
    type: 'TEXT',
    description: 'The name shown on the forum.',
    measure: ({ user }) => user.facts.name ?? notReported('name'),
  },
  email: {
    type: 'TEXT',
    description: 'The email address. It is never logged.',
    secret: true,
    measure: ({ user }) => user.facts.email ?? notReported('email'),
  },
  emailDomain: {
    type: 'DOMAINS',
    description: "The email address's domain.",
    measure({ user: { facts } }) {
      const domain =
        facts.email?.includes('@') && hostOf(facts.email.slice(facts.email.lastIndexOf('@') + 1));
      return domain ? [domain] : notReported('email');
    },
  },
  emailConfirmed: {
    type: 'BOOLEAN',
    description: 'Whether the email address is confirmed, on the forum or by `activateEmail`.',
    changedBy: ['change'],
    measure: ({ user }) => user.emailConfirmed ?? notReported('emailConfirmed'),
  },
  bio: {
    type: 'TEXT',
    description: "The profile's text about the user.",
    measure: ({ user }) => user.facts.bio ?? notReported('bio'),
  },
  hasBio: {
    type: 'BOOLEAN',
    description: 'Whether that text is filled in.',
    measure: ({ user: { facts } }) =>
      facts.bio === undefined ? notReported('bio') : facts.bio.trim() !== '',
  },
  website: {
    type: 'TEXT',
    description: "The profile's website field.",
    measure: ({ user }) => user.facts.website ?? notReported('website'),
  },
  lastIp: {
    type: 'TEXT',
    description: 'The IP address that the user last came from. It is never logged.',
    secret: true,
    measure: ({ user }) => user.facts.lastIp?.trim() || notReported('lastIp'),
  },
  registrationIp: {
    type: 'TEXT',
    description: 'The IP address that the user registered from. It is never logged.',
    secret: true,
    measure: ({ user }) => user.facts.registrationIp?.trim() || notReported('registrationIp'),
  },
  websiteFieldFilled: {
    type: 'NUMBER',
    description: "1 if the profile's website field is filled in, else 0.",
    measure: ({ user: { facts } }) =>
      facts.website === undefined ? notReported('website') : Number(facts.website.trim() !== ''),
  },
  daysRegistered: {
    type: 'NUMBER',
    description: 'Whole days since registering; for a post, up to when it was written or edited.',
    measure: ({ user: { facts }, at }) =>
      facts.registeredAt
        ? Math.max(0, Math.floor((at - Date.parse(facts.registeredAt)) / DAY_MS))
        : notReported('registeredAt'),
  },
  permissions: {
    type: 'LIST',
    description: "The user's permissions.",
    measure: ({ user }) => user.facts.permissions ?? notReported('permissions'),
  },
};

const standing: Attributes = {
  groups: {
    type: 'LIST',
    description: "The groups that the forum reports, with Beadle's own additions and removals.",
    changedBy: ['change'],
    measure: ({ user }) => user.groups ?? notReported('groups'),
  },
  badges: {
    type: 'LIST',
    description: 'The badges that rules have awarded.',
    changedBy: ['change'],
    measure: ({ user }) => user.badges,
  },
  warningPoints: {
    type: 'NUMBER',
    description:
      "The points of Beadle's active warnings, plus the forum's own: from its total, or else from its `warning` events.",
    parameters: ['window?'],
    changedBy: ['warning', 'expiry'],
    measure: ({ user, counted, at }, asked) =>
      user.warningPoints(counted.get(asked) ?? 0, startOfWindow(at, asked)),
  },
  postsModerated: {
    type: 'BOOLEAN',
    description: 'Whether a `moderatePosts` hold is in force.',
    changedBy: SANCTIONED,
    measure: ({ user }) => user.postsModerated,
  },
  banned: {
    type: 'BOOLEAN',
    description: 'Whether a `ban` is in force.',
    changedBy: SANCTIONED,
    measure: ({ user }) => user.banned,
  },
  barred: {
    type: 'BOOLEAN',
    description: 'Whether a `ban` or a `suspend` is in force.',
    changedBy: SANCTIONED,
    measure: ({ user }) => user.barred,
  },
  suspended: {
    type: 'BOOLEAN',
    description: 'Whether the user is barred by Beadle, or reported as suspended by the forum.',
    changedBy: SANCTIONED,
    measure: ({ user }) => user.suspended,
  },
};

/** The fact that an attribute is read from, where that has another name. */
const READ_FROM: Partial<Record<string, keyof UserFacts>> = {
  emailDomain: 'email',
  hasBio: 'bio',
  websiteFieldFilled: 'website',
  daysRegistered: 'registeredAt',
};

/** In a backtest, today's value of a fact must not stand in for the one that it replaced. A window reads no fact. */
function unlessLost(attributes: Attributes): Attributes {
  return Object.fromEntries(
    Object.entries(attributes).map(([name, attribute]): [string, Attributes[string]] => [
      name,
      {
        ...attribute,
        measure: (input, asked) =>
          asked.windowSeconds === undefined && input.lost.includes(READ_FROM[name] ?? name)
            ? CHANGED_SINCE
            : attribute.measure(input, asked),
      },
    ]),
  );
}

export function userAssessment(sources: UserSources): Assessment<MeasureRequest, LoadedUser> {
  return {
    name: 'user',
    description:
      "The user, or a post's author: what the forum reported, what Beadle decided, and what it counted.",
    version: '1',
    about: 'user',
    cost: 2,
    replayable: true,
    load: (requests) => loadUsers(sources, requests),
    attributes: {
      ...unlessLost({ ...profile, ...metrics, ...standing }),
      eventCount: {
        type: 'NUMBER',
        description:
          'The amounts of the events of one name that the forum sent, added up. Each is 1 unless it said otherwise.',
        parameters: ['event', 'window?'],
        measure: ({ counted }, asked) => counted.get(asked) ?? unknown('The example does not give it.'),
      },
    },
  };
}
