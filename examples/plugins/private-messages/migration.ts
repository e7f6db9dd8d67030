import { createOutgoingTable, SqlMigration } from 'beadle/plugin';

export class CreateMessages extends SqlMigration {
  readonly name = 'CreateMessages1797735600000';
  protected readonly sql = `
    CREATE TABLE beadle_message.message (
      forum_id uuid NOT NULL,
      id text NOT NULL,
      author_id text NOT NULL,
      content text NOT NULL,
      PRIMARY KEY (forum_id, id)
    );

    CREATE TABLE beadle_message.event (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      event text NOT NULL,
      idempotency_key text,
      awaiting jsonb,
      entity_id text NOT NULL,
      occurred_at timestamptz NOT NULL,
      amount integer NOT NULL,
      PRIMARY KEY (id)
    );
    CREATE UNIQUE INDEX event_key ON beadle_message.event (forum_id, idempotency_key) WHERE idempotency_key IS NOT NULL;
    CREATE INDEX event_awaiting ON beadle_message.event (forum_id, position) WHERE awaiting IS NOT NULL;
    CREATE INDEX event_by_entity ON beadle_message.event (forum_id, entity_id, event, occurred_at);

    CREATE TABLE beadle_message.effect (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      target_id text NOT NULL,
      action text NOT NULL,
      settings jsonb NOT NULL,
      key text NOT NULL,
      fingerprint text,
      inspection_id uuid NOT NULL,
      conditionals text[] NOT NULL,
      shares jsonb,
      actor jsonb,
      subject_type text NOT NULL,
      subject_id text NOT NULL,
      subject_revision integer NOT NULL DEFAULT 0,
      board_id text,
      created_at timestamptz NOT NULL,
      expires_at timestamptz,
      lifted_at timestamptz,
      lifted_by uuid,
      undoings jsonb NOT NULL DEFAULT '[]',
      PRIMARY KEY (id)
    );
    CREATE UNIQUE INDEX effect_key ON beadle_message.effect (forum_id, key);
    CREATE INDEX effect_by_target ON beadle_message.effect (forum_id, target_id);
    ${createOutgoingTable('beadle_message')}
  `;
}
