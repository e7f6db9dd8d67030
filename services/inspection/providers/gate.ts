import { setTimeout as sleep } from 'node:timers/promises';
import type { Repository } from 'typeorm';
import { ProviderFailure } from './protocol';
import type { ProviderRow, ProviderSettings } from './provider.entity';

const TABLE = 'beadle_inspection.provider';
const OWN_ROW = '(forum_id, name, version) = ($1, $2, $3)';

/** Another replica may have closed the breaker meanwhile. */
const RECHECK_MS = 5000;

/** Failures in a row that open the circuit breaker. */
export const FAILURES_TO_OPEN = 5;
const PAUSE = `least(interval '5 s' * 2 ^ least(failures + 1 - ${FAILURES_TO_OPEN}, 6), interval '5 min')`;

// An open breaker lets one request through when its pause ends, and pauses the rest until that has its answer.
const TAKE = `
  WITH seen AS (
    SELECT failures, paused_until - clock_timestamp() AS paused, spent_until - clock_timestamp() - $5 * interval '1 ms' AS early
    FROM ${TABLE} WHERE ${OWN_ROW} FOR UPDATE
  ), taken AS (
    UPDATE ${TABLE} AS own SET spent_until = greatest(spent_until, clock_timestamp()) + $4 * interval '1 ms',
      paused_until = CASE WHEN own.failures >= ${FAILURES_TO_OPEN} THEN clock_timestamp() + $6 * interval '1 ms' ELSE paused_until END
    FROM seen WHERE ${OWN_ROW} AND ($7 OR greatest(paused, early) <= '0')
  )
  SELECT failures, ceil(extract(epoch FROM paused) * 1000)::float8 AS "pausedMs", ceil(extract(epoch FROM early) * 1000)::float8 AS "earlyMs"
  FROM seen`;

interface Seen {
  failures: number;
  pausedMs: number;
  earlyMs: number;
}

/** Beadle's own refusal to ask. It says nothing new of the provider. */
export class HeldBack extends ProviderFailure {
  declare readonly retryInMs: number;
}

/** One provider's rate limit and circuit breaker, for one version of its settings. */
export class Gate {
  private readonly key: unknown[];
  private hasFailures = false;
  /** Spares the database while a raid keeps asking. */
  private shut?: { until: number; why: string };

  constructor(
    private readonly providers: Repository<ProviderRow>,
    { forumId, name, version }: ProviderRow,
    private readonly settings: ProviderSettings,
  ) {
    this.key = [forumId, name, version];
  }

  /** Takes one request from the allowance, or throws. */
  async take(): Promise<void> {
    if (!this.shut || this.shut.until <= Date.now()) {
      const { failures, pausedMs, earlyMs } = await this.spend(false);
      const waitMs = Math.max(pausedMs, earlyMs);
      if (waitMs <= 0) return;
      const paused =
        failures >= FAILURES_TO_OPEN
          ? 'it keeps failing, so it is being left alone for a while'
          : 'it has asked Beadle to wait';
      const limit = this.settings.requestsPerMinute;
      this.shut = {
        until: Date.now() + Math.min(waitMs, RECHECK_MS),
        why:
          pausedMs > 0
            ? paused
            : `its limit of ${limit} ${limit === 1 ? 'request' : 'requests'} a minute is used up`,
      };
    }
    throw new HeldBack(this.shut.why, { retryInMs: Math.max(1, this.shut.until - Date.now()) });
  }

  /** For a further request of an exchange that has begun. Refusing it would waste the first, again and again. */
  async queue(): Promise<void> {
    const { earlyMs } = await this.spend(true);
    if (earlyMs > 0) await sleep(earlyMs, undefined, { ref: false });
  }

  async succeeded(): Promise<void> {
    if (!this.hasFailures) return;
    this.hasFailures = false;
    this.shut = undefined;
    await this.providers.query(
      `UPDATE ${TABLE} SET failures = 0, paused_until = now() WHERE ${OWN_ROW} AND failures > 0`,
      this.key,
    );
  }

  /** With `pauseMs` the provider has asked for a pause, which is no failure. */
  async failed(error: string, pauseMs?: number): Promise<void> {
    this.hasFailures ||= pauseMs === undefined;
    // Requests that were under way together fail together, and must not lengthen the pause once it has begun.
    const isNews = `(failures < ${FAILURES_TO_OPEN} OR last_error_at < now() - interval '5 s')`;
    await this.providers.query(
      `UPDATE ${TABLE} SET last_error = $4, last_error_at = now(),
         failures = failures + ($5::float8 IS NULL AND ${isNews})::int,
         paused_until = greatest(paused_until, now() + CASE
           WHEN $5 IS NOT NULL THEN $5 * interval '1 ms'
           WHEN failures + 1 >= ${FAILURES_TO_OPEN} AND ${isNews} THEN ${PAUSE} END)
       WHERE ${OWN_ROW}`,
      [...this.key, error, pauseMs ?? null],
    );
  }

  /** A sixth of the allowance may go at once. The rest is spaced so that no minute holds more than all of it. */
  private async spend(evenIfShut: boolean): Promise<Seen> {
    const { requestsPerMinute, timeoutMs } = this.settings;
    const ahead = Math.max(0, Math.floor(requestsPerMinute / 6) - 1);
    const spacingMs = 60_000 / (requestsPerMinute - ahead);
    const [seen] = await this.providers.query<Seen[]>(TAKE, [
      ...this.key,
      spacingMs,
      ahead * spacingMs,
      timeoutMs,
      evenIfShut,
    ]);
    if (!seen) throw new HeldBack('its settings have just changed', { retryInMs: 1 });
    this.hasFailures = seen.failures > 0;
    return seen;
  }
}
