import type { IncomingMessage } from 'node:http';
import { type DocumentNode, type ExecutionResult, getOperationAST, OperationTypeNode, parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { JsonObject } from '../collections';
import { ApiError, messageOf } from '../errors';
import { sendEventStream } from '../http/event-stream';
import { type Handler, readJson, sendJson } from '../http/messages';
import { LIMITS } from '../limits';
import type { Viewer } from '../viewer';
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
    // A trial's key holds its ruleset and posts again, escaped once more.
    const { query, variables, operationName } = ((await readJson(request, 4 * LIMITS.requestBytes)) ??
      {}) as {
      query?: unknown;
      variables?: JsonObject;
      operationName?: string;
    };
    if (typeof query !== 'string') throw new ApiError('BAD_USER_INPUT', 'The body has no "query".');

    const call = { document: documents.memo(query), variables, operationName };
    if (getOperationAST(call.document, operationName)?.operation === OperationTypeNode.SUBSCRIPTION)
      await sendEventStream(response, await bound.subscribe(call));
    else sendJson(response, 200, await bound.execute(call));
  };
}

function parseQuery(query: string): DocumentNode {
  try {
    return parse(query, { noLocation: true });
  } catch (error) {
    throw new ApiError('BAD_USER_INPUT', messageOf(error));
  }
}
