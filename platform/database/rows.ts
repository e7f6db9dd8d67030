import type { EntityManager, EntityMetadata, EntityTarget, ObjectLiteral, Repository } from 'typeorm';
import { asJson, read, write } from './statements';

// Batches of an entity's rows, each in one prepared statement that is derived from its columns.

type Column = EntityMetadata['columns'][number];

/** Pairs of a forum and a value. Batches span forums. */
export type ForumKeys = readonly (readonly [forumId: string, value: string])[];

/** The parameter $1 as the table `asked`, each pair once. */
const ASKED_KEYS = `(SELECT DISTINCT (pair ->> 0)::uuid AS forum_id, pair ->> 1 AS value
  FROM jsonb_array_elements($1) AS pair) AS asked`;

const made = new WeakMap<EntityMetadata, Map<string, string>>();

function once(metadata: EntityMetadata, key: string, make: () => string): string {
  let texts = made.get(metadata);
  if (!texts) made.set(metadata, (texts = new Map<string, string>()));
  let text = texts.get(key);
  if (text === undefined) texts.set(key, (text = make()));
  return text;
}

/** For a SELECT whose rows have the entity's properties. */
export function selectionOf(metadata: EntityMetadata): string {
  return once(metadata, 'selection', () =>
    metadata.columns
      .filter(({ isSelect }) => isSelect)
      .map(({ databaseName, propertyName }) => `"${databaseName}" AS "${propertyName}"`)
      .join(),
  );
}

/** For reading JSON objects that have these properties as records. */
export function fieldsOf({ dataSource: { driver } }: EntityMetadata, columns: readonly Column[]): string {
  return columns
    .map((each) => `"${each.propertyName}" ${driver.normalizeType(each)}${each.isArray ? '[]' : ''}`)
    .join();
}

interface Narrowing {
  /** Its parameters begin at $2. */
  where?: string;
  values?: unknown[];
  /** In terms of properties. */
  orderBy?: string;
}

/** The rows with these values of `column`. */
export async function rowsWith<Row extends ObjectLiteral>(
  manager: EntityManager,
  entity: EntityTarget<Row>,
  column: string,
  keys: ForumKeys,
  { where = 'TRUE', values = [], orderBy }: Narrowing = {},
): Promise<Row[]> {
  if (keys.length === 0) return [];
  const metadata = manager.dataSource.getMetadata(entity);
  // OFFSET keeps it a look-up for each key, however small the table was when the plan was made.
  const text = once(
    metadata,
    `find ${column} ${where} ${orderBy}`,
    () => `SELECT found.* FROM ${ASKED_KEYS}, LATERAL (
      SELECT ${selectionOf(metadata)} FROM ${metadata.tablePath}
      WHERE forum_id = asked.forum_id AND ${column} = asked.value AND (${where}) OFFSET 0) AS found
      ${orderBy ? `ORDER BY ${orderBy}` : ''}`,
  );
  return read<Row>(manager, text, [asJson(keys), ...values]);
}

/** All rows of these forums. */
export function rowsOfForums<Row extends ObjectLiteral>(
  { manager, metadata }: Repository<Row>,
  forumIds: readonly string[],
): Promise<Row[]> {
  const text = `SELECT ${selectionOf(metadata)} FROM ${metadata.tablePath}
    WHERE forum_id = ANY(ARRAY(SELECT jsonb_array_elements_text($1)::uuid))`;
  return read<Row>(manager, text, [asJson([...new Set(forumIds)])]);
}

export async function deleteRowsWith(
  manager: EntityManager,
  entity: EntityTarget<ObjectLiteral>,
  column: string,
  keys: ForumKeys,
): Promise<void> {
  if (keys.length === 0) return;
  const { tablePath } = manager.dataSource.getMetadata(entity);
  await write(
    manager,
    `DELETE FROM ${tablePath} WHERE ctid = ANY(ARRAY(
       SELECT found.ctid FROM ${ASKED_KEYS}, LATERAL (
         SELECT ctid FROM ${tablePath} WHERE forum_id = asked.forum_id AND ${column} = asked.value FOR UPDATE) AS found))`,
    [asJson(keys)],
  );
}

type OnConflict<Row> = 'ignore' | 'replace' | readonly (keyof Row & string)[];

/** On a conflict it fails, ignores the row, or replaces all of it or the named properties. */
export async function insertRows<Row extends ObjectLiteral>(
  manager: EntityManager,
  entity: EntityTarget<Row>,
  rows: readonly Partial<Row>[],
  onConflict?: OnConflict<Row>,
): Promise<void> {
  if (rows.length === 0) return;
  const metadata = manager.dataSource.getMetadata(entity);
  const text = once(metadata, `insert ${String(onConflict)}`, () => insertion(metadata, onConflict));
  const binary = metadata.columns.filter(({ type }) => type === 'bytea');
  const inHex = (row: ObjectLiteral) => {
    const record = { ...row };
    for (const { propertyName: name } of binary)
      if (Buffer.isBuffer(row[name])) record[name] = `\\x${row[name].toString('hex')}`;
    return record;
  };
  await write(manager, text, [asJson(binary.length > 0 ? rows.map(inHex) : rows)]);
}

function insertion<Row>(metadata: EntityMetadata, onConflict: OnConflict<Row> | undefined): string {
  const { columns, primaryColumns, tablePath } = metadata;
  const names = (list: readonly Column[]) => list.map(({ databaseName }) => `"${databaseName}"`);
  const values = columns.map((column) => {
    const [given, otherwise] = [`given."${column.propertyName}"`, defaultOf(metadata, column)];
    return otherwise ? `coalesce(${given}, ${otherwise})` : given;
  });
  const replaced = columns.filter(
    ({ propertyName }) => onConflict === 'replace' || onConflict?.includes(propertyName as never),
  );
  const replacing = `(${names(primaryColumns).join()}) DO UPDATE SET ${names(replaced)
    .map((name) => `${name} = excluded.${name}`)
    .join()}`;
  return `INSERT INTO ${tablePath} (${names(columns).join()})
    SELECT ${values.join()} FROM jsonb_to_recordset($1) AS given(${fieldsOf(metadata, columns)})
    ${onConflict ? `ON CONFLICT ${onConflict === 'ignore' ? 'DO NOTHING' : replacing}` : ''}`;
}

/** JSON does not tell a value that is left out from null, so only a column that cannot be null gets its default. */
function defaultOf({ dataSource, tablePath }: EntityMetadata, column: Column): string | undefined {
  if (column.generationStrategy === 'increment') return `nextval('${tablePath}_${column.databaseName}_seq')`;
  if (column.generationStrategy === 'uuid') return 'gen_random_uuid()';
  return column.isNullable ? undefined : dataSource.driver.normalizeDefault(column);
}
