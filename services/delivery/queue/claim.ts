import { TABLE } from './delivery.entity';

/** How many deliveries it passes over, at most, before it goes from target to target instead. */
const MOST_PASSED = 50;

const PENDING = `${TABLE} WHERE forum_id = $1 AND endpoint = $2 AND state = 'PENDING'`;

/** Only one index has this order, so the plan holds although a raid outruns the statistics. */
const firstInLine = (from: string) => `(
  SELECT id, target_type, target_id, due_at FROM ${PENDING} AND ${from}
  ORDER BY target_type, target_id, position LIMIT 1)`;

/**
 * Only the oldest pending delivery of a target can be claimed, which keeps each target's in order.
 * It looks among those that have been due for longest. If one target's long line fills those, it hops over the line.
 * Each part is read only as far as the limit needs, so the cost does not grow with the backlog.
 *
 * $1 and $2 are the endpoint, $3 the claimant, $4 the claim's time, $5 the limit and $6 the delays.
 */
export const CLAIM = `
  WITH RECURSIVE oldest AS MATERIALIZED (
    SELECT id, target_type, target_id FROM ${PENDING} AND due_at <= now()
    ORDER BY due_at, position LIMIT $5::int + ${MOST_PASSED}
  ), head AS (
    ${firstInLine('TRUE')}
    UNION ALL
    SELECT next.* FROM head, LATERAL ${firstInLine('(target_type, target_id) > (head.target_type, head.target_id)')} AS next
  ), candidate AS MATERIALIZED (
    SELECT id FROM oldest WHERE id = (
      SELECT id FROM ${firstInLine('(target_type, target_id) >= (oldest.target_type, oldest.target_id)')} AS first)
    UNION ALL
    SELECT id FROM head
    WHERE (SELECT count(*) FROM oldest) = $5::int + ${MOST_PASSED} AND due_at <= now() AND id NOT IN (SELECT id FROM oldest)
  )
  UPDATE ${TABLE} SET attempts = attempts + 1, claimed_by = $3,
    due_at = now() + greatest($4, (CAST($6 AS int[]))[attempts + 1]) * interval '1 ms'
  WHERE id = ANY(ARRAY(
    SELECT locked.id FROM candidate, LATERAL (
      SELECT id, state, due_at FROM ${TABLE} WHERE id = candidate.id LIMIT 1 FOR UPDATE SKIP LOCKED) AS locked
    WHERE locked.state = 'PENDING' AND locked.due_at <= now() LIMIT $5::int))
  RETURNING id`;
