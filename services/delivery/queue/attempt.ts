import { excerpt, storableText } from '../../../text/storable';

/** How one attempt at a delivery ended. */
export type Outcome = { kind: 'done'; wasSoAlready?: boolean } | Failure;

export type Failure =
  /** The endpoint has understood it, and will not do it. */
  | { kind: 'rejected'; reason: string }
  | {
      kind: 'retry';
      reason: string;
      /** The least that the endpoint has asked to be left alone for. */
      waitMs?: number;
      /** Any other delivery would have fared the same. */
      endpointAtFault?: boolean;
      gone?: boolean;
    };

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];

/** After each failure in turn: three days and a half in all. */
export const DELAYS_MS = [
  ...[1, 5, 30].map((seconds) => seconds * SECOND),
  ...[2, 10, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 5, 10, 18, 24, 24].map((hours) => hours * HOUR),
];

export const MOST_ATTEMPTS = DELAYS_MS.length + 1;
export const LONGEST_WAIT_MS = 24 * HOUR;
const LONGEST_REASON = 500;

/** Undefined after the last attempt. The jitter keeps what failed together from coming back together. */
export function delayAfter(attempts: number, waitMs = 0): number | undefined {
  const delay = DELAYS_MS[Math.max(0, attempts - 1)];
  return delay && Math.max(delay * (0.9 + Math.random() / 5), Math.min(waitMs, LONGEST_WAIT_MS));
}

/** An endpoint's words, fit to be stored and shown in one line. */
export const asNote = (reason: string) =>
  excerpt(storableText(reason).replace(/\s+/g, ' ').trim(), LONGEST_REASON);
