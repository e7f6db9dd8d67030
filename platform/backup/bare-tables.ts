import type { ClientBase } from 'pg';
import { IS_BEADLES } from './relations';

// Pairs of statements, in the order of the first. Unlike session_replication_role, they need only the tables' owner.
const SET_ASIDE = `
  SELECT 1 AS turn, format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS remove,
    format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(key.oid)) AS replace
  FROM pg_constraint AS key JOIN pg_class AS class ON class.oid = conrelid
  WHERE contype = 'f' AND conparentid = 0 AND ${IS_BEADLES}
  UNION ALL
  SELECT 2, format('ALTER TABLE %s DISABLE TRIGGER %I', tgrelid::regclass, tgname),
    format('ALTER TABLE %s ENABLE %s TRIGGER %I', tgrelid::regclass, CASE tgenabled WHEN 'A' THEN 'ALWAYS' END, tgname)
  FROM pg_trigger JOIN pg_class AS class ON class.oid = tgrelid
  WHERE NOT tgisinternal AND tgenabled IN ('O', 'A') AND ${IS_BEADLES}
  UNION ALL
  SELECT 3, format('DROP INDEX %s', class.oid::regclass), pg_get_indexdef(class.oid)
  FROM pg_class AS class
  WHERE relkind = 'i' AND NOT relispartition AND ${IS_BEADLES}
    AND NOT EXISTS (SELECT FROM pg_constraint WHERE conindid = class.oid AND contype <> 'f')
  UNION ALL
  SELECT 0, NULL, format('REFRESH MATERIALIZED VIEW %s', class.oid::regclass)
  FROM pg_class AS class WHERE relkind = 'm' AND relispopulated AND ${IS_BEADLES}
  ORDER BY turn`;

/**
 * Runs `load` with no triggers, which would derive again what the backup holds already, and with no foreign
 * keys or further indexes, so that order does not matter and each index is built once. Call it in a transaction.
 */
export async function withBareTables(client: ClientBase, load: () => Promise<void>): Promise<void> {
  const { rows } = await client.query<{ remove: string | null; replace: string }>(SET_ASIDE);
  for (const { remove } of rows) if (remove) await client.query(remove);
  await load();
  for (const { replace } of rows.toReversed()) await client.query(replace);
}
