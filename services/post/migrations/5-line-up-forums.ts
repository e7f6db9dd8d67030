import { SqlMigration } from '../../../platform/database/data-source';

export class LineUpForums extends SqlMigration {
  readonly name = 'LineUpForums1797840000000';
  protected readonly sql = `
    DROP INDEX beadle_post.submission_awaiting;
    CREATE INDEX submission_awaiting ON beadle_post.submission (forum_id, position) WHERE awaiting IS NOT NULL;
  `;
}
