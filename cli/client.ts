import { type Command, Option } from 'commander';
import { BAD_SETUP, BeadleError, Connection } from '../client/connection';
import type { JsonObject } from '../platform/collections';
import { ApiError, type ErrorCode, OperatorError } from '../platform/errors';

const TIMEOUT_MS = 120_000;

export interface ConnectionOptions {
  url?: string;
  token?: string;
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

/** Talks to a running Beadle. Commands that need one go through the same API as any other client. */
export class Client {
  private readonly connection: Connection;

  constructor({ url, token }: ConnectionOptions) {
    const { PORT, BEADLE_ADMIN_TOKEN } = process.env;
    const secret = (token || BEADLE_ADMIN_TOKEN || '').trim();
    if (!secret) {
      throw new OperatorError(
        'A token is needed. Set BEADLE_TOKEN to the one shown at the first start, or pass --token.',
      );
    }
    try {
      const address = url || `http://127.0.0.1:${PORT || 4000}`;
      this.connection = new Connection({ url: address, token: secret, timeoutMs: TIMEOUT_MS });
    } catch (error) {
      throw foreseen(error);
    }
  }

  get endpoint(): string {
    return this.connection.endpoint;
  }

  /** Returns the value of the operation's one field. */
  request<Value>(query: string, variables: JsonObject = {}): Promise<Value> {
    return this.connection.request<Value>(query, variables).catch((error: unknown) => {
      throw foreseen(error);
    });
  }
}

function foreseen(error: unknown): unknown {
  if (!(error instanceof BeadleError)) return error;
  const { code, details } = error;
  const message = error.message.replace('heck the address.', 'heck --url.');
  return code === BAD_SETUP ? new OperatorError(message) : new ApiError(code as ErrorCode, message, details);
}
