import type { DataSource } from 'typeorm';
import { digestOf } from '../../../platform/digest';
import { ApiError } from '../../../platform/errors';

const WINDOW = "interval '15 minutes'";

interface Allowance {
  key: string;
  limit: number;
}

// Only a digest is stored, because people type passwords into the wrong box.
const allowance = (limit: number, ...parts: string[]): Allowance => ({ key: digestOf(parts), limit });

/** Wrong guesses in one window. One network has less than the whole of an email's, so it cannot lock anyone out. */
export const ALLOWANCES = {
  emailFromNetwork: (email: string, network: string) => allowance(10, 'email from', email, network),
  email: (email: string) => allowance(30, 'email', email),
  network: (network: string) => allowance(50, 'network', network),
  knownBrowser: (accountId: string) => allowance(10, 'browser', accountId),
  passwordChange: (accountId: string) => allowance(10, 'change', accountId),
};

// Rows are locked in one order, so never a deadlock.
const CHARGE = `
  INSERT INTO beadle_accounts.attempt_count AS counted (key, attempts, expires_at)
  SELECT key, 1, now() + ${WINDOW} FROM unnest($1::text[]) AS key ORDER BY key
  ON CONFLICT (key) DO UPDATE SET
    attempts = CASE WHEN counted.expires_at > now() THEN counted.attempts + 1 ELSE 1 END,
    expires_at = CASE WHEN counted.expires_at > now() THEN counted.expires_at ELSE excluded.expires_at END
  RETURNING key, attempts, ceil(extract(epoch FROM expires_at - now()))::integer AS seconds`;

const REFUND = `
  UPDATE beadle_accounts.attempt_count SET attempts = greatest(attempts - 1, 0)
  WHERE key = ANY(ARRAY(SELECT key FROM beadle_accounts.attempt_count WHERE key = ANY($1) ORDER BY key FOR UPDATE))`;

export interface Attempt {
  /** Checks the guess. If that fails, as under overload, the guess does not count. */
  run<Result>(check: () => Promise<Result>): Promise<Result>;
  refund(): Promise<void>;
}

export class Throttle {
  constructor(private readonly database: DataSource) {}

  /** Counts a guess before it is checked, so that guesses made together cannot overshoot. A refused one is not counted. */
  async charge(allowances: readonly Allowance[]): Promise<Attempt> {
    const keys = allowances.map(({ key }) => key);
    await this.database.transaction(async (manager) => {
      const counts = await manager.query<{ key: string; attempts: number; seconds: number }[]>(CHARGE, [
        keys,
      ]);
      const waits = counts
        .filter((count) => allowances.some(({ key, limit }) => key === count.key && count.attempts > limit))
        .map(({ seconds }) => seconds);
      if (waits.length > 0) throw tooMany(Math.max(...waits));
    });
    const refund = async () => void (await this.database.query(REFUND, [keys]));
    return {
      refund,
      run: (check) =>
        check().catch(async (error: unknown) => {
          await refund();
          throw error;
        }),
    };
  }
}

function tooMany(seconds: number): ApiError {
  const minutes = Math.ceil(seconds / 60);
  const message = `Too many wrong passwords. Try again in ${minutes === 1 ? 'a minute' : `${minutes} minutes`}.`;
  return new ApiError('RATE_LIMITED', message, { retryAfter: seconds });
}
