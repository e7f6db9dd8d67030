import { setTimeout as sleep } from 'node:timers/promises';
import type { Repository } from 'typeorm';
import { z } from 'zod';
import { jsonIn, type Outbound, type Reply } from '../../../platform/http/outbound';
import type { EndpointRow } from '../endpoints/endpoint.entity';
import type { Failure } from '../queue/attempt';
import { call, outcomeOf, reasonIn } from '../sending/transport';

/** Calls are a little further apart than they need be, since the network can bring two closer together. */
const MARGIN = 1.02;
/** Only staff can read it, and every Discourse has it. */
const SYSTEM_USER = 'admin/users/-1.json';

const RESERVE_TURN = `
  UPDATE beadle_delivery.endpoint SET next_call_at = greatest(next_call_at, now()) + $2 * interval '1 ms' WHERE id = $1
  RETURNING extract(epoch FROM next_call_at - now()) * 1000 - $2 AS "waitMs"`;

const RATE_LIMITED = z.object({ extras: z.object({ wait_seconds: z.number() }) });

/** Ends an attempt at a delivery, from however deep in it. */
export class Stop extends Error {
  constructor(readonly outcome: Failure) {
    super(outcome.reason);
  }
}

export const isRejection = (error: unknown): error is Stop =>
  error instanceof Stop && error.outcome.kind === 'rejected';

export const rejection = (reason: string) => new Stop({ kind: 'rejected', reason });

/** One forum's REST API, within the rate that it allows. All replicas take turns by the endpoint's row. */
export class DiscourseApi {
  hasWritten = false;

  constructor(
    private readonly endpoint: EndpointRow,
    private readonly endpoints: Repository<EndpointRow>,
    private readonly outbound: Outbound,
  ) {}

  isActingAs(username: string | undefined): boolean {
    return username?.toLowerCase() === this.endpoint.api?.username.toLowerCase();
  }

  async read<Shape>(path: string, shape: z.ZodType<Shape>): Promise<Shape> {
    return shaped(await this.checked(await this.send('GET', path)), shape, path);
  }

  async write(method: 'POST' | 'PUT' | 'DELETE', path: string, parameters: object = {}): Promise<void> {
    await this.checked(await this.send(method, path, parameters));
    this.hasWritten = true;
  }

  /** Throws unless the key works, and acts as a member of staff. */
  async checkKey(): Promise<void> {
    const reply = await this.send('GET', SYSTEM_USER);
    if (isDenial(reply)) {
      const reason = `Discourse does not take the API key as that of an admin (HTTP ${reply.status}). Check the address, the key, its scope and apiUsername.`;
      throw new Stop({ kind: 'retry', reason, endpointAtFault: true });
    }
    shaped(await this.checked(reply), z.object({ username: z.string() }), SYSTEM_USER);
  }

  private async checked(reply: Reply): Promise<Reply> {
    if (isDenial(reply)) {
      // A bad key gets the same answers as a post that is gone, and must not make every delivery fail.
      await this.checkKey();
      throw rejection(reasonIn(reply) ?? `Discourse answered HTTP ${reply.status}.`);
    }
    const outcome = outcomeOf(reply);
    if (outcome.kind === 'done') return reply;
    const seconds = jsonIn(reply, RATE_LIMITED)?.extras.wait_seconds;
    throw new Stop(
      outcome.kind === 'retry' && seconds
        ? { ...outcome, waitMs: outcome.waitMs ?? seconds * 1000 }
        : outcome,
    );
  }

  private async send(
    method: 'GET' | 'POST' | 'PUT' | 'DELETE',
    path: string,
    parameters?: object,
  ): Promise<Reply> {
    const { id, url, api } = this.endpoint;
    if (!url || !api) throw new Error('This endpoint is no Discourse.');
    const spacingMs = Math.ceil((60_000 / api.requestsPerMinute) * MARGIN);
    const [[turn]] = await this.endpoints.query<[{ waitMs: string }[]]>(RESERVE_TURN, [id, spacingMs]);
    await sleep(Number(turn?.waitMs ?? 0));

    const reply = await call(this.outbound, {
      method,
      url: new URL(path, url),
      headers: {
        accept: 'application/json',
        'api-key': api.key,
        'api-username': api.username,
        ...(parameters && { 'content-type': 'application/json' }),
      },
      body: parameters ? JSON.stringify(parameters) : '',
    });
    if ('kind' in reply) throw new Stop(reply);
    return reply;
  }
}

const isDenial = ({ status }: Reply) => [401, 403, 404].includes(status);

function shaped<Shape>(reply: Reply, shape: z.ZodType<Shape>, path: string): Shape {
  const data = jsonIn(reply, shape);
  if (data !== undefined) return data;
  throw new Stop({
    kind: 'retry',
    reason: `The answer to /${path} was not what Discourse gives. Check the address.`,
  });
}
