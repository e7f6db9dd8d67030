import { SqlMigration } from '../../../platform/database/data-source';

export class AddUserEvents extends SqlMigration {
  readonly name = 'AddUserEvents1797735600000';
  protected readonly sql = `
    CREATE TABLE beadle_user.event (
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
    CREATE UNIQUE INDEX event_key ON beadle_user.event (forum_id, idempotency_key) WHERE idempotency_key IS NOT NULL;
    CREATE INDEX event_awaiting ON beadle_user.event (position) WHERE awaiting IS NOT NULL;
    CREATE INDEX event_by_entity ON beadle_user.event (forum_id, entity_id, event, occurred_at);
    ALTER TABLE beadle_user.user ADD changed_at jsonb NOT NULL DEFAULT '{}';
    ALTER TABLE beadle_user.effect ADD fingerprint text;
    ALTER TABLE beadle_user.effect ADD expiry_announced boolean NOT NULL DEFAULT false;
    CREATE INDEX effect_expiring ON beadle_user.effect (expires_at) WHERE NOT expiry_announced AND lifted_at IS NULL AND expires_at IS NOT NULL;
    CREATE INDEX effect_by_refusal ON beadle_user.effect (forum_id, fingerprint) WHERE fingerprint IS NOT NULL;
  `;
}
