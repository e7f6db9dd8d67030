import {
  type Call,
  type Outbound,
  OutboundError,
  type Reply,
  retryAfterMs,
} from '../../../platform/http/outbound';
import type { EndpointRow } from '../endpoints/endpoint.entity';
import type { Failure, Outcome } from '../queue/attempt';
import type { DeliveryRow } from '../queue/delivery.entity';

export const TIMEOUT_MS = 15_000;

/** How deliveries reach one kind of endpoint. Neither function throws for what the endpoint does. */
export interface Transport {
  /** How many of an endpoint's targets one process serves at a time. */
  atOnce: number;
  send(delivery: DeliveryRow, endpoint: EndpointRow): Promise<Outcome>;
  /** Makes one call that changes nothing on a forum. */
  test(endpoint: EndpointRow): Promise<Outcome>;
}

/** Other statuses of the 400s more often mean a wrong secret or address, which an admin will mend. */
const REJECTIONS = [400, 409, 422];

/** Gives the reply, or what it means that there was none. */
export async function call(outbound: Outbound, request: Call): Promise<Reply | Failure> {
  try {
    return await outbound.request(request, TIMEOUT_MS);
  } catch (error) {
    if (!(error instanceof OutboundError)) throw error;
    return {
      kind: 'retry',
      reason: `The endpoint was not reached: ${error.message}.`,
      endpointAtFault: true,
    };
  }
}

/** The path may be a secret, and an error page may quote it, while moderators see the reason. */
export async function post(outbound: Outbound, request: Call): Promise<Outcome> {
  const outcome = outcomeOf(await call(outbound, request));
  if (outcome.kind === 'done') return outcome;
  const secrets = [request.url.search, request.url.pathname].filter(({ length }) => length > 1);
  return {
    ...outcome,
    reason: secrets.reduce((reason, secret) => reason.replaceAll(secret, '…'), outcome.reason),
  };
}

export function outcomeOf(reply: Reply | Failure): Outcome {
  if ('kind' in reply) return reply;
  const { status } = reply;
  if (status >= 200 && status < 300) return { kind: 'done' };
  const said = reasonIn(reply);
  if (REJECTIONS.includes(status))
    return { kind: 'rejected', reason: said ?? `It was rejected with HTTP ${status}.` };
  const isRedirect = status >= 300 && status < 400;
  const detail = isRedirect ? ', and redirects are not followed.' : said ? `: ${said}` : '.';
  return {
    kind: 'retry',
    reason: `The endpoint answered HTTP ${status}${detail}`,
    waitMs: retryAfterMs(reply),
    endpointAtFault: status !== 500,
    gone: status === 410,
  };
}

/** Plain text, or the usual places in JSON. An error page says nothing that fits in a line. */
export function reasonIn({ body, headers }: Reply): string | undefined {
  if (headers['content-type']?.includes('html') || body.trimStart().startsWith('<')) return undefined;
  let said: unknown[];
  try {
    const json = JSON.parse(body) as Record<string, unknown> | null;
    said = [json, json?.reason, json?.detail, json?.message, json?.errors, json?.error].flat();
  } catch {
    said = [body];
  }
  return said.find((each): each is string => typeof each === 'string' && !!each.trim());
}
