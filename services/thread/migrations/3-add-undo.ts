import { addUndoToEffects } from '../../../platform/content/effect-migration';
import { SqlMigration } from '../../../platform/database/data-source';

export class AddUndo extends SqlMigration {
  readonly name = 'AddUndo1797742800000';
  protected readonly sql = `
    ${addUndoToEffects('beadle_thread')}
    CREATE INDEX thread_by_starter ON beadle_thread.thread (forum_id, (facts ->> 'authorId'));
  `;
}
