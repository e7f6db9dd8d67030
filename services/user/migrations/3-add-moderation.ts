import { createAuditTable } from '../../../platform/audit/audit-migration';
import { addUndoToEffects } from '../../../platform/content/effect-migration';
import { SqlMigration } from '../../../platform/database/data-source';

export class AddModeration extends SqlMigration {
  readonly name = 'AddModeration1797742800000';
  protected readonly sql = addUndoToEffects('beadle_user') + createAuditTable('beadle_user');
}
