import { deleteBatch, msAgo, PRUNED_AT_ONCE } from '../../../platform/database/pruning';
import { STREAM_RETENTION_MS } from '../stream/status-change.entity';
import { SIGHTINGS_KEPT_DAYS } from '../waves/sighting.entity';
import { DEFAULT_RETENTION_DAYS } from './log-settings';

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
      WHERE forum_id = forum.forum_id AND finished_at < now() - interval '1 day' *
        CASE WHEN settings.forum_id IS NULL THEN ${DEFAULT_RETENTION_DAYS} ELSE settings.retention_days END
      ORDER BY finished_at LIMIT ${PRUNED_AT_ONCE} FOR UPDATE SKIP LOCKED
    ) AS old
    LIMIT ${PRUNED_AT_ONCE}))`;

// Positions rise with time, so the table needs no index on it.
const OLD_STATUS_CHANGES = deleteBatch(
  'beadle_inspection.status_change',
  `changed_at < ${msAgo(STREAM_RETENTION_MS)} AND position = ANY(ARRAY(
     SELECT position FROM beadle_inspection.status_change ORDER BY position LIMIT ${PRUNED_AT_ONCE}))`,
);

const JOB_IS_OLD = `status <> 'RUNNING' AND stepped_at < now() - interval '30 days'`;

/** What has outlived its retention. Triggers take the rows that were derived from it. */
export const INSPECTION_PRUNING = [
  OLD_INSPECTIONS,
  OLD_STATUS_CHANGES,
  deleteBatch(
    'beadle_inspection.backtest_finding',
    `backtest_id = ANY(ARRAY(SELECT id FROM beadle_inspection.backtest WHERE ${JOB_IS_OLD}))`,
  ),
  deleteBatch(
    'beadle_inspection.backtest',
    `${JOB_IS_OLD} AND NOT EXISTS (SELECT FROM beadle_inspection.backtest_finding WHERE backtest_id = old.id OFFSET 0)`,
  ),
  deleteBatch('beadle_inspection.undo', JOB_IS_OLD),
  deleteBatch('beadle_inspection.recalculation', JOB_IS_OLD),
  deleteBatch('beadle_inspection.provider_answer', 'expires_at < now()'),
  deleteBatch('beadle_inspection.sighting', `received_at < now() - interval '${SIGHTINGS_KEPT_DAYS} days'`),
];
