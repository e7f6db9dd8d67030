import { ApolloServer, type GraphQLRequestContextDidResolveOperation, HeaderMap } from '@apollo/server';
import { ApolloServerErrorCode, unwrapResolverError } from '@apollo/server/errors';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { ServerResponse } from 'node:http';
import {
  type GraphQLFormattedError,
  type GraphQLSchema,
  OperationTypeNode,
  type ValidationRule,
} from 'graphql';
import { ApiError } from '../platform/errors';
import { shortened, toApiError } from '../platform/graphql/public-errors';
import type { Logger } from '../platform/telemetry';
import type { RequestContext, Viewer } from '../platform/viewer';
import { checkOperation } from './operation-policy';

const CLIENT_MISTAKES: unknown[] = [
  ApolloServerErrorCode.BAD_REQUEST,
  ApolloServerErrorCode.BAD_USER_INPUT,
  ApolloServerErrorCode.GRAPHQL_PARSE_FAILED,
  ApolloServerErrorCode.GRAPHQL_VALIDATION_FAILED,
  ApolloServerErrorCode.OPERATION_RESOLUTION_FAILURE,
  ApolloServerErrorCode.PERSISTED_QUERY_NOT_SUPPORTED,
];

function admit({
  document,
  operation,
  contextValue,
}: GraphQLRequestContextDidResolveOperation<RequestContext>): void {
  checkOperation(document, contextValue.viewer);
  if (operation?.operation !== OperationTypeNode.SUBSCRIPTION) return;
  const message = 'A subscription needs a stream. Send "Accept: text/event-stream", or use graphql-ws.';
  throw new ApiError('BAD_USER_INPUT', message, { http: { status: 400 } });
}

/** Queries and mutations over plain HTTP, by Apollo Server. */
export async function startHttpTransport(
  schema: GraphQLSchema,
  validationRules: ValidationRule[],
  logger: Logger,
) {
  function formatError(formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
    if (CLIENT_MISTAKES.includes(formatted.extensions?.code)) {
      // One with a path comes from a service, whose details are meant for the client.
      const extensions = { ...(formatted.path && formatted.extensions), code: 'BAD_USER_INPUT' };
      return { ...formatted, message: shortened(formatted.message), extensions };
    }
    const { message, extensions } = toApiError(unwrapResolverError(error), logger);
    return { ...formatted, message, extensions };
  }

  const apollo = new ApolloServer<RequestContext>({
    schema,
    validationRules,
    logger,
    formatError,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    // A browser never adds a bearer token by itself, and `Site` has vetted a request that relies on a cookie.
    csrfPrevention: false,
    plugins: [
      // Nothing leaves the machine, whatever APOLLO_* variables are set.
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      {
        requestDidStart: () =>
          Promise.resolve({
            didResolveOperation: (request) => Promise.resolve(admit(request)),
          }),
      },
    ],
  });
  await apollo.start();

  return {
    stop: () => apollo.stop(),

    async answer(
      body: unknown,
      accept: string | undefined,
      viewer: Viewer,
      response: ServerResponse,
    ): Promise<void> {
      const headers = new HeaderMap([['content-type', 'application/json']]);
      if (accept) headers.set('accept', accept);
      const result = await apollo.executeHTTPGraphQLRequest({
        httpGraphQLRequest: { method: 'POST', headers, search: '', body },
        context: () => Promise.resolve({ viewer }),
      });
      if (result.body.kind !== 'complete') throw new Error('Incremental delivery is not enabled.');
      response.writeHead(result.status ?? 200, {
        ...Object.fromEntries(result.headers),
        'cache-control': 'no-store',
      });
      response.end(result.body.string);
    },
  };
}
