import { createAuditTable } from '../../../platform/audit/audit-migration';
import { SqlMigration } from '../../../platform/database/data-source';

export class AddNamedAccounts extends SqlMigration {
  readonly name = 'AddNamedAccounts1797740000000';
  protected readonly sql = `
    CREATE TABLE beadle_accounts.account (
      id uuid NOT NULL,
      position bigserial NOT NULL,
      forum_id uuid NOT NULL,
      email text NOT NULL,
      name text NOT NULL,
      role text NOT NULL,
      board_ids text[],
      operator boolean NOT NULL,
      password_hash text,
      password_tried boolean NOT NULL,
      created_at timestamptz NOT NULL,
      signed_in_at timestamptz,
      disabled_at timestamptz,
      PRIMARY KEY (id)
    );
    CREATE UNIQUE INDEX account_email ON beadle_accounts.account (email, forum_id);
    CREATE INDEX account_by_forum ON beadle_accounts.account (forum_id, position);

    CREATE TABLE beadle_accounts.invitation (
      id uuid NOT NULL,
      forum_id uuid NOT NULL,
      hash text NOT NULL,
      first_admin boolean NOT NULL,
      expires_at timestamptz NOT NULL,
      PRIMARY KEY (id)
    );
    CREATE UNIQUE INDEX invitation_hash ON beadle_accounts.invitation (hash);

    CREATE TABLE beadle_accounts.session (
      id uuid NOT NULL,
      account_id uuid NOT NULL,
      hash text NOT NULL,
      created_at timestamptz NOT NULL,
      used_at timestamptz NOT NULL,
      PRIMARY KEY (id)
    );
    CREATE UNIQUE INDEX session_hash ON beadle_accounts.session (hash);
    CREATE INDEX session_by_account ON beadle_accounts.session (account_id);

    CREATE TABLE beadle_accounts.attempt_count (
      key text NOT NULL,
      attempts integer NOT NULL,
      expires_at timestamptz NOT NULL,
      PRIMARY KEY (key)
    );
    ${createAuditTable('beadle_accounts')}
  `;
}
