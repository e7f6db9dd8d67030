import { createAuditTable } from '../../../platform/audit/audit-migration';
import { SqlMigration } from '../../../platform/database/data-source';

// Each takes the table to read, so that the triggers and the first filling share it.
const addHits = (rows: string) => `
      INSERT INTO beadle_inspection.hit
        (forum_id, conditional, position, received_at, content_type, entity_id, revision, board_id, counted)
      SELECT forum_id, name, position, received_at, content_type, entity_id, revision, board_id,
        name = ANY(hits) AND submission ->> 'repeats' IS NULL
      FROM ${rows}, beadle_inspection.names_in(hits, steps) AS name ON CONFLICT DO NOTHING;`;

const addWordsAndDecisions = (rows: string) => `
      INSERT INTO beadle_inspection.inspection_words (position, forum_id, words)
      SELECT position, forum_id, beadle_inspection.words_of(concat_ws(' ', entity_id, user_id,
        context #>> '{user,report,name}', submission #>> '{content,title}', submission #>> '{content,content}'))
      FROM ${rows};

      INSERT INTO beadle_inspection.decision AS known (forum_id, content_type, entity_id, revision, decision, position)
      SELECT DISTINCT ON (1, 2, 3, 4) forum_id, content_type, entity_id, revision, submission ->> 'decision', position
      FROM ${rows} WHERE submission ? 'decision' ORDER BY 1, 2, 3, 4, position DESC
      ON CONFLICT (forum_id, content_type, entity_id, revision)
      DO UPDATE SET decision = excluded.decision, position = excluded.position WHERE excluded.position > known.position;`;

const NOT_IN_WORDS = String.raw`!-/:-@[-\u0060{-\u00BF\u060C\u061F\u0964\u2000-\u2BFF\u3000-\u3004\u3008-\u3020\uFE00-\uFE0F\uFF01-\uFF0F\U0001F000-\U0001FAFF`;

const JOB = `
      id uuid NOT NULL,
      forum_id uuid NOT NULL,
      stepped_at timestamptz NOT NULL,
      status text NOT NULL,
      total integer NOT NULL,
      done integer NOT NULL,
      error text,
      started_at timestamptz NOT NULL,`;

