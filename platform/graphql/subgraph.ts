import { type DocumentNode, execute, type ExecutionResult, type GraphQLSchema } from 'graphql';
import type { JsonObject } from '../collections';
import { forRequest, type Logger } from '../telemetry';
import type { Viewer } from '../viewer';
import { withPublicErrors } from './public-errors';
import { type ResultStream, subscribeAfresh } from './subscribe-afresh';

export interface SubgraphRequest {
  document: DocumentNode;
  variables?: JsonObject;
  operationName?: string;
  viewer: Viewer;
}

/** A service as its callers see it, in this process or in another. Errors come back fit for a client. */
export interface Subgraph {
  execute(request: SubgraphRequest): Promise<ExecutionResult>;
  subscribe(request: SubgraphRequest): Promise<ResultStream | ExecutionResult>;
}

/** The schema may still be in the making, because services ask each other while they start. */
export function localSubgraph(schema: Promise<GraphQLSchema>, logger: Logger): Subgraph {
  const argumentsOf = async ({ document, variables, operationName, viewer }: SubgraphRequest) => ({
    schema: await schema,
    document,
    variableValues: variables,
    operationName,
    contextValue: { viewer },
  });
  return {
    async execute(request) {
      const result = await execute(await argumentsOf(request));
      return result.errors ? withPublicErrors(result, forRequest(logger, request.viewer.requestId)) : result;
    },
    async subscribe(request) {
      const own = forRequest(logger, request.viewer.requestId);
      return subscribeAfresh(await argumentsOf(request), () => ({ viewer: request.viewer }), own);
    },
  };
}
