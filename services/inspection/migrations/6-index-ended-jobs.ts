import { SqlMigration } from '../../../platform/database/data-source';

export class IndexEndedJobs extends SqlMigration {
  readonly name = 'IndexEndedJobs1797840060000';
  protected readonly sql = `
    CREATE INDEX backtest_ended ON beadle_inspection.backtest (stepped_at) WHERE status <> 'RUNNING';
    CREATE INDEX recalculation_ended ON beadle_inspection.recalculation (stepped_at) WHERE status <> 'RUNNING';
    CREATE INDEX undo_ended ON beadle_inspection.undo (stepped_at) WHERE status <> 'RUNNING';
  `;
}
