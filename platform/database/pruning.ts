import { setTimeout as sleep } from 'node:timers/promises';
import type { DataSource } from 'typeorm';
import { Worker } from '../async/worker';
import type { Logger } from '../telemetry';

/** Small, so that live traffic never waits long behind a deletion. */
export const PRUNED_AT_ONCE = 500;
const EVERY_MS = 10 * 60_000;
/** So that a long arrear leaves the database to the verdicts. It does not hold up a stop for long. */
const LONGEST_REST_MS = 1000;

/**
 * Deletes one batch of the rows, called `old`, that meet a condition, for which there must be an index.
 * It passes over locked rows, so it waits for nobody, and replicas take different ones.
 */
export const deleteBatch = (table: string, condition: string) => `
  DELETE FROM ${table} WHERE ctid = ANY(ARRAY(
    SELECT ctid FROM ${table} AS old WHERE ${condition} LIMIT ${PRUNED_AT_ONCE} FOR UPDATE SKIP LOCKED))`;

export const msAgo = (milliseconds: number) => `now() - interval '${milliseconds} ms'`;

/** Repeats each statement, in a transaction of its own, while it fills its batch, and rests as long as it works. */
export function newPruner(database: DataSource, statements: readonly string[], logger: Logger): Worker {
  async function step(): Promise<boolean> {
    const started = performance.now();
    let more = false;
    for (const statement of statements) {
      const [, count] = await database.query<[unknown, number]>(statement);
      more ||= count === PRUNED_AT_ONCE;
    }
    if (more) await sleep(Math.min(performance.now() - started, LONGEST_REST_MS));
    return more;
  }
  return new Worker({ name: 'Pruning', everyMs: EVERY_MS, step }, logger);
}
