import { SqlMigration } from '../../../platform/database/data-source';

export class AddReportsAndAddresses extends SqlMigration {
  readonly name = 'AddReportsAndAddresses1797735600000';
  protected readonly sql = `
    ALTER TABLE beadle_post.post ADD network text;
    ALTER TABLE beadle_post.post ADD reporter_ids text[] NOT NULL DEFAULT '{}';
    ALTER TABLE beadle_post.effect ADD fingerprint text;
    CREATE INDEX post_by_network ON beadle_post.post (forum_id, network, created_at) WHERE network IS NOT NULL;
    CREATE INDEX effect_by_refusal ON beadle_post.effect (forum_id, fingerprint) WHERE fingerprint IS NOT NULL;
  `;
}
