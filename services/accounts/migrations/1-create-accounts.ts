import { SqlMigration } from '../../../platform/database/data-source';

export class CreateAccounts extends SqlMigration {
  readonly name = 'CreateAccounts1797724800000';
  protected readonly sql = `
    CREATE TABLE beadle_accounts.forum (
      id uuid NOT NULL,
      name text NOT NULL,
      created_at timestamptz NOT NULL,
      PRIMARY KEY (id)
    );
    CREATE UNIQUE INDEX forum_name ON beadle_accounts.forum (name);

    CREATE TABLE beadle_accounts.token (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      hash text NOT NULL,
      name text NOT NULL,
      role text NOT NULL,
      board_ids text[],
      operator boolean NOT NULL,
      created_at timestamptz NOT NULL,
      revoked_at timestamptz,
      PRIMARY KEY (id)
    );
    CREATE INDEX token_by_forum ON beadle_accounts.token (forum_id, position);
    CREATE UNIQUE INDEX token_hash ON beadle_accounts.token (hash);
  `;
}
