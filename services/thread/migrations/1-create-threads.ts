import { SqlMigration } from '../../../platform/database/data-source';

export class CreateThreads extends SqlMigration {
  readonly name = 'CreateThreads1797724800000';
  protected readonly sql = `
    CREATE TABLE beadle_thread.thread (
      forum_id uuid NOT NULL,
      id text NOT NULL,
      facts jsonb NOT NULL,
      reported_at jsonb NOT NULL,
      revision integer NOT NULL,
      PRIMARY KEY (forum_id, id)
    );

    CREATE TABLE beadle_thread.revision (
      forum_id uuid NOT NULL,
      entity_id text NOT NULL,
      number integer NOT NULL,
      facts jsonb NOT NULL,
      received_at timestamptz NOT NULL,
      PRIMARY KEY (forum_id, entity_id, number)
    );

    CREATE TABLE beadle_thread.effect (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      target_id text NOT NULL,
      action text NOT NULL,
      settings jsonb NOT NULL,
      key text NOT NULL,
      inspection_id uuid NOT NULL,
      conditionals text[] NOT NULL,
      subject_type text NOT NULL,
      subject_id text NOT NULL,
      board_id text,
      created_at timestamptz NOT NULL,
      expires_at timestamptz,
      lifted_at timestamptz,
      PRIMARY KEY (id)
    );
    CREATE INDEX effect_by_target ON beadle_thread.effect (forum_id, target_id);
    CREATE UNIQUE INDEX effect_key ON beadle_thread.effect (forum_id, key);
  `;
}
