import { createAuditTable } from '../../../platform/audit/audit-migration';
import { SqlMigration } from '../../../platform/database/data-source';

export class CreateDeliveries extends SqlMigration {
  readonly name = 'CreateDeliveries1797825600000';
  protected readonly sql = `
    ${createAuditTable('beadle_delivery')}

    CREATE TABLE beadle_delivery.endpoint (
      forum_id uuid NOT NULL,
      name text NOT NULL,
      id uuid NOT NULL,
      kind text NOT NULL,
      url text,
      secret text,
      former_secret jsonb,
      api jsonb,
      software text,
      supports text[],
      gone boolean NOT NULL,
      failures integer NOT NULL,
      paused_until timestamptz,
      last_error text,
      last_contact_at timestamptz,
      created_at timestamptz NOT NULL,
      last_event_at timestamptz,
      next_call_at timestamptz,
      PRIMARY KEY (forum_id, name)
    );
    CREATE UNIQUE INDEX endpoint_id ON beadle_delivery.endpoint (id);

    CREATE TABLE beadle_delivery.delivery (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      endpoint text NOT NULL,
      target_type text NOT NULL,
      target_id text NOT NULL,
      action text NOT NULL,
      settings jsonb NOT NULL,
      expires_at timestamptz,
      matter text NOT NULL,
      reversal boolean NOT NULL,
      done_on_forum boolean NOT NULL,
      cause text NOT NULL,
      conditionals text[] NOT NULL,
      actor jsonb,
      inspection_id uuid,
      subject_type text,
      subject_id text,
      board_id text,
      user_id text,
      created_at timestamptz NOT NULL,
      state text NOT NULL,
      attempts integer NOT NULL DEFAULT 0,
      due_at timestamptz NOT NULL DEFAULT now(),
      claimed_by integer,
      note text,
      no_effect boolean NOT NULL DEFAULT false,
      finished_at timestamptz,
      PRIMARY KEY (id)
    );
    CREATE INDEX delivery_by_forum ON beadle_delivery.delivery (forum_id, position);
    CREATE INDEX delivery_by_state ON beadle_delivery.delivery (forum_id, state, position);
    CREATE INDEX delivery_by_target ON beadle_delivery.delivery (forum_id, target_id, position);
    CREATE INDEX delivery_by_user ON beadle_delivery.delivery (forum_id, user_id) WHERE user_id IS NOT NULL;
    CREATE INDEX delivery_by_inspection ON beadle_delivery.delivery (inspection_id) WHERE inspection_id IS NOT NULL;
    CREATE INDEX delivery_due ON beadle_delivery.delivery (forum_id, endpoint, due_at) WHERE state = 'PENDING';
    CREATE INDEX delivery_in_line ON beadle_delivery.delivery (forum_id, endpoint, target_type, target_id, position)
      WHERE state = 'PENDING';
    CREATE INDEX delivery_claimed ON beadle_delivery.delivery (claimed_by) WHERE claimed_by IS NOT NULL;
    CREATE INDEX delivery_by_end ON beadle_delivery.delivery (finished_at) WHERE state IN ('DELIVERED', 'DISMISSED');

    CREATE TABLE beadle_delivery.discourse_profile (
      forum_id uuid NOT NULL,
      user_id text NOT NULL,
      last_seen_at timestamptz NOT NULL,
      digest text NOT NULL,
      number integer NOT NULL,
      PRIMARY KEY (forum_id, user_id)
    );
  `;
}
