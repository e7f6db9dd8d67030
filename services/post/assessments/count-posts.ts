import type { DataSource } from 'typeorm';
import { extended, groupBy } from '../../../platform/collections';
import type { MeasureRequest } from '../../../platform/content/protocol.types';
import { judgedAt } from '../../../platform/content/submission';
import { asJson, read } from '../../../platform/database/statements';
import type { PostFacts } from '../submitting/post-state';

/** Its parts are SQL, and come only from declarations. */
export interface Count {
  by: 'author_id' | 'thread_id' | 'network';
  where: string;
  distinct?: 'author_id' | 'thread_id';
}

interface Question {
  count: Count;
  /** The value of `count.by`. */
  owner: string;
  windowSeconds?: number;
  submission: MeasureRequest['submission'];
}

/** Concurrent posts can arrive in another order than they were stamped. This lets them count each other. */
const SLACK_MS = 60_000;

/**
 * Answers a batch in one statement for each kind of count. For a post's event only posts that arrived before it count, so the result
 * does not depend on when it is inspected; the post itself is taken from the question, as it may not be stored.
 */
export async function countPosts(database: DataSource, questions: readonly Question[]): Promise<number[]> {
  const totals: number[] = [];
  const kinds = groupBy(questions.entries(), ([, { count, submission }]) => sqlFor(count, !!submission.past));
  await Promise.all(
    [...kinds].map(async ([sql, alike]) => {
      const rows = await read<{ place: number; total: number }>(
        database.manager,
        `SELECT place, (${sql}) AS total FROM jsonb_to_recordset($1) AS asked(
           place int, forum_id uuid, owner text, since timestamptz, until timestamptz, post_id text, position bigint,
           created_at timestamptz, starts_thread boolean, visibility text, author_id text, thread_id text,
           received_ms bigint)`,
        [asJson(alike.map(([place, question]) => ({ place, ...rowFor(question) })))],
      );
      for (const { place, total } of rows) totals[place] = total;
    }),
  );
  return totals;
}

const VISIBILITY_THEN = `coalesce((
  SELECT was FROM jsonb_to_recordset(past_visibility) AS past(was text, until bigint)
  WHERE past.until > asked.received_ms ORDER BY past.until LIMIT 1), visibility) AS visibility`;

function sqlFor({ by, where, distinct }: Count, past: boolean): string {
  return `
    SELECT count(${distinct ? `DISTINCT ${distinct}` : '*'})::int FROM (
      SELECT created_at, starts_thread, ${past ? VISIBILITY_THEN : 'visibility'}, author_id, thread_id FROM beadle_post.post
      WHERE forum_id = asked.forum_id AND ${by} = asked.owner
        AND id IS DISTINCT FROM asked.post_id AND (position < asked.position OR asked.position IS NULL ${past ? 'AND created_at <= to_timestamp(asked.received_ms / 1000.0)' : ''})
      UNION ALL
      SELECT asked.created_at, asked.starts_thread, asked.visibility, asked.author_id, asked.thread_id WHERE asked.post_id IS NOT NULL
    ) AS post
    WHERE created_at BETWEEN coalesce(asked.since, '-infinity') AND coalesce(asked.until, 'infinity') AND ${where}`;
}

function rowFor({ owner, windowSeconds, submission }: Question) {
  const at = judgedAt(submission);
  const window = windowSeconds && {
    since: new Date(at - windowSeconds * 1000),
    until: new Date(at + SLACK_MS),
  };
  const row = {
    forum_id: submission.forumId,
    owner,
    received_ms: Date.parse(submission.receivedAt),
    ...(window || {}),
  };
  if (submission.contentType !== 'post') return row;
  const { createdAt, startsThread, visibility } = submission.facts as PostFacts;
  return extended(row, {
    post_id: submission.entityId,
    position: submission.position,
    created_at: createdAt,
    starts_thread: startsThread,
    visibility,
    author_id: submission.context.user?.id,
    thread_id: submission.context.thread?.id,
  });
}
