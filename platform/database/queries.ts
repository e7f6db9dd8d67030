import type { EntityManager, EntityTarget, ObjectLiteral, Repository, SelectQueryBuilder } from 'typeorm';
import { requestLoader } from '../async/batching';
import { chunks, indexBy } from '../collections';
import type { Viewer } from '../viewer';

/** PostgreSQL takes 65,535 parameters a statement. */
const ROWS_PER_STATEMENT = 2000;

/** Shared lock memory is finite, so keys share this many locks. A power of two. */
const LOCK_BUCKETS = 256;

export function isUuid(text: string): boolean {
  return /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/.test(text);
}

/** Locks keys, whether or not their rows exist yet, until the transaction ends. In one order, so never a deadlock. */
export async function lockKeys(
  manager: EntityManager,
  scope: string,
  keys: readonly string[],
): Promise<void> {
  await manager.query(
    `SELECT pg_advisory_xact_lock(hashtext($1), bucket)
     FROM (SELECT DISTINCT hashtext(key) & ${LOCK_BUCKETS - 1} AS bucket FROM unnest($2::text[]) AS key ORDER BY 1) AS buckets`,
    [scope, keys],
  );
}

export async function lockAllKeys(manager: EntityManager, scope: string): Promise<void> {
  await manager.query(
    `SELECT pg_advisory_xact_lock(hashtext($1), bucket) FROM generate_series(0, ${LOCK_BUCKETS - 1}) AS bucket`,
    [scope],
  );
}

type ForumKeys = readonly (readonly [forumId: string, value: string])[];

const AMONG_KEYS = 'IN (SELECT * FROM unnest(CAST(:forumIds AS uuid[]), CAST(:values AS text[])))';
const parametersOf = (keys: ForumKeys) => ({
  forumIds: keys.map(([forumId]) => forumId),
  values: keys.map(([, value]) => value),
});

/** The rows of a query, whose alias is `row`, with these pairs of a forum and a value of `column`. Batches span forums. */
export async function findByForumKeys<Row extends ObjectLiteral>(
  query: SelectQueryBuilder<Row>,
  column: string,
  keys: ForumKeys,
): Promise<Row[]> {
  if (keys.length === 0) return [];
  return query.andWhere(`(row.forum_id, row.${column}) ${AMONG_KEYS}`, parametersOf(keys)).getMany();
}

export async function deleteByForumKeys(
  manager: EntityManager,
  entity: EntityTarget<ObjectLiteral>,
  column: string,
  keys: ForumKeys,
): Promise<void> {
  if (keys.length === 0) return;
  await manager
    .createQueryBuilder()
    .delete()
    .from(entity)
    .where(`(forum_id, ${column}) ${AMONG_KEYS}`, parametersOf(keys))
    .execute();
}

/** The rows of the viewer's forum. */
export function inForum<Row extends ObjectLiteral>(
  repository: Repository<Row>,
  viewer: Viewer,
): SelectQueryBuilder<Row> {
  return repository.createQueryBuilder('row').where('row.forum_id = :forumId', { forumId: viewer.forumId });
}

/** The rows of the viewer's forum and boards. */
export function inBoards<Row extends ObjectLiteral>(
  repository: Repository<Row>,
  viewer: Viewer,
): SelectQueryBuilder<Row> {
  const query = inForum(repository, viewer);
  return viewer.boardIds
    ? query.andWhere('row.board_id = ANY(:seenBoards)', { seenBoards: viewer.boardIds })
    : query;
}

/** Adds the condition of each part of a filter that is given. A condition names its value as the filter does. */
export function narrow<Row extends ObjectLiteral, Name extends string>(
  query: SelectQueryBuilder<Row>,
  conditions: Record<Name, string>,
  filter: Partial<Record<NoInfer<Name>, unknown>>,
): SelectQueryBuilder<Row> {
  for (const [name, condition] of Object.entries<string>(conditions)) {
    const value = filter[name as Name];
    if (value !== undefined && value !== null) query.andWhere(`(${condition})`, { [name]: value });
  }
  return query;
}

/** On a conflict it fails, ignores the row, or replaces all of it or the named properties. */
export async function insertRows<Row extends ObjectLiteral>(
  manager: EntityManager,
  entity: EntityTarget<Row>,
  rows: readonly Partial<Row>[],
  onConflict?: 'ignore' | 'replace' | readonly (keyof Row & string)[],
): Promise<void> {
  const { columns, primaryColumns } = manager.dataSource.getMetadata(entity);
  const names = (list: typeof columns) => list.map(({ databaseName }) => databaseName);
  // Left to itself, TypeORM would ignore a position that has been drawn already.
  const given = columns
    .filter((column) => !column.isGenerated || rows[0]?.[column.propertyName] !== undefined)
    .map(({ propertyPath }) => propertyPath);
  const replaced = columns.filter(
    ({ propertyName }) =>
      onConflict === 'replace' || (typeof onConflict === 'object' && onConflict.includes(propertyName)),
  );
  for (const chunk of chunks<ObjectLiteral>(rows, ROWS_PER_STATEMENT)) {
    const insert = manager
      .createQueryBuilder()
      .insert()
      .into<ObjectLiteral>(entity, given)
      .values(chunk)
      .updateEntity(false);
    if (onConflict === 'ignore') insert.orIgnore();
    else if (onConflict) insert.orUpdate(names(replaced), names(primaryColumns));
    await insert.execute();
  }
}

/** Loads rows by `id` for one operation. Null for one that does not exist or that `visible` leaves out. */
export function byIdLoader<Row extends ObjectLiteral & { id: string }>(
  visible: (viewer: Viewer) => SelectQueryBuilder<Row>,
) {
  return requestLoader(async (ids: readonly string[], viewer) => {
    const rows = indexBy(
      await visible(viewer).andWhere('row.id = ANY(:ids)', { ids }).getMany(),
      ({ id }) => id,
    );
    return ids.map((id) => rows.get(id) ?? null);
  });
}
