import { SqlMigration } from '../../../platform/database/data-source';

export class AddRefusals extends SqlMigration {
  readonly name = 'AddRefusals1797735600000';
  protected readonly sql = `
    ALTER TABLE beadle_thread.thread ADD changed_at jsonb NOT NULL DEFAULT '{}';
    ALTER TABLE beadle_thread.effect ADD fingerprint text;
    CREATE INDEX effect_by_refusal ON beadle_thread.effect (forum_id, fingerprint) WHERE fingerprint IS NOT NULL;
  `;
}
