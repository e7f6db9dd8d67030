import { SqlMigration } from '../../../platform/database/data-source';

export class TuneQueue extends SqlMigration {
  readonly name = 'TuneQueue1797840000000';
  protected readonly sql = `
    ALTER TABLE beadle_inspection.inspection
      ADD length integer NOT NULL DEFAULT 0, ADD abandoned integer NOT NULL DEFAULT 0;
    DROP INDEX beadle_inspection.inspection_unfinished;
    CREATE INDEX inspection_unfinished ON beadle_inspection.inspection (forum_id, position) WHERE finished_at IS NULL;
    CREATE INDEX inspection_abandoned ON beadle_inspection.inspection (position) WHERE finished_at IS NULL AND abandoned > 0;
    CREATE INDEX inspection_claimed ON beadle_inspection.inspection (claimed_by) WHERE claimed_by IS NOT NULL;

    CREATE OR REPLACE FUNCTION beadle_inspection.record_status_changes() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      -- Taken after the statement's row locks and held until commit, so that positions commit in order.
      PERFORM pg_advisory_xact_lock(hashtext('beadle_inspection.status_change')) FROM (SELECT FROM new_rows LIMIT 1) AS some_row;
      IF NOT FOUND THEN
        RETURN NULL;
      ELSIF TG_OP = 'INSERT' THEN
        -- One that is claimed as it is stored has been both.
        INSERT INTO beadle_inspection.status_change (forum_id, inspection_id, status, changed_at)
        SELECT forum_id, id, step, now()
        FROM new_rows, unnest(CASE status WHEN 'RUNNING' THEN '{PENDING,RUNNING}' ELSE ARRAY[status] END) AS step
        ORDER BY step = 'RUNNING', position;
      ELSE
        INSERT INTO beadle_inspection.status_change (forum_id, inspection_id, status, changed_at)
        SELECT forum_id, id, status, now() FROM new_rows
        WHERE (id, status) NOT IN (SELECT id, status FROM old_rows) ORDER BY position;
      END IF;
      RETURN NULL;
    END $$;
  `;
}
