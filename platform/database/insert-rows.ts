import type { EntityManager, EntityMetadata, EntityTarget, ObjectLiteral } from 'typeorm';
import { chunks, entryOf } from '../collections';
import { type Column, fieldsOf, once } from './rows';
import { asJson, write } from './statements';

type OnConflict<Row> = 'ignore' | 'replace' | readonly (keyof Row & string)[];

const columnKinds = new WeakMap<EntityMetadata, { allPlain: boolean; binary: Column[] }>();

/** On a conflict it fails, ignores the row, or replaces all of it or the named properties. */
export async function insertRows<Row extends ObjectLiteral>(
  manager: EntityManager,
  entity: EntityTarget<Row>,
  rows: readonly Partial<Row>[],
  onConflict?: OnConflict<Row>,
): Promise<void> {
  if (rows.length === 0) return;
  const metadata = manager.dataSource.getMetadata(entity);
  const { allPlain, binary } = entryOf(columnKinds, metadata, () => ({
    allPlain: metadata.columns.every(isPlain),
    binary: metadata.columns.filter(({ type }) => type === 'bytea'),
  }));
  if (!allPlain) return insertByBuilder(manager, metadata, rows, onConflict);

  const text = once(metadata, `insert ${String(onConflict)}`, () => insertion(metadata, onConflict));
  const inHex = (row: ObjectLiteral) => {
    const record = { ...row };
    for (const { propertyName: name } of binary)
      if (Buffer.isBuffer(row[name])) record[name] = `\\x${row[name].toString('hex')}`;
    return record;
  };
  await write(manager, text, [asJson(binary.length > 0 ? rows.map(inHex) : rows)]);
}

const MOST_PARAMETERS = 65_535;
const PLAIN_TYPES: unknown[] = [
  'uuid',
  'text',
  'int',
  'integer',
  'bigint',
  'float8',
  'boolean',
  'timestamptz',
  'jsonb',
  'bytea',
];

/** Whether its value goes through JSON to just what TypeORM would store. A plugin's column may not. */
function isPlain(column: Column): boolean {
  const { type, transformer, embeddedMetadata, relationMetadata, generatedType, isNullable, isInsert } =
    column;
  const isSpecial = transformer ?? embeddedMetadata ?? relationMetadata ?? generatedType;
  const isAutomatic =
    column.generationStrategy === 'uuid' ||
    column.isVersion ||
    column.isCreateDate ||
    column.isUpdateDate ||
    !isInsert;
  return (
    PLAIN_TYPES.includes(type) && !isSpecial && !isAutomatic && !(isNullable && column.default !== undefined)
  );
}

const namesOf = (columns: readonly Column[]) => columns.map(({ databaseName }) => databaseName);

const replacedOn = <Row>(onConflict: OnConflict<Row> | undefined, { columns }: EntityMetadata) =>
  columns.filter(
    ({ propertyName }) =>
      onConflict === 'replace' || (Array.isArray(onConflict) && onConflict.includes(propertyName)),
  );

async function insertByBuilder<Row>(
  manager: EntityManager,
  metadata: EntityMetadata,
  rows: readonly ObjectLiteral[],
  onConflict: OnConflict<Row> | undefined,
): Promise<void> {
  // Left to itself, TypeORM would ignore a position that has been drawn already.
  const given = metadata.columns
    .filter(
      (column) =>
        !column.generatedType && (!column.isGenerated || rows[0]?.[column.propertyName] !== undefined),
    )
    .map(({ propertyPath }) => propertyPath);
  for (const chunk of chunks(rows, Math.floor(MOST_PARAMETERS / given.length))) {
    const insert = manager
      .createQueryBuilder()
      .insert()
      .into<ObjectLiteral>(metadata.target, given)
      .values(chunk)
      .updateEntity(false);
    if (onConflict === 'ignore') insert.orIgnore();
    else if (onConflict)
      insert.orUpdate(namesOf(replacedOn(onConflict, metadata)), namesOf(metadata.primaryColumns));
    await insert.execute();
  }
}

function insertion<Row>(metadata: EntityMetadata, onConflict: OnConflict<Row> | undefined): string {
  const { columns, primaryColumns, tablePath } = metadata;
  const names = (list: readonly Column[]) => namesOf(list).map((name) => `"${name}"`);
  const values = columns.map((column) => {
    const [given, otherwise] = [`given."${column.propertyName}"`, defaultOf(metadata, column)];
    return otherwise ? `coalesce(${given}, ${otherwise})` : given;
  });
  const replaced = replacedOn(onConflict, metadata);
  const replacing = `(${names(primaryColumns).join()}) DO UPDATE SET ${names(replaced)
    .map((name) => `${name} = excluded.${name}`)
    .join()}`;
  return `INSERT INTO ${tablePath} (${names(columns).join()})
    SELECT ${values.join()} FROM jsonb_to_recordset($1) AS given(${fieldsOf(metadata, columns)})
    ${onConflict ? `ON CONFLICT ${onConflict === 'ignore' ? 'DO NOTHING' : replacing}` : ''}`;
}

function defaultOf({ dataSource, tablePath }: EntityMetadata, column: Column): string | undefined {
  if (column.generationStrategy === 'increment') return `nextval('${tablePath}_${column.databaseName}_seq')`;
  return dataSource.driver.normalizeDefault(column);
}
