import type { EntityManager, EntityMetadata, EntityTarget, ObjectLiteral, Repository } from 'typeorm';
import { entryOf } from '../collections';
import { asJson, read, write } from './statements';

// Batches of an entity's rows, each in one prepared statement that is derived from its columns.

export type Column = EntityMetadata['columns'][number];

/** Pairs of a forum and a value. Batches span forums. */
export type ForumKeys = readonly (readonly [forumId: string, value: string])[];

/** The parameter $1 as the table `asked`, each pair once. */
const ASKED_KEYS = `(SELECT DISTINCT (pair ->> 0)::uuid AS forum_id, pair ->> 1 AS value
  FROM jsonb_array_elements($1) AS pair) AS asked`;

const made = new WeakMap<EntityMetadata, Map<string, string>>();

export function once(metadata: EntityMetadata, key: string, make: () => string): string {
  return entryOf(
    entryOf(made, metadata, () => new Map()),
    key,
    make,
  );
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
