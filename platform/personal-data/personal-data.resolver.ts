import 'reflect-metadata';
import { Arg, Field, ID, InputType, Int, Mutation, Query, Resolver } from 'type-graphql';
import type { DataSource, EntityManager } from 'typeorm';
import { lockAllKeys } from '../database/queries';
import { Allow, SERVICES_ONLY } from '../graphql/access';
import { Json } from '../graphql/scalars';
import type { PersonalTable } from './personal-table';

/** Small, so that live traffic never waits long behind an erasure. */
const ERASED_AT_ONCE = 500;

/** Where an export has got to in one service: the table, and the primary key of the last row. */
export type ExportPlace = [table: number, ...key: string[]];

export interface ExportedRow {
  kind: string;
  data: object;
  place: ExportPlace;
}

@InputType({ description: 'One user of one forum.' })
export class DataSubject {
  @Field(() => ID) forumId!: string;
  @Field(() => ID) userId!: string;
}

/** One service's part in exporting and erasing a user's data. The records service calls every one that has it. */
@Resolver()
export class PersonalDataResolver {
  constructor(
    private readonly database: DataSource,
    /** In the order of erasing: a table comes before any that its `where` reads. */
    private readonly tables: readonly PersonalTable[],
    /** The content type whose writers must keep out meanwhile, or they would write an erased row back. */
    private readonly contentType?: string,
  ) {}

  @Allow(SERVICES_ONLY)
  @Query(() => [Json], { description: "The next rows of a user's data." })
  async personalData(
    @Arg('subject', () => DataSubject) subject: DataSubject,
    @Arg('first', () => Int) first: number,
    @Arg('after', () => Json, { nullable: true }) after?: ExportPlace | null,
  ): Promise<ExportedRow[]> {
    const [start, ...key] = after ?? [0];
    const found: ExportedRow[] = [];
    for (const [index, table] of this.tables.entries()) {
      const { kind } = table;
      if (kind === undefined || index < start || found.length >= first) continue;
      const { primaryColumns } = this.database.getMetadata(table.entity);
      const query = this.rowsOf(this.database.manager, table, subject).limit(first - found.length);
      for (const { propertyName } of primaryColumns) query.addOrderBy(`row.${propertyName}`);
      if (index === start && key.length === primaryColumns.length)
        query.andWhere(`(${primaryColumns.map(({ databaseName }) => databaseName).join()}) > (:...key)`, {
          key,
        });

      for (const row of await query.getMany()) {
        const { forumId: _forumId, position: _position, ...whole } = row;
        const place: ExportPlace = [
          index,
          ...primaryColumns.map(({ propertyName }) => String(row[propertyName])),
        ];
        found.push({ kind, data: table.exported?.(row) ?? whole, place });
      }
    }
    // As HTTP would, so that dates are texts either way.
    return JSON.parse(JSON.stringify(found)) as ExportedRow[];
  }

  @Allow(SERVICES_ONLY)
  @Mutation(() => Json, {
    description: "Erases some of a user's data. Gives how many rows, and whether any must wait.",
  })
  erasePersonalData(
    @Arg('subject', () => DataSubject) subject: DataSubject,
  ): Promise<{ erased: number; waiting: boolean }> {
    return this.database.transaction(async (manager) => {
      if (this.contentType) await lockAllKeys(manager, this.contentType);
      let erased = 0;
      let waiting = false;
      for (const table of this.tables) {
        const { entity, clear, busy = 'FALSE' } = table;
        const { tablePath } = this.database.getMetadata(entity);
        const rows = this.rowsOf(manager, table, subject)
          .andWhere(`NOT (${busy})`)
          .select('row.ctid')
          .limit(ERASED_AT_ONCE);
        const [, count] = await manager.query<[unknown, number]>(
          ...this.database.driver.escapeQueryWithParameters(
            `${clear ? `UPDATE ${tablePath} SET ${clear}` : `DELETE FROM ${tablePath}`} WHERE ctid = ANY(ARRAY(${rows.getQuery()}))`,
            rows.getParameters(),
          ),
        );
        erased += count;
        if (count === ERASED_AT_ONCE) break;
        if (table.busy) waiting ||= await this.rowsOf(manager, table, subject).getExists();
      }
      return { erased, waiting };
    });
  }

  private rowsOf(manager: EntityManager, { entity, where }: PersonalTable, subject: DataSubject) {
    return manager
      .createQueryBuilder(entity, 'row')
      .where(`row.forum_id = :forumId AND (${where})`, { ...subject });
  }
}
