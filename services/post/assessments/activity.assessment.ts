import type { DataSource } from 'typeorm';
import type { Assessment } from '../../../platform/content/assessment';
import type { AssessmentAttributeSpec } from '../../../platform/content/declaration';
import type { MeasureRequest } from '../../../platform/content/protocol.types';
import type { PostFacts } from '../submitting/post-state';

// Concurrent posts can arrive in another order than they were stamped. The extra minute lets them count each other.
const LAST_HOUR = `post.created_at BETWEEN asked.at - interval '1 hour' AND asked.at + interval '1 minute'`;

/** Each counts the user's posts for which `where` holds. */
const COUNTS: Record<string, Omit<AssessmentAttributeSpec, 'type'> & { where: string }> = {
  postCount: {
    description: 'The visible posts that Beadle has seen.',
    fallback: true,
    where: `post.visibility = 'VISIBLE'`,
  },
  unapprovedPostCount: {
    description: "The user's posts that are held.",
    where: `post.visibility = 'UNAPPROVED'`,
  },
  invisiblePostCount: {
    description: "The user's posts that are held or deleted.",
    where: `post.visibility <> 'VISIBLE'`,
  },
  postCountLastHour: {
    description: "The user's posts in the hour up to the event, this one included, whether visible or not.",
    where: LAST_HOUR,
  },
  threadCountLastHour: {
    description: 'The threads that the user started in the hour up to the event, whether visible or not.',
    where: `post.starts_thread AND ${LAST_HOUR}`,
  },
};

type Counts = Record<string, number>;

/** The part of the `user` assessment that is counted from posts. */
export function activityAssessment(database: DataSource): Assessment<MeasureRequest, Counts> {
  return {
    name: 'user',
    description: "Counts of the author's posts.",
    version: '1',
    about: 'user',
    cost: 3,
    load: (requests) =>
      database.query<Counts[]>(countingSql(requests), [JSON.stringify(requests.map(askedRow))]),
    attributes: Object.fromEntries(
      Object.entries(COUNTS).map(([name, { description, fallback }]) => [
        name,
        { type: 'NUMBER', description, fallback, measure: (counts: Counts) => counts[name] ?? 0 },
      ]),
    ),
  };
}

function askedRow({ entityId, attributes, submission }: MeasureRequest, place: number) {
  const own = submission.contentType === 'post' ? (submission.facts as PostFacts) : undefined;
  return {
    place,
    attributes,
    forum_id: submission.forumId,
    author_id: entityId,
    at: submission.occurredAt,
    post_id: own && submission.entityId,
    position: own && submission.position,
    created_at: own?.createdAt,
    starts_thread: own?.startsThread,
    visibility: own?.visibility,
  };
}

/**
 * Only posts that arrived before the event count, so the result does not depend on when it is inspected.
 * The inspected post is taken from the request, because a tried one is not stored.
 */
function countingSql(requests: readonly MeasureRequest[]): string {
  const counts = Object.entries(COUNTS)
    .filter(([name]) => requests.some(({ attributes }) => attributes.includes(name)))
    .map(
      ([name, { where }]) => `
        CASE WHEN '${name}' = ANY(asked.attributes) THEN (
          SELECT count(*)::int FROM (
            SELECT created_at, starts_thread, visibility FROM beadle_post.post
            WHERE forum_id = asked.forum_id AND author_id = asked.author_id
              AND id IS DISTINCT FROM asked.post_id AND (asked.position IS NULL OR position < asked.position)
            UNION ALL
            SELECT asked.created_at, asked.starts_thread, asked.visibility WHERE asked.post_id IS NOT NULL
          ) AS post WHERE ${where}
        ) END AS "${name}"`,
    );
  return `
    SELECT ${['place', ...counts].join(',')}
    FROM jsonb_to_recordset($1) AS asked(
      place int, attributes text[], forum_id uuid, author_id text, at timestamptz,
      post_id text, position bigint, created_at timestamptz, starts_thread boolean, visibility text)
    ORDER BY place`;
}
