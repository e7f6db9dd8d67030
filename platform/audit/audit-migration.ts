/** Part of several services' migrations, and as frozen as they are. */
export const createAuditTable = (schema: string) => `
    CREATE TABLE ${schema}.audit_entry (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      at timestamptz NOT NULL,
      actor jsonb,
      action text NOT NULL,
      summary text NOT NULL,
      admin_only boolean NOT NULL,
      conditionals text[] NOT NULL,
      board_id text,
      user_id text,
      subject_type text,
      subject_id text,
      inspection_id uuid,
      details jsonb NOT NULL,
      PRIMARY KEY (id)
    );
    CREATE INDEX audit_by_time ON ${schema}.audit_entry (forum_id, at, position);
    CREATE INDEX audit_by_people ON ${schema}.audit_entry (forum_id, at, position) WHERE actor IS NOT NULL;
    CREATE INDEX audit_by_board ON ${schema}.audit_entry (forum_id, board_id, at, position) WHERE board_id IS NOT NULL;
    CREATE INDEX audit_by_user ON ${schema}.audit_entry (forum_id, user_id, at, position) WHERE user_id IS NOT NULL;

    CREATE FUNCTION ${schema}.keep_audit_entries() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
      IF TG_OP = 'UPDATE' AND OLD.user_id IS NOT NULL AND to_jsonb(NEW) = to_jsonb(OLD) ||
        '{"user_id": null, "subject_type": null, "subject_id": null, "inspection_id": null, "details": {}}' THEN
        RETURN NEW;
      END IF;
      RAISE 'The audit log is append-only. An entry can only be cleared of the member whom it concerns.';
    END $$;
    CREATE TRIGGER audit_kept BEFORE UPDATE OR DELETE ON ${schema}.audit_entry
      FOR EACH ROW EXECUTE FUNCTION ${schema}.keep_audit_entries();
    CREATE TRIGGER audit_not_emptied BEFORE TRUNCATE ON ${schema}.audit_entry
      FOR EACH STATEMENT EXECUTE FUNCTION ${schema}.keep_audit_entries();
`;
