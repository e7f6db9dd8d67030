import type { DataSource } from 'typeorm';
import { STREAM_RETENTION_MS } from '../stream/status-change.entity';
import { SIGHTINGS_KEPT_DAYS } from '../waves/sighting.entity';
import { DEFAULT_RETENTION_DAYS } from './log-settings';

/** Small, so that live traffic never waits long behind a deletion. */
const BATCH = 500;

// The recursion hops through the index from forum to forum, where DISTINCT would read all of it.
const OLD_INSPECTIONS = `
  WITH RECURSIVE forum AS (
    (SELECT forum_id FROM beadle_inspection.inspection ORDER BY forum_id LIMIT 1)
    UNION ALL
    SELECT (SELECT forum_id FROM beadle_inspection.inspection WHERE forum_id > forum.forum_id ORDER BY forum_id LIMIT 1)
    FROM forum WHERE forum.forum_id IS NOT NULL
  )
  DELETE FROM beadle_inspection.inspection WHERE id = ANY(ARRAY(
    SELECT old.id
    FROM forum
    LEFT JOIN beadle_inspection.log_settings AS settings ON settings.forum_id = forum.forum_id
    CROSS JOIN LATERAL (
      SELECT id FROM beadle_inspection.inspection
      WHERE forum_id = forum.forum_id
        AND finished_at < now() - interval '1 day' * CASE WHEN settings.forum_id IS NULL THEN $1 ELSE settings.retention_days END
      LIMIT ${BATCH}
    ) AS old
    LIMIT ${BATCH}))`;

const OLD_STATUS_CHANGES = `
  DELETE FROM beadle_inspection.status_change
  WHERE position = ANY(ARRAY(SELECT position FROM beadle_inspection.status_change ORDER BY position LIMIT ${BATCH}))
    AND changed_at < $1`;

const outlived = (table: string, condition: string) => `
  DELETE FROM beadle_inspection.${table}
  WHERE ctid = ANY(ARRAY(SELECT ctid FROM beadle_inspection.${table} WHERE ${condition} LIMIT ${BATCH}))`;

const OLD_ANSWERS = outlived('provider_answer', 'expires_at < now()');
const OLD_SIGHTINGS = outlived('sighting', `received_at < now() - interval '${SIGHTINGS_KEPT_DAYS} days'`);

const isOld = `status <> 'RUNNING' AND stepped_at < now() - interval '30 days'`;

const OLD_FINDINGS = outlived(
  'backtest_finding',
  `backtest_id = ANY(ARRAY(SELECT id FROM beadle_inspection.backtest WHERE ${isOld}))`,
);

const OLD_JOBS = ['backtest', 'undo', 'recalculation']
  .map((table) => `DELETE FROM beadle_inspection.${table} WHERE ${isOld}`)
  .join(';');

/** Deletes one batch of what has outlived its retention. Returns whether there may be more. */
export async function prune(database: DataSource): Promise<boolean> {
  const [, inspections] = await database.query<[unknown, number]>(OLD_INSPECTIONS, [DEFAULT_RETENTION_DAYS]);
  const [, changes] = await database.query<[unknown, number]>(OLD_STATUS_CHANGES, [
    new Date(Date.now() - STREAM_RETENTION_MS),
  ]);
  const [, findings] = await database.query<[unknown, number]>(OLD_FINDINGS);
  if (findings < BATCH) await database.query(OLD_JOBS);
  const [, answers] = await database.query<[unknown, number]>(OLD_ANSWERS);
  const [, sightings] = await database.query<[unknown, number]>(OLD_SIGHTINGS);
  return [inspections, changes, findings, answers, sightings].includes(BATCH);
}
