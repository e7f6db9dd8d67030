import { Gauge } from 'prom-client';
import type { DataSource } from 'typeorm';
import { reuseBriefly } from '../async/reuse-briefly';
import { within } from '../async/within';
import type { Metrics } from '../telemetry';

const REUSED_MS = 1000;
const PATIENCE_MS = 2000;

/**
 * Gauges that one statement reads at each scrape, a column for each, named as its gauge is.
 * If the database does not answer they are left out, and the rest of the scrape goes ahead.
 */
export function addDatabaseGauges(
  database: DataSource,
  { registry }: Metrics,
  statement: string,
  helpByName: Record<string, string>,
): void {
  const read = reuseBriefly(REUSED_MS, () =>
    database.query<Record<string, string | number>[]>(statement).catch(() => []),
  );
  for (const [name, help] of Object.entries(helpByName)) {
    new Gauge({
      name,
      help,
      registers: [registry],
      async collect() {
        const [row] = await within(PATIENCE_MS, read(), () => []);
        if (row) this.set(Number(row[name]));
        else this.remove();
      },
    });
  }
}
