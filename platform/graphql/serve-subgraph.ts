import { type DocumentNode, getOperationAST, OperationTypeNode, parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { JsonObject } from '../collections';
import { sendEventStream } from '../http/event-stream';
import { type Handler, readJson, sendJson } from '../http/messages';
import { LIMITS } from '../limits';
import { viewerFromHeaders } from './service-credentials';
import type { Subgraph } from './subgraph';

export const subgraphPath = (name: string) => `/subgraphs/${name}`;

/** Serves a subgraph over HTTP, and its subscriptions as server-sent events. */
export function serveSubgraph(subgraph: Subgraph, secret: string): Handler {
  const documents = new LRUCache<string, DocumentNode>({
    maxSize: 2_000_000,
    sizeCalculation: (_, query) => query.length,
    memoMethod: (query) => parse(query, { noLocation: true }),
  });

  return async (request, response) => {
    const viewer = viewerFromHeaders(request.headers, secret);
    // A trial's key holds its ruleset and posts again, escaped once more.
    const body = (await readJson(request, 4 * LIMITS.requestBytes)) as {
      query: string;
      variables?: JsonObject;
      operationName?: string;
    };
    const call = { ...body, document: documents.memo(body.query), viewer };
    if (getOperationAST(call.document, call.operationName)?.operation !== OperationTypeNode.SUBSCRIPTION) {
      return sendJson(response, 200, await subgraph.execute(call));
    }
    await sendEventStream(response, await subgraph.subscribe(call));
  };
}
