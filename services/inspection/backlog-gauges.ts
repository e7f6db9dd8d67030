import type { DataSource } from 'typeorm';
import { addDatabaseGauges } from '../../platform/database/gauges';
import type { Metrics } from '../../platform/telemetry';

// Each has a partial index, so the cost is that of the backlog, not of the log.
const BACKLOG = `
  SELECT count(*) AS beadle_inspections_pending,
    greatest(0, extract(epoch FROM now() - min(received_at))) AS beadle_inspections_pending_age_seconds,
    (SELECT count(*) FROM beadle_inspection.inspection WHERE status = 'FAILED') AS beadle_inspections_failed
  FROM beadle_inspection.inspection WHERE finished_at IS NULL`;

export function addBacklogGauges(database: DataSource, metrics: Metrics): void {
  addDatabaseGauges(database, metrics, BACKLOG, {
    beadle_inspections_pending: 'Inspections that are waiting or running.',
    beadle_inspections_pending_age_seconds: 'The age of the oldest of those.',
    beadle_inspections_failed: 'Inspections in the log that were set aside because they kept failing.',
  });
}
