import { createAuditTable } from '../../../platform/audit/audit-migration';
import { SqlMigration } from '../../../platform/database/data-source';

export class CreateRecords extends SqlMigration {
  readonly name = 'CreateRecords1797742800000';
  protected readonly sql = `
    ${createAuditTable('beadle_records')}

    CREATE TABLE beadle_records.erasure (
      id uuid NOT NULL,
      forum_id uuid NOT NULL,
      stepped_at timestamptz NOT NULL,
      status text NOT NULL,
      total integer NOT NULL,
      done integer NOT NULL,
      error text,
      started_at timestamptz NOT NULL,
      user_id text,
      quiet_rounds integer NOT NULL,
      skipped_services text[] NOT NULL,
      PRIMARY KEY (id)
    );
    CREATE INDEX erasure_running ON beadle_records.erasure (stepped_at) WHERE status = 'RUNNING';
  `;
}
