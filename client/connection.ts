import { setTimeout as sleep } from 'node:timers/promises';

/** A refusal by Beadle, with its code, or `UNAVAILABLE` if it could not be asked. */
export class BeadleError extends Error {
  override readonly name = 'BeadleError';

  constructor(
    readonly code: string,
    message: string,
    /** The rest of the error's `extensions`. */
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }

  /** Whether the same request can be expected to succeed later. */
  get retryable(): boolean {
    return this.code === 'UNAVAILABLE' || this.code === 'RATE_LIMITED';
  }
}

export interface ConnectionOptions {
  /** Beadle's address, such as `http://127.0.0.1:4000`. */
  url: string;
  token: string;
  /** For each request, with its waits at a limit. By default 15 seconds, which is longer than Beadle waits for a verdict. */
  timeoutMs?: number;
}

interface Answer<Value> {
  data?: Record<string, Value> | null;
  errors?: {
    message: string;
    path?: unknown;
    extensions?: { code?: string; limit?: string; retryAfter?: number };
  }[];
}

/** A try that is cut off leaves it unknown whether it was done, so none is repeated with less time than this. */
const LEAST_TRY_MS = 1000;

/** The code of an error in how the client was set up. */
export const BAD_SETUP = 'BAD_SETUP';

/** Sends GraphQL operations to one Beadle with one token. */
export class Connection {
  readonly endpoint: string;
  private readonly authorization: string;
  private readonly timeoutMs: number;

  constructor({ url, token, timeoutMs = 15_000 }: ConnectionOptions) {
    this.endpoint = `${String(url).replace(/(?:\/graphql)?\/?$/, '')}/graphql`;
    if (!/^https?:\/\//.test(this.endpoint) || !URL.canParse(this.endpoint))
      throw new BeadleError(BAD_SETUP, `"${url}" is not an address. Write it like http://127.0.0.1:4000.`);
    if (!/^[!-~]+$/.test(token ?? ''))
      throw new BeadleError(BAD_SETUP, 'A token is printable ASCII with no spaces. Check how it was copied.');
    this.authorization = `Bearer ${token}`;
    this.timeoutMs = timeoutMs;
  }

  /** Any operation. Returns the value of its first field. Told to wait by a limit, it does, as long as time allows. */
  async request<Value>(query: string, variables: object = {}): Promise<Value> {
    const body = JSON.stringify({ query, variables });
    const deadline = Date.now() + this.timeoutMs;
    for (;;) {
      const { data, errors: [error] = [] } = await this.post<Value>(body, deadline);
      if (!error) return Object.values(data ?? {})[0] as Value;
      const { code = 'INTERNAL_SERVER_ERROR', ...details } = error.extensions ?? {};
      // The gateway's refusal did nothing, so it needs no idempotency key. Chance keeps the refused from returning together.
      const waitMs =
        !error.path && details.limit && details.retryAfter && (details.retryAfter + Math.random() / 2) * 1000;
      if (!waitMs || Date.now() + waitMs + LEAST_TRY_MS > deadline)
        throw new BeadleError(code, error.message, details);
      await sleep(waitMs);
    }
  }

  private async post<Value>(body: string, deadline: number): Promise<Answer<Value>> {
    let response: Response;
    let text: string;
    try {
      response = await fetch(this.endpoint, {
        method: 'POST',
        headers: { authorization: this.authorization, 'content-type': 'application/json' },
        body,
        signal: AbortSignal.timeout(Math.max(0, Math.ceil(deadline - Date.now()))),
      });
      text = await response.text();
    } catch (error) {
      const { message, code } = ((error as Error).cause ?? error) as { message?: string; code?: string };
      throw new BeadleError(
        'UNAVAILABLE',
        `Cannot reach Beadle at ${this.endpoint} (${message || code}). Start it, or check the address.`,
      );
    }
    try {
      const answer = JSON.parse(text) as Answer<Value>;
      if (answer.data ?? answer.errors) return answer;
    } catch {
      // A proxy's error page, or another program's port.
    }
    if (response.status === 429)
      throw new BeadleError('RATE_LIMITED', `A proxy at ${this.endpoint} has had too many requests.`);
    if (response.status === 413)
      throw new BeadleError('LIMIT_EXCEEDED', `A proxy at ${this.endpoint} found the request too large.`);
    throw new BeadleError(
      response.status >= 500 ? 'UNAVAILABLE' : BAD_SETUP,
      `${this.endpoint} did not answer as Beadle does (HTTP ${response.status}). Check the address.`,
    );
  }
}
