import { SqlMigration } from '../../../platform/database/data-source';

export class CreateInspections extends SqlMigration {
  readonly name = 'CreateInspections1797724800000';
  protected readonly sql = `
    CREATE TABLE beadle_inspection.inspection (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      content_type text NOT NULL,
      entity_id text NOT NULL,
      board_id text,
      event text NOT NULL,
      revision integer NOT NULL,
      received_at timestamptz NOT NULL,
      submission jsonb NOT NULL,
      context jsonb NOT NULL,
      status text NOT NULL DEFAULT 'PENDING',
      claims integer NOT NULL DEFAULT '0',
      claimed_by integer,
      due_at timestamptz NOT NULL DEFAULT now(),
      failures integer NOT NULL DEFAULT '0',
      error text,
      finished_at timestamptz,
      verdict text,
      ruleset_version integer,
      outline_id text,
      trace text NOT NULL DEFAULT '',
      matched text[] NOT NULL DEFAULT '{}',
      assessments jsonb NOT NULL DEFAULT '[]',
      actions jsonb NOT NULL DEFAULT '[]',
      PRIMARY KEY (id)
    );
    CREATE INDEX inspection_by_age ON beadle_inspection.inspection (forum_id, finished_at) WHERE finished_at IS NOT NULL;
    CREATE INDEX inspection_unfinished ON beadle_inspection.inspection (position) WHERE finished_at IS NULL;
    CREATE INDEX inspection_unfinished_by_entity ON beadle_inspection.inspection (forum_id, content_type, entity_id, position) WHERE finished_at IS NULL;
    CREATE INDEX inspection_by_entity ON beadle_inspection.inspection (forum_id, content_type, entity_id, position);
    CREATE INDEX inspection_by_forum ON beadle_inspection.inspection (forum_id, position);

    CREATE TABLE beadle_inspection.outline (
      forum_id uuid NOT NULL,
      id text NOT NULL,
      conditionals jsonb NOT NULL,
      PRIMARY KEY (forum_id, id)
    );

    CREATE TABLE beadle_inspection.status_change (
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      inspection_id uuid NOT NULL,
      status text NOT NULL,
      changed_at timestamptz NOT NULL,
      PRIMARY KEY (position)
    );
    CREATE INDEX status_change_by_forum ON beadle_inspection.status_change (forum_id, position);

    CREATE TABLE beadle_inspection.log_settings (
      forum_id uuid NOT NULL,
      retention_days integer,
      unlogged_assessments text[] NOT NULL,
      PRIMARY KEY (forum_id)
    );

    CREATE TABLE beadle_inspection.ruleset (
      forum_id uuid NOT NULL,
      version integer NOT NULL,
      source text NOT NULL,
      published_at timestamptz NOT NULL,
      published_by uuid NOT NULL,
      PRIMARY KEY (forum_id, version)
    );

    CREATE FUNCTION beadle_inspection.record_status_changes() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      -- Taken after the statement's row locks and held until commit, so that positions commit in order.
      IF EXISTS (SELECT FROM new_rows) THEN
        PERFORM pg_advisory_xact_lock(hashtext('beadle_inspection.status_change'));
      END IF;
      IF TG_OP = 'INSERT' THEN
        INSERT INTO beadle_inspection.status_change (forum_id, inspection_id, status, changed_at)
        SELECT forum_id, id, status, now() FROM new_rows ORDER BY position;
      ELSE
        INSERT INTO beadle_inspection.status_change (forum_id, inspection_id, status, changed_at)
        SELECT forum_id, id, status, now() FROM new_rows
        WHERE (id, status) NOT IN (SELECT id, status FROM old_rows) ORDER BY position;
      END IF;
      RETURN NULL;
    END $$;

    CREATE TRIGGER inspection_added AFTER INSERT ON beadle_inspection.inspection
    REFERENCING NEW TABLE AS new_rows
    FOR EACH STATEMENT EXECUTE FUNCTION beadle_inspection.record_status_changes();

    CREATE TRIGGER inspection_changed AFTER UPDATE ON beadle_inspection.inspection
    REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
    FOR EACH STATEMENT EXECUTE FUNCTION beadle_inspection.record_status_changes();
  `;
}
