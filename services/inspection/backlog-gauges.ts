import type { DataSource } from 'typeorm';
import { addDatabaseGauges } from '../../platform/database/gauges';
import type { Metrics } from '../../platform/telemetry';

// Each has a partial index, so the cost is that of the backlog, not of the log.
const BACKLOG = `
  SELECT
    (SELECT count(*) FROM beadle_inspection.inspection WHERE finished_at IS NULL) AS beadle_inspections_pending,
    (SELECT count(*) FROM beadle_inspection.inspection WHERE status = 'FAILED') AS beadle_inspections_failed,
    greatest(0, (
      SELECT extract(epoch FROM now() - received_at) FROM beadle_inspection.inspection
      WHERE finished_at IS NULL ORDER BY position LIMIT 1)) AS beadle_inspections_pending_age_seconds`;

export function addBacklogGauges(database: DataSource, metrics: Metrics): void {
  addDatabaseGauges(database, metrics, BACKLOG, {
    beadle_inspections_pending: 'Inspections that are waiting or running.',
    beadle_inspections_pending_age_seconds: 'How long ago the first of those was received.',
    beadle_inspections_failed: 'Inspections in the log that were set aside because they kept failing.',
  });
}
