import { type ClientBase, escapeIdentifier } from 'pg';
import type { Sequence, Table } from './format';

// Nothing here names a table: PostgreSQL's own catalogue says what the services, and plugins, have made.

type Relation = Pick<Table, 'schema' | 'name'>;

export const pathOf = ({ schema, name }: Relation) => `${schema}.${name}`;
export const quoted = ({ schema, name }: Relation) => `${escapeIdentifier(schema)}.${escapeIdentifier(name)}`;
export const withColumns = (table: Table) =>
  quoted(table) + (table.columns.length > 0 ? ` (${table.columns.map(escapeIdentifier).join()})` : '');

/** A condition on `pg_class AS class`. */
export const IS_BEADLES = `class.relnamespace IN (SELECT oid FROM pg_namespace WHERE starts_with(nspname, 'beadle_'))`;

/** Each with the columns that hold data of their own. */
export async function listTables(client: ClientBase): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    SELECT nspname AS schema, relname AS name, ARRAY(
      SELECT attname::text FROM pg_attribute
      WHERE attrelid = class.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns
    FROM pg_class AS class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relkind = 'r' AND ${IS_BEADLES} ORDER BY 1, 2`);
  return rows;
}

export async function listSequences(client: ClientBase): Promise<Sequence[]> {
  const { rows } = await client.query<Sequence>(`
    SELECT nspname AS schema, relname AS name, pg_sequence_last_value(class.oid)::text AS last
    FROM pg_class AS class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE relkind = 'S' AND ${IS_BEADLES} ORDER BY 1, 2`);
  return rows;
}

const COPY_SETTINGS = {
  client_encoding: 'UTF8',
  DateStyle: 'ISO',
  IntervalStyle: 'postgres',
  extra_float_digits: '3',
  // So that a policy is an error, and not rows left out.
  row_security: 'off',
  statement_timeout: '0',
  transaction_timeout: '0',
  idle_in_transaction_session_timeout: '0',
};

/** Whatever the server's defaults, values are written so that any other reads them back, and in their own time. */
export async function prepareToCopy(client: ClientBase): Promise<void> {
  await client.query(
    'SELECT set_config(name, value, false) FROM json_each_text($1) AS wanted(name, value) JOIN pg_settings USING (name)',
    [JSON.stringify(COPY_SETTINGS)],
  );
}
