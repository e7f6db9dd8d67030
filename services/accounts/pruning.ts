import { deleteBatch, msAgo } from '../../platform/database/pruning';
import { SESSION_LIFE_MS } from '../../platform/sign-in';
import { IDLE_MS } from './sessions/sessions';

/** The sessions, links and counts of attempts that have expired. */
export const ACCOUNTS_PRUNING = [
  deleteBatch('beadle_accounts.session', `created_at < ${msAgo(SESSION_LIFE_MS)}`),
  deleteBatch('beadle_accounts.session', `used_at < ${msAgo(IDLE_MS)}`),
  deleteBatch('beadle_accounts.invitation', 'expires_at < now()'),
  deleteBatch('beadle_accounts.attempt_count', 'expires_at < now()'),
];
