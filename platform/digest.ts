import { createHash, timingSafeEqual } from 'node:crypto';

/** A short name for a JSON value, the same on every replica. It is stored, so it must never change. */
export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, 22);
}

/** In a time that tells nothing of either. */
export function sameSecret(one: string, other: string): boolean {
  const hashOf = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(hashOf(one), hashOf(other));
}
