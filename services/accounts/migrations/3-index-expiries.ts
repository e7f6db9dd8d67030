import { SqlMigration } from '../../../platform/database/data-source';

export class IndexExpiries extends SqlMigration {
  readonly name = 'IndexExpiries1797836400000';
  protected readonly sql = `
    CREATE INDEX session_by_age ON beadle_accounts.session (created_at);
    CREATE INDEX session_by_use ON beadle_accounts.session (used_at);
    CREATE INDEX invitation_by_expiry ON beadle_accounts.invitation (expires_at);
    CREATE INDEX attempt_count_by_expiry ON beadle_accounts.attempt_count (expires_at);
  `;
}
