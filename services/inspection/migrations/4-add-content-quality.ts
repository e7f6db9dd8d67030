import { SqlMigration } from '../../../platform/database/data-source';

const onEachStatement = (name: string, event: string, table: string, rows: 'NEW' | 'OLD', run: string) => `
    CREATE TRIGGER ${name} AFTER ${event} ON beadle_inspection.${table}
      REFERENCING ${rows} TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION beadle_inspection.${run}();`;

export class AddContentQuality extends SqlMigration {
  readonly name = 'AddContentQuality1797753600000';
  protected readonly sql = `
    ALTER TABLE beadle_inspection.inspection
      ADD incomplete text[] NOT NULL DEFAULT '{}', ADD retry_at timestamptz, ADD completion_id uuid;
    CREATE INDEX inspection_to_complete ON beadle_inspection.inspection (forum_id, retry_at) WHERE retry_at IS NOT NULL;

    CREATE TABLE beadle_inspection.provider (
      forum_id uuid NOT NULL,
      name text NOT NULL,
      settings jsonb NOT NULL,
      version integer NOT NULL,
      spent_until timestamptz NOT NULL DEFAULT now(),
      paused_until timestamptz NOT NULL DEFAULT now(),
      failures integer NOT NULL DEFAULT 0,
      last_error text,
      last_error_at timestamptz,
      PRIMARY KEY (forum_id, name)
    );

    CREATE TABLE beadle_inspection.provider_answer (
      forum_id uuid NOT NULL,
      digest text NOT NULL,
      answer jsonb NOT NULL,
      expires_at timestamptz NOT NULL,
      PRIMARY KEY (forum_id, digest)
    );
    CREATE INDEX provider_answer_by_expiry ON beadle_inspection.provider_answer (expires_at);

    CREATE TABLE beadle_inspection.correction (
      forum_id uuid NOT NULL,
      entity_id text NOT NULL,
      content_type text NOT NULL,
      revision integer NOT NULL,
      attribute text NOT NULL,
      value float8 NOT NULL,
      from_decision boolean NOT NULL,
      actor jsonb,
      user_id text,
      corrected_at timestamptz NOT NULL,
      passage jsonb,
      inspection_id uuid,
      believed float8,
      send_at timestamptz,
      PRIMARY KEY (forum_id, entity_id, content_type, revision, attribute)
    );
    CREATE INDEX correction_by_attribute ON beadle_inspection.correction (forum_id, attribute, corrected_at);
    CREATE INDEX correction_by_user ON beadle_inspection.correction (forum_id, user_id);
    CREATE INDEX correction_to_send ON beadle_inspection.correction (send_at) WHERE send_at IS NOT NULL;

    CREATE TABLE beadle_inspection.adaptation (
      forum_id uuid NOT NULL,
      attribute text NOT NULL,
      version integer NOT NULL DEFAULT 0,
      weights bytea,
      base_version text,
      lessons integer NOT NULL DEFAULT 0,
      learned_at timestamptz,
      changes integer NOT NULL DEFAULT 0,
      changes_learned integer NOT NULL DEFAULT 0,
      due_at timestamptz NOT NULL DEFAULT now(),
      PRIMARY KEY (forum_id, attribute)
    );

    CREATE FUNCTION beadle_inspection.count_lessons() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      INSERT INTO beadle_inspection.adaptation AS known (forum_id, attribute, changes)
      SELECT DISTINCT forum_id, attribute, 1 FROM changed WHERE passage IS NOT NULL ORDER BY 1, 2
      ON CONFLICT (forum_id, attribute) DO UPDATE SET changes = known.changes + 1;
      RETURN NULL;
    END $$;
    ${onEachStatement('lessons_added', 'INSERT', 'correction', 'NEW', 'count_lessons')}
    ${onEachStatement('lessons_changed', 'UPDATE', 'correction', 'NEW', 'count_lessons')}
    ${onEachStatement('lessons_removed', 'DELETE', 'correction', 'OLD', 'count_lessons')}

    CREATE TABLE beadle_inspection.sighting (
      content_type text NOT NULL,
      position bigint NOT NULL,
      forum_id uuid NOT NULL,
      entity_id text NOT NULL,
      author_id text,
      written_at timestamptz NOT NULL,
      received_at timestamptz NOT NULL,
      fingerprint bytea,
      keys bigint[] NOT NULL,
      PRIMARY KEY (content_type, position)
    );
    CREATE INDEX sighting_by_age ON beadle_inspection.sighting (received_at);
    CREATE INDEX sighting_by_author ON beadle_inspection.sighting (forum_id, author_id);

    CREATE TABLE beadle_inspection.sighting_key (
      key bigint NOT NULL,
      written_at timestamptz NOT NULL,
      position bigint NOT NULL,
      PRIMARY KEY (key, written_at, position)
    );

    CREATE FUNCTION beadle_inspection.index_sightings() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      IF TG_OP = 'INSERT' THEN
        INSERT INTO beadle_inspection.sighting_key SELECT DISTINCT unnest(keys), written_at, position FROM changed;
      ELSE
        DELETE FROM beadle_inspection.sighting_key WHERE ctid = ANY(ARRAY(
          SELECT (SELECT ctid FROM beadle_inspection.sighting_key
                  WHERE (key, written_at, position) = (own, gone.written_at, gone.position))
          FROM changed AS gone, unnest(keys) AS own));
      END IF;
      RETURN NULL;
    END $$;
    ${onEachStatement('sightings_added', 'INSERT', 'sighting', 'NEW', 'index_sightings')}
    ${onEachStatement('sightings_removed', 'DELETE', 'sighting', 'OLD', 'index_sightings')}
  `;
}
