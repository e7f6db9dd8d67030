import type { Repository } from 'typeorm';
import type { EndpointRow } from '../endpoints/endpoint.entity';
import { asNote, LONGEST_WAIT_MS, type Outcome } from '../queue/attempt';
import { hurryWaiting } from '../queue/waiting';

const AILING_FROM = 3;
const LONGEST_PAUSE_MS = 60_000;

/** It is tried with one delivery at a time, after a pause, so that the rest keep their attempts. */
export const isAiling = ({ failures }: Pick<EndpointRow, 'failures'>) => failures >= AILING_FROM;

/** Records what some attempts that were made together say of their endpoint. */
export async function recordHealth(
  endpoints: Repository<EndpointRow>,
  endpoint: EndpointRow,
  outcomes: readonly Outcome[],
): Promise<void> {
  // If an admin has changed the address meanwhile, this is no news of it.
  const same = { id: endpoint.id, url: endpoint.url ?? '' };
  const retries = outcomes.filter((outcome) => outcome.kind === 'retry');
  const works = retries.length < outcomes.length;
  if (works) {
    await endpoints.update(same, { failures: 0, lastError: null, lastContactAt: new Date() });
    if (isAiling(endpoint)) await hurryWaiting(endpoints.manager, endpoint);
  }

  const faults = retries.filter(({ endpointAtFault, waitMs }) => endpointAtFault || waitMs !== undefined);
  const [fault] = faults;
  if (!fault) return;
  const failures = works ? 0 : endpoint.failures + 1;
  const backOffMs = isAiling({ failures })
    ? Math.min(1000 * 2 ** (failures - AILING_FROM), LONGEST_PAUSE_MS)
    : 0;
  const askedMs = Math.min(Math.max(...faults.map(({ waitMs = 0 }) => waitMs)), LONGEST_WAIT_MS);
  await endpoints.update(same, {
    failures,
    gone: faults.some(({ gone }) => gone),
    lastError: asNote(fault.reason),
    pausedUntil: () =>
      `greatest(paused_until, now() + interval '${Math.ceil(Math.max(backOffMs, askedMs))} ms')`,
  });
}
