import {
  type DocumentNode,
  type FormattedExecutionResult,
  GraphQLError,
  print,
  type ExecutionResult,
} from 'graphql';
import { createClient } from 'graphql-sse';
import { mapStream } from '../async/streams';
import { ApiError, messageOf } from '../errors';
import { ReadingPace } from '../http/reading-pace';
import { credentialHeaders } from './service-credentials';
import { subgraphPath } from './serve-subgraph';
import type { Subgraph, SubgraphRequest } from './subgraph';

const TIMEOUT_MS = 60_000;

export function remoteSubgraph(name: string, baseUrl: string, secret: string): Subgraph {
  const url = baseUrl.replace(/\/$/, '') + subgraphPath(name);
  const printed = new WeakMap<DocumentNode, string>();

  function bodyOf({ document, variables, operationName }: SubgraphRequest) {
    const query = printed.get(document) ?? print(document);
    printed.set(document, query);
    return { query, variables, operationName };
  }

  /** The reason may name an inner address, so it rides as the cause, for the log alone. */
  function unavailable(error: unknown): ExecutionResult {
    const failure = new ApiError('UNAVAILABLE', `The ${name} service cannot be reached. Try again shortly.`);
    failure.cause = `${url}: ${messageOf((error as Error | undefined)?.cause ?? error)}`;
    return { errors: [failure] };
  }

  return {
    async execute(request) {
      try {
        const response = await fetch(url, {
          method: 'POST',
          headers: { ...credentialHeaders(secret, request.viewer), 'content-type': 'application/json' },
          body: JSON.stringify(bodyOf(request)),
          redirect: 'error',
          signal: AbortSignal.timeout(TIMEOUT_MS),
        });
        const text = await response.text();
        if (response.status === 401) return unavailable('it has another BEADLE_SERVICE_SECRET');
        if (!response.ok) return unavailable(`it answered with status ${response.status}`);
        return revived(JSON.parse(text) as FormattedExecutionResult);
      } catch (error) {
        return unavailable(error);
      }
    },

    // Answers only once connected, so that a client who is told it is subscribed misses nothing.
    subscribe: (request) =>
      new Promise((resolve) => {
        const pace = new ReadingPace();
        const client = createClient({
          fetchFn: pace.fetch,
          url,
          headers: credentialHeaders(secret, request.viewer),
          retryAttempts: 0,
        });
        const results = pace.follow(client.iterate(bodyOf(request), { connected: () => resolve(stream) }));
        const first = results.next();
        first.catch((error: unknown) => resolve(unavailable(error)));
        const stream = mapStream(startedWith(first, results), revived, unavailable);
      }),
  };
}

/** Puts back the first item, which had to be asked for to learn of a failure to connect. */
function startedWith<Item>(
  first: Promise<IteratorResult<Item>>,
  rest: AsyncIterator<Item>,
): AsyncIterable<Item> {
  const pending = [first];
  return { [Symbol.asyncIterator]: () => ({ ...rest, next: () => pending.pop() ?? rest.next() }) };
}

function revived({
  data,
  errors,
}: FormattedExecutionResult<Record<string, unknown>, unknown>): ExecutionResult {
  if (!errors) return { data };
  return {
    data,
    errors: errors.map(({ message, path, extensions }) => new GraphQLError(message, { path, extensions })),
  };
}
