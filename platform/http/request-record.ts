import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { GraphQLFormattedError } from 'graphql';
import { extended } from '../collections';
import type { LimitName } from '../limits';
import { forRequest, type Logger, type Metrics } from '../telemetry';
import type { Viewer } from '../viewer';

export const REQUEST_ID_HEADER = 'x-request-id';

/** The caller's own, if it is fit for a log and a header. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers[REQUEST_ID_HEADER];
  return typeof given === 'string' && /^[\w.:+/=-]{1,128}$/.test(given) ? given : randomUUID();
}

/** What the log and the metrics learn of one request. But for the id, it holds nothing that a client wrote. */
export class RequestRecord {
  /** The operation's top fields, by their names in the schema. */
  fields?: string;
  private viewer?: Viewer;
  private code?: string;
  private limit?: string;
  private finished = false;
  private readonly startedAt = performance.now();

  constructor(
    readonly id: string,
    private readonly route: string,
    private readonly root: Logger,
    private readonly metrics: Metrics,
  ) {}

  get logger(): Logger {
    return forRequest(this.root, this.id);
  }

  /** Returns this request's own copy of the viewer, which takes the id to the subgraphs. */
  madeBy(viewer: Viewer): Viewer {
    return (this.viewer = extended(viewer, { requestId: this.id }));
  }

  /** Of several errors, a fault of Beadle's is the one kept, and else the first. */
  note(errors: readonly Pick<GraphQLFormattedError, 'extensions'>[] = []): void {
    for (const { extensions } of errors) {
      const { code, limit } = (extensions ?? {}) as { code?: string; limit?: string };
      if (!this.code || code === 'INTERNAL_SERVER_ERROR') this.code = code;
      this.limit ??= limit ?? (code === 'LIMIT_EXCEEDED' ? 'input' : undefined);
    }
  }

  /** Only the first call counts: a stream is finished once it is open. */
  finish(status: number): void {
    if (this.finished) return;
    this.finished = true;
    const ms = performance.now() - this.startedAt;
    const { route, fields, code, limit } = this;
    this.metrics.requestDuration.observe({ route, status }, ms / 1000);
    if (limit) this.metrics.refusals.inc({ limit });

    const failed = code === 'INTERNAL_SERVER_ERROR' || code === 'UNAVAILABLE';
    if (!limit && !failed && !this.root.isLevelEnabled('debug')) return;
    const line = { ...this.origin(), status, ms: Math.round(ms * 10) / 10, fields, code, limit };
    this.root.debug(line, 'Request');
    if (limit) this.root.warn(line, `A request was refused at the limit ${limit}`);
    else if (failed) this.root.warn(line, `A request failed with ${code}`);
  }

  dropped(limit: LimitName): void {
    this.metrics.refusals.inc({ limit });
    this.root.warn({ ...this.origin(), limit }, `A connection was dropped at the limit ${limit}`);
  }

  private origin() {
    const { id, route, viewer } = this;
    return { requestId: id, route, forumId: viewer?.forumId, actorId: viewer?.actor.id };
  }
}

const records = new WeakMap<ServerResponse, RequestRecord>();

export function keepRecord(response: ServerResponse, record: RequestRecord): void {
  records.set(response, record);
}

export function recordOf(response: ServerResponse): RequestRecord {
  const record = records.get(response);
  if (!record) throw new Error('This response did not come from an HttpServer.');
  return record;
}
