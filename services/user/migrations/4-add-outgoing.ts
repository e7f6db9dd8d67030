import { SqlMigration } from '../../../platform/database/data-source';
import { createFirstOutgoingTable } from '../../../platform/outgoing/outgoing-migration';

export class AddOutgoing extends SqlMigration {
  readonly name = 'AddOutgoing1797825600000';
  protected readonly sql = createFirstOutgoingTable('beadle_user');
}
