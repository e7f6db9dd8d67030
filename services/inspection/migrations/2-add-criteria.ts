import { SqlMigration } from '../../../platform/database/data-source';

export class AddCriteria extends SqlMigration {
  readonly name = 'AddCriteria1797735600000';
  protected readonly sql = `
    CREATE TABLE beadle_inspection.held_criterion (
      forum_id uuid NOT NULL,
      entity_id text NOT NULL,
      content_type text NOT NULL,
      key text NOT NULL,
      name text NOT NULL,
      gained_at timestamptz NOT NULL,
      inspection_id uuid NOT NULL,
      PRIMARY KEY (forum_id, entity_id, content_type, key)
    );

    CREATE TABLE beadle_inspection.recalculation (
      id uuid NOT NULL,
      forum_id uuid NOT NULL,
      content_type text NOT NULL,
      source text,
      cursor text NOT NULL,
      pending text[] NOT NULL,
      stepped_at timestamptz NOT NULL,
      dry_run boolean NOT NULL,
      status text NOT NULL,
      total integer NOT NULL,
      done integer NOT NULL,
      changes jsonb NOT NULL,
      error text,
      started_at timestamptz NOT NULL,
      PRIMARY KEY (id)
    );
    CREATE UNIQUE INDEX recalculation_one_at_a_time ON beadle_inspection.recalculation (forum_id, content_type) WHERE status = 'RUNNING' AND NOT dry_run;
    CREATE INDEX recalculation_running ON beadle_inspection.recalculation (stepped_at) WHERE status = 'RUNNING';
    ALTER TABLE beadle_inspection.inspection ADD steps jsonb NOT NULL DEFAULT '[]';
    ALTER TABLE beadle_inspection.inspection ADD loop text[] NOT NULL DEFAULT '{}';
    ALTER TABLE beadle_inspection.inspection ADD raised jsonb NOT NULL DEFAULT '[]';
    ALTER TABLE beadle_inspection.ruleset ADD plugin_names text[] NOT NULL DEFAULT '{}';
  `;
}
