import type { EntityManager, Repository } from 'typeorm';
import { groupBy } from '../../../platform/collections';
import { entityOf, judgedAt, type Submission } from '../../../platform/content/submission';
import { insertRows } from '../../../platform/database/insert-rows';
import { asJson, read } from '../../../platform/database/statements';
import { marksOf, toBytes } from './marks';
import { SightingRow } from './sighting.entity';

/** Counts stop here, so that the ten-thousandth post of a raid costs no more than the hundredth. */
export const MOST_COUNTED = 100;

/** A post that arrived first counts even if the forum dated it a moment later. */
const CLOCK_SLACK_MS = 60_000;

// Twice as many are read as are counted, since edits of one post are sightings too.
export const LOOK_UP = `
  SELECT asked.place, seen.entity_id AS "entityId", seen.author_id AS "authorId", seen.fingerprint
  FROM jsonb_to_recordset($1) AS asked(place int, keys bigint[], since timestamptz, until timestamptz, before bigint, "contentType" text)
  CROSS JOIN LATERAL (
    SELECT found.position FROM unnest(asked.keys) AS wanted(key) CROSS JOIN LATERAL (
      SELECT position FROM beadle_inspection.sighting_key
      WHERE key = wanted.key AND written_at > asked.since AND written_at <= asked.until AND (position < asked.before) IS NOT FALSE
      ORDER BY written_at DESC LIMIT ${MOST_COUNTED * 2}) AS found
    GROUP BY 1 ORDER BY count(*) DESC, 1 DESC LIMIT ${MOST_COUNTED * 2}) AS candidate
  CROSS JOIN LATERAL (
    SELECT * FROM beadle_inspection.sighting WHERE (content_type, position) = (asked."contentType", candidate.position) LIMIT 1) AS seen`;

export interface LookUp {
  submission: Submission;
  keys: readonly string[];
  windowMs: number;
}

export type Sighting = Pick<SightingRow, 'entityId' | 'authorId' | 'fingerprint'>;

/** Remembers every text, whether or not a rule asks today, so that a new rule and a backtest have the past to go by. */
export class Sightings {
  constructor(private readonly sightings: Repository<SightingRow>) {}

  /** Recording a submission again changes nothing. */
  async record(manager: EntityManager, submissions: readonly Submission[]): Promise<void> {
    const rows = submissions.filter(bringsText).flatMap((submission) => {
      const { forumId, contentType, entityId, position, occurredAt, receivedAt } = submission;
      const { fingerprint, textKeys, domains } = marksOf(submission);
      const keys = [...textKeys, ...domains.map(({ key }) => key)];
      if (keys.length === 0 || position === null) return [];
      return {
        authorId: entityOf(submission, 'user') ?? null,
        writtenAt: new Date(occurredAt),
        receivedAt: new Date(receivedAt),
        fingerprint: fingerprint && toBytes(fingerprint),
        ...{ forumId, contentType, entityId, position, keys },
      };
    });
    await insertRows(manager, SightingRow, rows, 'ignore');
  }

  /** For each: the other entities that arrived before it, in its window, with one of its keys. */
  async find(lookUps: readonly LookUp[]): Promise<Sighting[][]> {
    const asked = lookUps.flatMap(({ submission, keys, windowMs }, place) => {
      const at = judgedAt(submission);
      const [since, until] = [at - windowMs, at + CLOCK_SLACK_MS].map(storableMoment);
      return keys.length > 0
        ? { place, keys, since, until, before: submission.position, contentType: submission.contentType }
        : [];
    });
    const rows =
      asked.length > 0
        ? await read<Sighting & { place: number }>(this.sightings.manager, LOOK_UP, [asJson(asked)])
        : [];
    const found = groupBy(rows, ({ place }) => place);
    return lookUps.map(({ submission }, place) =>
      (found.get(place) ?? []).filter(({ entityId }) => entityId !== submission.entityId),
    );
  }
}

const bringsText = ({ content, event, repeats }: Submission) =>
  !!content && repeats === null && ['insert', 'update'].includes(event);

/** A forum may date a post at the very edge of what PostgreSQL reads. */
function storableMoment(ms: number): Date | string {
  const year = new Date(ms).getUTCFullYear();
  if (year < 1) return '-infinity';
  return year > 9999 ? 'infinity' : new Date(ms);
}
