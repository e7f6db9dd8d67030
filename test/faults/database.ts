import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
// The built one, because it starts its watchdog by path.
import { startEmbeddedPostgres } from '../../dist/platform/database/embedded/embedded-postgres';
import { createLogger } from '../../platform/telemetry';
import { sql } from '../support/database';
import { eventually } from '../support/eventually';
import { scratchFolder } from '../support/processes';
import { PATIENCE_MS } from './patience';

/** A PostgreSQL that no other test uses, and all the SQL of the fault test. It is started again when it dies. */
export async function startOwnPostgres() {
  const folder = scratchFolder();
  const { url, stop } = await startEmbeddedPostgres(folder, createLogger('silent'));
  const read = (...path) => readFileSync(join(folder, ...path), 'utf8');
  const recoveries = () => read('postgres.log').split('automatic recovery in progress').length - 1;

  return {
    url,
    stop,

    /** Kills the server and all its backends before it returns. Resolves once it has recovered from its WAL. */
    async crash() {
      const before = recoveries();
      const server = Number.parseInt(read('postgres', 'postmaster.pid'));
      // Held still, so that it neither starts a backend nor reacts to the death of one.
      process.kill(server, 'SIGSTOP');
      for (const pid of [...childrenOf(server), server]) process.kill(pid, 'SIGKILL');
      await eventually(async () => {
        expect(recoveries()).toBeGreaterThan(before);
        await sql(url, 'SELECT');
      }, PATIENCE_MS);
    },

    /** Returns how many there were. */
    async cutNotifications() {
      const cut = await sql(
        url,
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'beadle signals'",
      );
      return cut.length;
    },

    /** Stands for the minutes that pass until a feed's lease ends, or a provider is asked again. It frees no other claim. */
    skipWaits: () =>
      sql(
        url,
        `UPDATE beadle_delivery.delivery SET due_at = now() WHERE claimed_by = 0 AND due_at > now()`,
      ).then(() =>
        sql(url, 'UPDATE beadle_inspection.inspection SET retry_at = now() WHERE retry_at > now()'),
      ),
  };
}

function childrenOf(pid) {
  if (process.platform === 'linux')
    return numbersIn(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'));
  return numbersIn(execFileSync('pgrep', ['-P', String(pid)], { encoding: 'utf8' }));
}

const numbersIn = (text) => (text.match(/\d+/g) ?? []).map(Number);
