import type { DataSource } from 'typeorm';
import { asJson, read } from '../../../platform/database/statements';

export interface Tally {
  /** Each of these adds its amount. */
  plus: string[];
  minus?: string[];
  /** Count the days, in UTC, on which one occurred instead. */
  days?: boolean;
}

export interface EventQuestion extends Tally {
  forumId: string;
  userId: string;
  since?: Date;
  until?: Date;
  /** Count no event that came after the one with this position. */
  position?: string | null;
}

/** Answers a batch in one statement. */
export async function countEvents(
  database: DataSource,
  questions: readonly EventQuestion[],
): Promise<number[]> {
  if (questions.length === 0) return [];
  const rows = await read<{ total: number }>(
    database.manager,
    `SELECT (
       SELECT CASE WHEN asked.days THEN count(DISTINCT (occurred_at AT TIME ZONE 'UTC')::date)
                   ELSE greatest(0, sum(CASE WHEN event = ANY(asked.plus) THEN amount ELSE -amount END)) END::float8
       FROM beadle_user.event
       WHERE forum_id = asked."forumId" AND entity_id = asked."userId" AND event = ANY(asked.plus || asked.minus)
         AND occurred_at BETWEEN coalesce(asked.since, '-infinity') AND coalesce(asked.until, 'infinity') AND (asked.position IS NULL OR position <= asked.position)
     ) AS total
     FROM jsonb_to_recordset($1) AS asked(
       place int, "forumId" uuid, "userId" text, plus text[], minus text[], days boolean, since timestamptz,
       until timestamptz, position bigint)
     ORDER BY place`,
    [asJson(questions.map((question, place) => ({ ...question, place })))],
  );
  return rows.map(({ total }) => total);
}
