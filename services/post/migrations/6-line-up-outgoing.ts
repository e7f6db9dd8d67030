import { SqlMigration } from '../../../platform/database/data-source';
import { lineUpOutgoing } from '../../../platform/outgoing/outgoing-migration';

export class LineUpOutgoing extends SqlMigration {
  readonly name = 'LineUpOutgoing1797843600000';
  protected readonly sql = lineUpOutgoing('beadle_post');
}
