import { createDataSource } from '../../platform/database/data-source';
import { createLogger, Metrics } from '../../platform/telemetry';

/** Runs a statement on a service's own kind of connection. Gives the rows that it returned, and that it read from indexes. */
export async function explain(service, url, statement, values) {
  const database = createDataSource(service, url, createLogger('silent'), new Metrics());
  await database.initialize();
  const [{ 'QUERY PLAN': plans }] = await database
    .query(`EXPLAIN (ANALYZE, FORMAT JSON) ${statement}`, values)
    .finally(() => database.destroy());
  return { returned: plans[0].Plan['Actual Rows'], read: rowsRead(plans[0].Plan) };
}

function rowsRead({ Plans: parts = [], ...step }) {
  const each = step['Index Name'] ? step['Actual Rows'] + (step['Rows Removed by Filter'] ?? 0) : 0;
  return parts.reduce((sum, part) => sum + rowsRead(part), each * step['Actual Loops']);
}
