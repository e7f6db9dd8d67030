import { type EntityManager, MoreThan } from 'typeorm';
import { InspectionRow } from '../log/inspection.entity';
import { CLAIM_MS } from '../pipeline/claims';

const SHORTEST_MS = 1000;
const LONGEST_MS = 3_600_000;

/** After this, an answer would come too late to act on. */
export const GIVE_UP_AFTER_MS = 7 * 86_400_000;

/** When the service has said, or else after half as long again as it has been failing. */
export function nextAttempt(retryInMs: number, failingForMs: number): Date {
  return new Date(Date.now() + Math.min(Math.max(retryInMs || failingForMs / 2, SHORTEST_MS), LONGEST_MS));
}

/** Those that are due within a claim's time are left, as a worker may be asking for them now. */
export async function retrySoon(manager: EntityManager, forumId: string): Promise<void> {
  const retryAt = MoreThan(new Date(Date.now() + CLAIM_MS));
  await manager.update(InspectionRow, { forumId, retryAt }, { retryAt: new Date() });
}
