import { print } from 'graphql';
import type { Operation } from './graphql';

const PATIENCE_MS = 30_000;
const MOST_WAITS = 3;
const LONGEST_WAIT_SECONDS = 2;
const NO_ANSWER = 'Beadle did not answer. Check your connection, then try again.';

// What is sent as the page goes, such as the release of a claim, must outlive it.
let leaving = false;
addEventListener('pagehide', () => (leaving = true));
addEventListener('pageshow', () => (leaving = false));

interface Answer<Data> {
  data?: Data | null;
  errors?: { message: string; extensions?: { code?: string } }[];
}

/** A request that failed, with a message fit to show. `code` is the API's, or NETWORK. */
export class RequestError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

export const hasCode = (error: unknown, ...codes: string[]) =>
  error instanceof RequestError && codes.includes(error.code);

/** Whether the same request can be expected to succeed later. */
export const isPassing = (code: unknown) =>
  code === 'NETWORK' || code === 'UNAVAILABLE' || code === 'RATE_LIMITED';

export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message : 'Something went wrong.';

/** Sends JSON to the gateway with the session's cookie. Anything but success is a RequestError. */
export async function send<Data>(
  method: string,
  path: string,
  body?: unknown,
  signal?: AbortSignal,
): Promise<Data> {
  const timeout = AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(path, {
    method,
    headers: { 'content-type': 'application/json', 'x-beadle-dashboard': '1' },
    body: JSON.stringify(body),
    keepalive: leaving,
    signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
  }).catch(() => undefined);

  const answer = (await response?.json().catch(() => undefined)) as Answer<Data> | undefined;
  const [error] = answer?.errors ?? [];
  if (error) throw new RequestError(error.extensions?.code ?? 'UNKNOWN', error.message, error.extensions);
  if (!answer || !response?.ok) throw new RequestError('NETWORK', NO_ANSWER);
  return (answer.data ?? answer) as Data;
}

/** A request that a limit has told to wait did nothing, so even a decision is sent again, if the wait is short. */
export async function request<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  signal?: AbortSignal,
): Promise<Data> {
  for (let waits = 0; ; waits++) {
    try {
      return await send('POST', '/graphql', { query: print(operation), variables }, signal);
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      const { limit, retryAfter } = error.details;
      if (
        !limit ||
        typeof retryAfter !== 'number' ||
        retryAfter > LONGEST_WAIT_SECONDS ||
        waits === MOST_WAITS
      )
        throw error;
      await new Promise((resolve) => setTimeout(resolve, retryAfter * 1000));
    }
  }
}
