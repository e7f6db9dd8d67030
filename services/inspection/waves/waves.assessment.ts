import { groupBy, indexBy, zip } from '../../../platform/collections';
import {
  type Asked,
  type Assessment,
  type AssessmentRequest,
  type Measurement,
  notOnRecord,
  unknown,
} from '../../../platform/content/assessment';
import type { Submission } from '../../../platform/content/submission';
import { areAlike } from '../../../text/fingerprint';
import type { Link } from '../../../text/markup/markup';
import { outside, WrittenText } from '../assessments/written-text';
import { fromBytes, marksOf } from './marks';
import { SIGHTINGS_KEPT_DAYS } from './sighting.entity';
import { MOST_COUNTED, type Sighting, type Sightings } from './sightings';

const DAY_MS = 86_400_000;

type Kind = 'text' | 'domain';

/** Sightings of the text, or of one of its domains. */
interface Wave {
  seen: Sighting[];
  links: Link[];
}

interface WavesInput {
  submission: Submission;
  /** By `keyOf`. */
  waves: Map<string, Wave[]>;
}

const KINDS: Record<string, Kind> = {
  duplicates: 'text',
  duplicateAuthors: 'text',
  domainPosts: 'domain',
  domainAuthors: 'domain',
};
const windowOf = ({ windowSeconds = 0 }: Asked) => windowSeconds * 1000;
const keyOf = (asked: Asked) => `${KINDS[asked.name]} ${windowOf(asked)}`;

function counting(what: 'entityId' | 'authorId', description: string) {
  return {
    type: 'NUMBER' as const,
    description,
    parameters: ['window'] as const,
    longestWindow: `${SIGHTINGS_KEPT_DAYS}d`,
    reads: 'linkExceptionHosts',
    measure({ submission, waves }: WavesInput, asked: Asked): Measurement {
      if (submission.example) return unknown('The example does not give it.');
      if (
        submission.past &&
        Date.parse(submission.receivedAt) - windowOf(asked) < Date.now() - SIGHTINGS_KEPT_DAYS * DAY_MS
      )
        return notOnRecord(`What was posted around it is remembered for only ${SIGHTINGS_KEPT_DAYS} days.`);
      const [largest] = (waves.get(keyOf(asked)) ?? [])
        .map(({ seen, links }) => ({ links, size: new Set(seen.flatMap((each) => each[what] ?? [])).size }))
        .sort((a, b) => b.size - a.size);
      if (!largest?.size) return { value: 0 };
      return {
        ...WrittenText.of(submission.content).count(largest.links),
        value: Math.min(largest.size, MOST_COUNTED),
      };
    },
  };
}

/** One look-up for the text and one for each domain, in each window that is asked for. */
function lookUpsFor({ submission, settings, asked }: AssessmentRequest & { asked: Asked[] }) {
  if (submission.example) return [];
  const { fingerprint, textKeys, domains } = marksOf(submission);
  const isAlike = (seen: Sighting) =>
    !!fingerprint && !!seen.fingerprint && areAlike(fingerprint, fromBytes(seen.fingerprint));
  const sought = {
    text: [{ keys: textKeys, links: [], fits: isAlike }],
    domain: domains
      .map(({ key, links }) => ({ keys: [key], links: outside(links, settings), fits: () => true }))
      .filter(({ links }) => links.length > 0),
  };
  return [...indexBy(asked, keyOf)].flatMap(([key, each]) =>
    sought[KINDS[each.name] ?? 'text'].map((wave) => ({
      ...wave,
      key,
      submission,
      windowMs: windowOf(each),
    })),
  );
}

export function wavesAssessment(sightings: Sightings): Assessment<AssessmentRequest, WavesInput> {
  return {
    name: 'waves',
    description: `What else was posted in a window of up to ${SIGHTINGS_KEPT_DAYS} days before it. The post itself is never counted, nor what it quotes, and counts stop at ${MOST_COUNTED}.`,
    version: '1',
    about: null,
    cost: 6,
    replayable: true,
    async load(requests) {
      const lookUps = requests.map(lookUpsFor);
      const found = new Map(zip(lookUps.flat(), await sightings.find(lookUps.flat())));
      return zip(requests, lookUps).map(([{ submission }, own]) => {
        const waves = own.map((lookUp) => ({
          ...lookUp,
          seen: found.get(lookUp)?.filter(lookUp.fits) ?? [],
        }));
        return { submission, waves: groupBy(waves, ({ key }) => key) };
      });
    },
    attributes: {
      duplicates: counting(
        'entityId',
        'Other posts with nearly the same text. 0 for a text of under 30 letters.',
      ),
      duplicateAuthors: counting('authorId', 'How many users wrote those.'),
      domainPosts: counting(
        'entityId',
        'Other posts that link to the same domain: the most for any of its links, apart from `$settings.linkExceptionHosts`.',
      ),
      domainAuthors: counting('authorId', 'Likewise, how many users wrote such posts.'),
    },
  };
}
