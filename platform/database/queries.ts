import type { EntityManager, ObjectLiteral, Repository, SelectQueryBuilder } from 'typeorm';
import { requestLoader } from '../async/batching';
import { indexBy } from '../collections';
import type { Viewer } from '../viewer';
import { asJson, write } from './statements';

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
  await write(
    manager,
    `SELECT count(pg_advisory_xact_lock(hashtext($1), bucket)) FROM (
       SELECT DISTINCT hashtext(key) & ${LOCK_BUCKETS - 1} AS bucket FROM jsonb_array_elements_text($2) AS key ORDER BY 1) AS buckets`,
    [scope, asJson(keys)],
  );
}

export async function lockAllKeys(manager: EntityManager, scope: string): Promise<void> {
  await manager.query(
    `SELECT pg_advisory_xact_lock(hashtext($1), bucket) FROM generate_series(0, ${LOCK_BUCKETS - 1}) AS bucket`,
    [scope],
  );
}

/** A query for the `id` of each forum that has such rows. It skips along an index that begins with the forum. */
export function forumsWith(table: string, condition: string): string {
  const first = (after: string) =>
    `(SELECT forum_id FROM ${table} WHERE ${condition} AND ${after} ORDER BY forum_id, position LIMIT 1)`;
  return `WITH RECURSIVE forum(id) AS (
      SELECT ${first('TRUE')} UNION ALL SELECT ${first('forum_id > forum.id')} FROM forum WHERE id IS NOT NULL)
    SELECT id FROM forum WHERE id IS NOT NULL`;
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
