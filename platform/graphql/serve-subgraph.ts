import type { IncomingMessage } from 'node:http';
import { type DocumentNode, type ExecutionResult, getOperationAST, OperationTypeNode, parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { JsonObject } from '../collections';
import { ApiError, messageOf } from '../errors';
import { sendEventStream } from '../http/event-stream';
import { type Handler, readJson, sendJson } from '../http/messages';
import { LIMITS } from '../limits';
import type { Viewer } from '../viewer';
import { withinAnswerLimit } from './answer-size';
import { isFromRouter, viewerFromHeaders } from './service-credentials';
import type { Subgraph, SubgraphRequest } from './subgraph';
import type { ResultStream } from './subscribe-afresh';

export const subgraphPath = (name: string) => `/subgraphs/${name}`;

export type SubgraphCall = Omit<SubgraphRequest, 'viewer'>;

/** A subgraph as one caller may use it. */
export interface BoundSubgraph {
  execute(call: SubgraphCall): Promise<ExecutionResult>;
  subscribe(call: SubgraphCall): Promise<ResultStream | ExecutionResult>;
}

/** Serves a subgraph over HTTP, and its subscriptions as server-sent events. */
export function serveSubgraph(
  subgraph: Subgraph,
  secret: string,
  forRouter: (subgraph: Subgraph, request: IncomingMessage) => BoundSubgraph,
): Handler {
  const documents = new LRUCache<string, DocumentNode>({
    maxSize: 2_000_000,
    sizeCalculation: (_, query) => query.length,
    memoMethod: parseQuery,
  });
  const forViewer = (viewer: Viewer): BoundSubgraph => ({
    execute: (call) => subgraph.execute({ ...call, viewer }),
    subscribe: (call) => subgraph.subscribe({ ...call, viewer }),
  });

  return async (request, response) => {
    const bound = isFromRouter(request.headers, secret)
      ? forRouter(subgraph, request)
      : forViewer(viewerFromHeaders(request.headers, secret));
    const { query, variables, operationName } = await readParameters(request);
    if (typeof query !== 'string') throw new ApiError('BAD_USER_INPUT', 'The request has no "query".');

    const call = { document: documents.memo(query), variables, operationName };
    const kind = getOperationAST(call.document, operationName)?.operation;
    if (kind === OperationTypeNode.MUTATION && request.method === 'GET')
      throw new ApiError('BAD_USER_INPUT', 'Send a mutation by POST.');
    if (kind === OperationTypeNode.SUBSCRIPTION) await sendEventStream(response, await bound.subscribe(call));
    else sendJson(response, 200, withinAnswerLimit(await bound.execute(call)));
  };
}

interface OperationParameters {
  query?: unknown;
  variables?: JsonObject;
  operationName?: string;
}

/** Some routers subscribe by GET. */
async function readParameters(request: IncomingMessage): Promise<OperationParameters> {
  // A trial's key holds its ruleset and posts again, escaped once more.
  if (request.method !== 'GET') return (await readJson(request, 4 * LIMITS.requestBytes)) ?? {};
  const given = Object.fromEntries(new URL(request.url ?? '', 'http://subgraph').searchParams);
  try {
    return { ...given, variables: JSON.parse(given.variables || '{}') as JsonObject };
  } catch {
    throw new ApiError('BAD_USER_INPUT', '"variables" is not JSON.');
  }
}

function parseQuery(query: string): DocumentNode {
  try {
    return parse(query, { noLocation: true });
  } catch (error) {
    throw new ApiError('BAD_USER_INPUT', messageOf(error));
  }
}
