import type { Repository } from 'typeorm';
import { type EndpointRow, isStale } from '../endpoints/endpoint.entity';
import { asNote, LONGEST_WAIT_MS, type Outcome } from '../queue/attempt';
import { hurryWaiting } from '../queue/waiting';

const AILING_FROM = 3;
const LONGEST_PAUSE_MS = 60_000;

/** It is tried with one delivery at a time, after a pause, so that the rest keep their attempts. */
export const isAiling = ({ failures }: Pick<EndpointRow, 'failures'>) => failures >= AILING_FROM;

/** Records what an attempt says of its endpoint, which is given as it was before. So attempts that fail together count once. */
export async function recordHealth(
  endpoints: Repository<EndpointRow>,
  endpoint: EndpointRow,
  outcome: Outcome,
): Promise<void> {
  // If an admin has changed the address meanwhile, this is no news of it.
  const same = { id: endpoint.id, url: endpoint.url ?? '' };
  if (outcome.kind !== 'retry') {
    const isNews = endpoint.lastError || isStale(endpoint.lastContactAt);
    if (isNews) await endpoints.update(same, { failures: 0, lastError: null, lastContactAt: new Date() });
    if (isAiling(endpoint)) await hurryWaiting(endpoints.manager, endpoint);
    return;
  }
  const { reason, endpointAtFault, gone, waitMs } = outcome;
  if (!endpointAtFault && waitMs === undefined) return;
  const failures = endpoint.failures + 1;
  const backOffMs = isAiling({ failures })
    ? Math.min(1000 * 2 ** (failures - AILING_FROM), LONGEST_PAUSE_MS)
    : 0;
  const pauseMs = Math.ceil(Math.max(backOffMs, Math.min(waitMs ?? 0, LONGEST_WAIT_MS)));
  await endpoints.update(same, {
    failures: () => `greatest(failures, ${failures})`,
    ...(gone && { gone }),
    lastError: asNote(reason),
    pausedUntil: () => `greatest(paused_until, now() + interval '${pauseMs} ms')`,
  });
}