export class AddOversight extends SqlMigration {
  readonly name = 'AddOversight1797742800000';
  protected readonly sql = `
    ${createAuditTable('beadle_inspection')}

    ALTER TABLE beadle_inspection.ruleset ADD publisher_name text, ADD comment text, ADD restores integer;

    ALTER TABLE beadle_inspection.inspection
      ADD user_id text,
      ADD hits text[] NOT NULL DEFAULT '{}',
      ADD held_by_breaker text[] NOT NULL DEFAULT '{}';
    UPDATE beadle_inspection.inspection SET
      user_id = CASE content_type WHEN 'user' THEN entity_id ELSE context #>> '{user,id}' END,
      hits = matched,
      submission = submission || coalesce(CASE WHEN content_type = 'post' THEN
        '{"approve": {"decision": "APPROVE"}, "restore": {"decision": "APPROVE"},
          "unapprove": {"decision": "HOLD"}, "delete": {"decision": "REMOVE"}}'::jsonb -> event END, '{}');
    CREATE INDEX inspection_by_user ON beadle_inspection.inspection (forum_id, user_id, position);
    CREATE INDEX inspection_by_board ON beadle_inspection.inspection (forum_id, board_id, position) WHERE board_id IS NOT NULL;
    CREATE INDEX inspection_acted ON beadle_inspection.inspection (forum_id, position) WHERE actions <> '[]';
    CREATE INDEX inspection_failed ON beadle_inspection.inspection (forum_id, position) WHERE status = 'FAILED';

    CREATE TABLE beadle_inspection.breaker (
      forum_id uuid NOT NULL,
      conditional text NOT NULL,
      digest text NOT NULL,
      changed_at timestamptz NOT NULL,
      since_position bigint NOT NULL,
      recent_hits jsonb NOT NULL,
      tripped_at timestamptz,
      tripped_share float8,
      PRIMARY KEY (forum_id, conditional)
    );

    CREATE TABLE beadle_inspection.undo (${JOB}
      actor jsonb NOT NULL,
      preview boolean NOT NULL,
      inspection_id uuid,
      action_index integer,
      conditional text,
      since timestamptz,
      until timestamptz,
      cursor bigint NOT NULL,
      tallies jsonb NOT NULL,
      samples jsonb NOT NULL,
      PRIMARY KEY (id)
    );
    CREATE INDEX undo_running ON beadle_inspection.undo (stepped_at) WHERE status = 'RUNNING';

    CREATE TABLE beadle_inspection.backtest (${JOB}
      source text NOT NULL,
      content_type text NOT NULL,
      floor bigint NOT NULL,
      cursor bigint NOT NULL,
      baseline_version integer,
      since timestamptz,
      until timestamptz,
      counts jsonb NOT NULL,
      agreement jsonb NOT NULL,
      baseline_agreement jsonb NOT NULL,
      conditionals jsonb NOT NULL,
      gaps jsonb NOT NULL,
      PRIMARY KEY (id)
    );
    CREATE INDEX backtest_running ON beadle_inspection.backtest (stepped_at) WHERE status = 'RUNNING';

    CREATE TABLE beadle_inspection.backtest_finding (
      backtest_id uuid NOT NULL,
      position bigint NOT NULL,
      inspection_id uuid NOT NULL,
      entity_id text NOT NULL,
      change text NOT NULL,
      before text NOT NULL,
      after text NOT NULL,
      conditionals text[] NOT NULL,
      decision text,
      PRIMARY KEY (backtest_id, position)
    );
    CREATE INDEX backtest_finding_by_entity ON beadle_inspection.backtest_finding (backtest_id, entity_id);
    CREATE INDEX backtest_finding_by_change ON beadle_inspection.backtest_finding (backtest_id, change, position);

    CREATE TABLE beadle_inspection.hit (
      forum_id uuid NOT NULL,
      conditional text NOT NULL,
      position bigint NOT NULL,
      received_at timestamptz NOT NULL,
      content_type text NOT NULL,
      entity_id text NOT NULL,
      revision integer NOT NULL,
      board_id text,
      counted boolean NOT NULL,
      undone boolean NOT NULL DEFAULT false,
      PRIMARY KEY (forum_id, conditional, position)
    );
    CREATE INDEX hit_by_time ON beadle_inspection.hit (forum_id, conditional, received_at);

    CREATE TABLE beadle_inspection.decision (
      forum_id uuid NOT NULL,
      content_type text NOT NULL,
      entity_id text NOT NULL,
      revision integer NOT NULL,
      decision text NOT NULL,
      position bigint NOT NULL,
      PRIMARY KEY (forum_id, content_type, entity_id, revision)
    );

    CREATE TABLE beadle_inspection.inspection_words (
      position bigint NOT NULL,
      forum_id uuid NOT NULL,
      words tsvector NOT NULL,
      PRIMARY KEY (position)
    );
    -- A search reads the whole list of pending entries, so it is kept short.
    CREATE INDEX inspection_words_index ON beadle_inspection.inspection_words USING gin (words)
      WITH (gin_pending_list_limit = 512);

    -- Punctuation, symbols and emoji become spaces, by code point because a database's locale may not know them.
    -- Left to itself, the parser would also take an address for one word, and skip what looks like a tag.
    CREATE FUNCTION beadle_inspection.words_of(text) RETURNS tsvector LANGUAGE sql IMMUTABLE AS $$
      SELECT strip(to_tsvector('simple', regexp_replace(lower(left($1, 100000)), '[${NOT_IN_WORDS}]+', ' ', 'g')))
    $$;
    CREATE FUNCTION beadle_inspection.query_of(text) RETURNS tsquery LANGUAGE sql IMMUTABLE AS $$
      SELECT string_agg(quote_literal(lexeme) || ':*', ' & ')::tsquery FROM unnest(beadle_inspection.words_of($1))
    $$;
    CREATE FUNCTION beadle_inspection.names_in(hits text[], steps jsonb) RETURNS SETOF text LANGUAGE sql IMMUTABLE AS $$
      SELECT unnest(hits) UNION SELECT step ->> 'conditional' FROM jsonb_array_elements(steps) AS step
    $$;

    ${addHits('beadle_inspection.inspection')}
    ${addWordsAndDecisions('beadle_inspection.inspection')}

    CREATE FUNCTION beadle_inspection.index_added() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      ${addHits('new_rows')}
      ${addWordsAndDecisions('new_rows')}
      RETURN NULL;
    END $$;

    CREATE FUNCTION beadle_inspection.index_changed() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      IF NOT EXISTS (SELECT FROM new_rows WHERE hits <> '{}' OR steps <> '[]' OR actions <> '[]') THEN
        RETURN NULL;
      END IF;
      ${addHits('(SELECT * FROM new_rows WHERE id IN (SELECT id FROM old_rows WHERE verdict IS NULL)) AS decided')}

      INSERT INTO beadle_inspection.audit_entry (id, forum_id, at, actor, action, summary, admin_only, conditionals,
        board_id, user_id, subject_type, subject_id, inspection_id, details)
      SELECT gen_random_uuid(), forum_id, finished_at, taken -> 'actor', taken ->> 'name', 'Applied ' || (taken ->> 'name'), FALSE,
        ARRAY(SELECT jsonb_array_elements_text(taken -> 'conditionals')), board_id, user_id, content_type,
        CASE WHEN revision > 0 OR submission ->> 'previous' IS NOT NULL THEN entity_id END, id,
        jsonb_strip_nulls(taken -> 'settings')
      FROM new_rows, jsonb_array_elements(actions) WITH ORDINALITY AS listed(taken, place)
      WHERE finished_at IS NOT NULL AND id IN (SELECT id FROM old_rows WHERE finished_at IS NULL) AND taken ->> 'state' = 'APPLIED'
      ORDER BY position, place;
      RETURN NULL;
    END $$;

    CREATE FUNCTION beadle_inspection.index_removed() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      DELETE FROM beadle_inspection.inspection_words WHERE position = ANY(ARRAY(SELECT position FROM old_rows));
      DELETE FROM beadle_inspection.hit WHERE ctid = ANY(ARRAY(
        SELECT (SELECT ctid FROM beadle_inspection.hit
                WHERE (forum_id, conditional, position) = (gone.forum_id, name, gone.position))
        FROM old_rows AS gone, beadle_inspection.names_in(hits, steps) AS name));
      DELETE FROM beadle_inspection.decision WHERE ctid = ANY(ARRAY(
        SELECT (SELECT ctid FROM beadle_inspection.decision
                WHERE (forum_id, content_type, entity_id, revision, position)
                  = (gone.forum_id, gone.content_type, gone.entity_id, gone.revision, gone.position))
        FROM old_rows AS gone));
      RETURN NULL;
    END $$;

    -- Triggers run in the order of their names. These go before the one that locks the status stream.
    CREATE TRIGGER index_added AFTER INSERT ON beadle_inspection.inspection
      REFERENCING NEW TABLE AS new_rows FOR EACH STATEMENT EXECUTE FUNCTION beadle_inspection.index_added();
    CREATE TRIGGER index_changed AFTER UPDATE ON beadle_inspection.inspection
      REFERENCING OLD TABLE AS old_rows NEW TABLE AS new_rows
      FOR EACH STATEMENT EXECUTE FUNCTION beadle_inspection.index_changed();
    CREATE TRIGGER index_removed AFTER DELETE ON beadle_inspection.inspection
      REFERENCING OLD TABLE AS old_rows FOR EACH STATEMENT EXECUTE FUNCTION beadle_inspection.index_removed();
  `;
}
