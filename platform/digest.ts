import { createHash } from 'node:crypto';

/** A short name for a JSON value, the same on every replica. It is stored, so it must never change. */
export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 22);
}
