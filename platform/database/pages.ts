import type { ObjectLiteral, Repository, SelectQueryBuilder } from 'typeorm';
import { requestLoader } from '../async/batching';
import { groupBy } from '../collections';
import { type Page, type PageArgs, readPageArgs, toPage } from '../graphql/connection';
import type { RequestContext, Viewer } from '../viewer';

type Bounds = ReturnType<typeof readPageArgs>;

/** Highest `order` first, and one row more than the page, to learn whether another follows. */
function bounded<Row extends ObjectLiteral>(
  query: SelectQueryBuilder<Row>,
  order: string,
  { size, after }: Bounds,
) {
  if (after) query.andWhere(`row.${order} < CAST(:after AS bigint)`, { after });
  return query.orderBy(`row.${order}`, 'DESC').limit(size + 1);
}

/** One page of a query whose alias is `row`. */
export async function readPage<Row extends ObjectLiteral>(
  query: SelectQueryBuilder<Row>,
  order: keyof Row & string,
  args: PageArgs,
): Promise<Page<Row>> {
  const bounds = readPageArgs(args);
  return toPage(await bounded(query, order, bounds).getMany(), bounds.size, (row) => String(row[order]));
}

interface NestedList<Row extends ObjectLiteral> {
  repository: Repository<Row>;
  /** The rows that the viewer may see, under the alias `row`. */
  visible: (viewer: Viewer) => SelectQueryBuilder<Row>;
  /** The property that holds the id of the list's owner. */
  owner: keyof Row & string;
  order: keyof Row & string;
  /** Adds to the rows that were found. */
  join?: (query: SelectQueryBuilder<Row>) => Pick<SelectQueryBuilder<Row>, 'getMany'>;
}

/** Reads a page for each of many owners, such as each post's revisions, in one statement. */
export function nestedPages<Row extends ObjectLiteral>({
  repository,
  visible,
  owner,
  order,
  join = (query) => query,
}: NestedList<Row>) {
  async function readGroup(ownerIds: string[], bounds: Bounds, viewer: Viewer) {
    const ofOneOwner = bounded(visible(viewer).andWhere(`row.${owner} = owner_id`), order, bounds).select(
      'row.ctid',
    );
    const found = repository
      .createQueryBuilder('found')
      .where(
        `found.ctid = ANY(ARRAY(
           SELECT page.ctid FROM unnest(CAST(:ownerIds AS text[])) AS owner_id, LATERAL (${ofOneOwner.getQuery()}) AS page))`,
        { ...ofOneOwner.getParameters(), ownerIds },
      )
      .orderBy(`found.${order}`, 'DESC');
    return groupBy(await join(found).getMany(), (row) => row[owner] as string);
  }

  const load = requestLoader(async (keys: readonly { ownerId: string; bounds: Bounds }[], viewer) => {
    const pages = new Map<object, Page<Row>>();
    for (const alike of groupBy(keys, ({ bounds }) => JSON.stringify(bounds)).values()) {
      const bounds = alike[0]?.bounds as Bounds;
      const byOwner = await readGroup([...new Set(alike.map(({ ownerId }) => ownerId))], bounds, viewer);
      for (const key of alike) {
        pages.set(
          key,
          toPage(byOwner.get(key.ownerId) ?? [], bounds.size, (row) => String(row[order])),
        );
      }
    }
    return keys.map((key) => pages.get(key) as Page<Row>);
  });

  return (context: RequestContext, ownerId: string, args: PageArgs) =>
    load(context, { ownerId, bounds: readPageArgs(args) });
}
