import { Column, Entity, PrimaryColumn, type Repository } from 'typeorm';
import { requestLoader, sharedLoader } from '../../../platform/async/batching';
import { forumKey, groupBy } from '../../../platform/collections';
import { insertRows } from '../../../platform/database/insert-rows';
import { rowsWith } from '../../../platform/database/rows';
import type { InspectionRow } from '../log/inspection.entity';

@Entity('held_criterion')
export class HeldCriterionRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') entityId!: string;
  @PrimaryColumn('text') contentType!: string;
  @PrimaryColumn('text') key!: string;
  /** As it was named when it was gained. */
  @Column('text') name!: string;
  @Column('timestamptz') gainedAt!: Date;
  @Column('uuid') inspectionId!: string;
}

type Holder = Pick<HeldCriterionRow, 'forumId' | 'contentType' | 'entityId'>;

const keyOf = ({ forumId, contentType, entityId }: Holder) => forumKey(forumId, `${contentType} ${entityId}`);

/** Who holds which criterion. Only an entity's own inspections change that, and they run one at a time. */
export class HeldCriteria {
  readonly listOf = requestLoader((holders: readonly Holder[]) => this.read(holders));
  private readonly reader = sharedLoader((holders: readonly Holder[]) => this.read(holders));
  private readonly writer = sharedLoader((rows: readonly InspectionRow[]) => this.write(rows));

  constructor(private readonly held: Repository<HeldCriterionRow>) {}

  async keysOf(holder: Holder): Promise<ReadonlySet<string>> {
    return new Set((await this.reader.load(holder)).map(({ key }) => key));
  }

  /** Stores an inspection's gains and losses. Doing it again changes nothing. */
  async remember(row: InspectionRow): Promise<void> {
    if (row.steps.some(({ key }) => key !== undefined)) await this.writer.load(row);
  }

  private async read(holders: readonly Holder[]): Promise<HeldCriterionRow[][]> {
    const rows = await rowsWith(
      this.held.manager,
      HeldCriterionRow,
      'entity_id',
      holders.map(({ forumId, entityId }) => [forumId, entityId]),
      { orderBy: '"gainedAt", name' },
    );
    const byHolder = groupBy(rows, keyOf);
    return holders.map((holder) => byHolder.get(keyOf(holder)) ?? []);
  }

  private async write(rows: readonly InspectionRow[]): Promise<true[]> {
    const changes = (wanted: string) =>
      rows.flatMap(({ id, forumId, contentType, entityId, steps }) =>
        steps
          .filter(({ kind }) => kind === wanted)
          .map(({ key, conditional }) => ({
            forumId,
            contentType,
            entityId,
            key,
            name: conditional,
            gainedAt: new Date(),
            inspectionId: id,
          })),
      );
    await insertRows(this.held.manager, HeldCriterionRow, changes('GAIN'), 'ignore');
    const lost = changes('LOSS').map(({ forumId, contentType, entityId, key }) => ({
      forumId,
      contentType,
      entityId,
      key,
    }));
    if (lost.length > 0) await this.held.delete(lost);
    return rows.map(() => true);
  }
}
