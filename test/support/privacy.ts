import { allPages, ended } from './moderation';

export const exportOf = (client, id) =>
  allPages(
    client,
    `query ($id: ID!, $after: String) { exportUser(id: $id, first: 4, after: $after) { nodes { service kind data } pageInfo { hasNextPage endCursor } } }`,
    { id },
  );

export const startErasing = (client, id) =>
  client.ask('mutation ($id: ID!) { eraseUser(id: $id) { id status } }', { id });
export const erase = async (client, id) =>
  ended(client, 'erasure', await startErasing(client, id), 'skippedServices');

/** The tables, of all that there are, in which a text occurs. */
export async function tablesWith(beadle, text) {
  const tables = await beadle.sql(
    "SELECT format('%I.%I', schemaname, tablename) AS name FROM pg_tables WHERE schemaname LIKE 'beadle%'",
  );
  const found = await beadle.sql(
    tables
      .map(({ name }) => `SELECT DISTINCT '${name}' AS name FROM ${name} AS row WHERE row::text ILIKE $1`)
      .join(' UNION '),
    [`%${text}%`],
  );
  return found.map(({ name }) => name);
}
