import { SqlMigration } from '../../../platform/database/data-source';

export class LineUpForums extends SqlMigration {
  readonly name = 'LineUpForums1797840000000';
  protected readonly sql = `
    DROP INDEX beadle_user.event_awaiting;
    CREATE INDEX event_awaiting ON beadle_user.event (forum_id, position) WHERE awaiting IS NOT NULL;
  `;
}
