import { type Command, Option } from 'commander';
import type { JsonObject } from '../platform/collections';
import { ApiError, type ErrorCode, messageOf, OperatorError } from '../platform/errors';

const TIMEOUT_MS = 120_000;

export interface ConnectionOptions {
  url?: string;
  token?: string;
}

interface Answer<Value> {
  data?: Record<string, Value> | null;
  errors?: { message: string; extensions?: { code?: ErrorCode } }[];
}

export function withConnectionOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--url <address>', 'the running Beadle (default: http://127.0.0.1:$PORT, or port 4000)').env(
        'BEADLE_URL',
      ),
    )
    .addOption(
      new Option('--token <secret>', 'the token to use (default: $BEADLE_ADMIN_TOKEN)').env('BEADLE_TOKEN'),
    );
}

/** Talks to a running Beadle. Every command but `serve` goes through the same API as any other client. */
export class Client {
  readonly endpoint: string;
  private readonly token: string;

  constructor({ url, token }: ConnectionOptions) {
    const { PORT, BEADLE_ADMIN_TOKEN } = process.env;
    const address = url || `http://127.0.0.1:${PORT || 4000}`;
    this.endpoint = `${address.replace(/(?:\/graphql)?\/?$/, '')}/graphql`;
    if (!/^https?:\/\//.test(address) || !URL.canParse(this.endpoint)) {
      throw new OperatorError(`"${address}" is not an address. Write it like http://127.0.0.1:4000.`);
    }
    this.token = (token || BEADLE_ADMIN_TOKEN || '').trim();
    if (!this.token) {
      throw new OperatorError(
        'A token is needed. Set BEADLE_TOKEN to the one shown at the first start, or pass --token.',
      );
    }
    if (!/^[!-~]+$/.test(this.token))
      throw new OperatorError('A token is printable ASCII with no spaces. Check how it was copied.');
  }

  /** Returns the value of the operation's one field. */
  async request<Value>(query: string, variables: JsonObject = {}): Promise<Value> {
    const { data, errors: [error] = [] } = await this.post<Value>(JSON.stringify({ query, variables }));
    if (!error) return Object.values(data ?? {})[0] as Value;
    const { code = 'INTERNAL_SERVER_ERROR', ...details } = error.extensions ?? {};
    throw new ApiError(code, error.message, details);
  }

  private async post<Value>(body: string): Promise<Answer<Value>> {
    let response: Response;
    let text: string;
    try {
      response = await fetch(this.endpoint, {
        method: 'POST',
        headers: { authorization: `Bearer ${this.token}`, 'content-type': 'application/json' },
        body,
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      text = await response.text();
    } catch (error) {
      const reason = messageOf((error as Error).cause ?? error);
      throw new ApiError(
        'UNAVAILABLE',
        `Cannot reach Beadle at ${this.endpoint} (${reason}). Start it, or pass --url.`,
      );
    }
    try {
      const answer = JSON.parse(text) as Answer<Value>;
      if (answer.data ?? answer.errors) return answer;
    } catch {
      // A proxy's error page, or another program's port.
    }
    const message = `${this.endpoint} did not answer as Beadle does (HTTP ${response.status}). Check --url.`;
    throw response.status >= 500 ? new ApiError('UNAVAILABLE', message) : new OperatorError(message);
  }
}
