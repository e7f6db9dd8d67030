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
import type { ResultStream } from './subscribe-afresh';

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
      // A request that is too long to write is no outage.
      const body = JSON.stringify(bodyOf(request));
      // Nothing is sent twice: without an answer, only the caller knows whether a repeat is safe.
      try {
        const response = await fetch(url, {
          method: 'POST',
          headers: { ...credentialHeaders(secret, request.viewer), 'content-type': 'application/json' },
          body,
          redirect: 'error',
          signal: AbortSignal.timeout(TIMEOUT_MS),
        });
        const text = await response.text();
        if (response.status === 401) return unavailable('it has another BEADLE_SERVICE_SECRET');
        if (response.ok) return revived(JSON.parse(text) as FormattedExecutionResult);
        return refusalIn(response, text) ?? unavailable(`it answered with status ${response.status}`);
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
        const settle = (outcome: ResultStream | ExecutionResult) => (clearTimeout(timer), resolve(outcome));
        const timer = setTimeout(
          () => (settle(unavailable('it did not answer')), client.dispose()),
          TIMEOUT_MS,
        );
        const results = pace.follow(client.iterate(bodyOf(request), { connected: () => settle(stream) }));
        const first = results.next();
        first.catch((error: unknown) => settle(unavailable(error)));
        const stream = mapStream(startedWith(first, results), revived, unavailable);
      }),
  };
}

/** The service's own word that this request is too large, or breaks it. Taken for an outage, it would be retried for ever. */
function refusalIn({ status, headers }: Response, text: string): ExecutionResult | undefined {
  if (![413, 500].includes(status) || !headers.get('content-type')?.includes('json')) return undefined;
  const result = JSON.parse(text) as FormattedExecutionResult;
  return result.errors?.[0]?.extensions?.code ? revived(result) : undefined;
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
