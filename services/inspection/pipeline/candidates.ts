import { forumsWith } from '../../../platform/database/queries';

// Queries that find and lock the inspections that may run next.

export const TABLE = 'beadle_inspection.inspection';

/** After its claimant has died this often, an inspection may be the cause, and so runs apart from the others. */
const SUSPECT_AFTER = 2;
const FEWEST_OF_A_FORUM = 10;
/** How many that must wait for an earlier one are passed over, at most. */
const MOST_PASSED = 50;

/** With BETWEEN, only an index by entity has this order. With `=`, and no statistics, the whole backlog may be read. */
export const firstUnfinishedOf = (forumId: string, contentType: string, entityId: string) => `(
  SELECT id FROM ${TABLE}
  WHERE (forum_id, content_type) = (${forumId}, ${contentType}) AND entity_id BETWEEN ${entityId} AND ${entityId}
    AND finished_at IS NULL
  ORDER BY entity_id, position LIMIT 1)`;
const firstFor = (row: string) =>
  firstUnfinishedOf(`${row}.forum_id`, `${row}.content_type`, `${row}.entity_id`);

const IS_DUE = `due_at <= now() AND abandoned < ${SUSPECT_AFTER}`;

/** IS TRUE keeps the planner from reading the index of all that is unfinished. */
const lockedIfDue = (id: string) => `(
  SELECT id, forum_id, position, length FROM ${TABLE}
  WHERE id = ${id} AND (finished_at IS NULL AND ${IS_DUE}) IS TRUE FOR UPDATE SKIP LOCKED)`;

const nextEntity = (condition: string) => `(
  SELECT id, content_type, entity_id FROM ${TABLE} WHERE forum_id = busy.id AND finished_at IS NULL AND ${condition}
  ORDER BY content_type, entity_id, position LIMIT 1)`;

/**
 * It looks among each forum's oldest. If one entity's long line fills those, it hops from entity to entity.
 * Each part is read only as far as the share needs, so the cost does not grow with the backlog.
 */
export const OLDEST_OF_EACH_FORUM = `
  WITH forums AS (${forumsWith(TABLE, 'finished_at IS NULL')}), busy AS MATERIALIZED (
    SELECT id, greatest(${FEWEST_OF_A_FORUM}, $2::int / count(*) OVER ()) AS share FROM forums)
  SELECT own.* FROM busy, LATERAL (
    WITH RECURSIVE oldest AS MATERIALIZED (
      SELECT id, forum_id, content_type, entity_id FROM ${TABLE}
      WHERE forum_id = busy.id AND finished_at IS NULL AND ${IS_DUE}
      ORDER BY position LIMIT busy.share + ${MOST_PASSED}
    ), head AS (
      ${nextEntity('TRUE')}
      UNION ALL
      SELECT next.* FROM head, LATERAL ${nextEntity('(content_type, entity_id) > (head.content_type, head.entity_id)')} AS next
    ), candidate AS MATERIALIZED (
      SELECT id FROM oldest WHERE id = ${firstFor('oldest')}
      UNION ALL
      SELECT id FROM head
      WHERE (SELECT count(*) FROM oldest) = busy.share + ${MOST_PASSED} AND id NOT IN (SELECT id FROM oldest)
    )
    SELECT locked.* FROM candidate, LATERAL ${lockedIfDue('candidate.id')} AS locked LIMIT busy.share) AS own`;

export const FIRST_OF_THE_SAME_ENTITIES = `
  SELECT own.* FROM (
    SELECT DISTINCT (SELECT ${firstFor('wanted')} FROM ${TABLE} AS wanted WHERE id = asked::uuid) AS id
    FROM jsonb_array_elements_text($2) AS asked) AS first,
  LATERAL ${lockedIfDue('first.id')} AS own`;

export const ONE_SUSPECT = `
  SELECT id, forum_id, position, length FROM ${TABLE} AS due
  WHERE finished_at IS NULL AND due_at <= now() AND abandoned >= ${SUSPECT_AFTER} AND id = ${firstFor('due')}
  ORDER BY position LIMIT 1 FOR UPDATE SKIP LOCKED`;
