import type { DataSource } from 'typeorm';
import { addDatabaseGauges } from '../../../platform/database/gauges';
import type { Metrics } from '../../../platform/telemetry';
import { TABLE } from './delivery.entity';

const PENDING = `
  SELECT count(*) AS beadle_deliveries_pending,
    greatest(0, extract(epoch FROM now() - min(created_at))) AS beadle_deliveries_pending_age_seconds
  FROM ${TABLE} WHERE state = 'PENDING'`;

export function addPendingGauges(database: DataSource, metrics: Metrics): void {
  addDatabaseGauges(database, metrics, PENDING, {
    beadle_deliveries_pending: 'Deliveries that have yet to reach their endpoint.',
    beadle_deliveries_pending_age_seconds: 'The age of the oldest of those.',
  });
}
