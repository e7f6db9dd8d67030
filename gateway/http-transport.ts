import {
  ApolloServer,
  type ApolloServerPlugin,
  type GraphQLRequestListener,
  HeaderMap,
} from '@apollo/server';
import { ApolloServerErrorCode, unwrapResolverError } from '@apollo/server/errors';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { ServerResponse } from 'node:http';
import { type GraphQLFormattedError, type GraphQLSchema, OperationTypeNode } from 'graphql';
import { ApiError } from '../platform/errors';
import { refusalOfAnswer } from '../platform/graphql/answer-size';
import { shortened, toApiError } from '../platform/graphql/public-errors';
import { sendJson } from '../platform/http/messages';
import { recordOf, type RequestRecord } from '../platform/http/request-record';
import type { Logger } from '../platform/telemetry';
import type { RequestContext, Viewer } from '../platform/viewer';
import type { Documents, Prepared, Refused } from './documents';
import type { Admission } from './limits/admission';

const CLIENT_MISTAKES: unknown[] = [
  ApolloServerErrorCode.BAD_REQUEST,
  ApolloServerErrorCode.BAD_USER_INPUT,
  ApolloServerErrorCode.PERSISTED_QUERY_NOT_SUPPORTED,
];

interface HttpContext extends RequestContext {
  prepared: Prepared;
  record: RequestRecord;
}

/** Queries and mutations over plain HTTP, by Apollo Server. */
export async function startHttpTransport(
  schema: GraphQLSchema,
  documents: Documents,
  admission: Admission,
  logger: Logger,
) {
  // `formatError` is not told which request an error belongs to.
  const records = new WeakMap<object, RequestRecord>();
  const listener: GraphQLRequestListener<HttpContext> = {
    didEncounterErrors({ errors, contextValue }) {
      for (const error of errors) records.set(error, contextValue.record);
      return Promise.resolve();
    },
    willSendResponse({ response: { body }, contextValue }) {
      const refusal = body.kind === 'single' && refusalOfAnswer(body.singleResult.data);
      if (refusal) {
        contextValue.record.note([refusal]);
        body.singleResult = { errors: [refusal.toJSON()] };
      }
      return Promise.resolve();
    },
  };
  const preparedOperations: ApolloServerPlugin<HttpContext> = {
    requestDidStart(request) {
      // Given a document, Apollo neither parses nor validates again.
      Object.assign(request, { document: request.contextValue.prepared.document });
      return Promise.resolve(listener);
    },
  };

  function formatError(formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
    const record = records.get(error as object);
    const { message, extensions } = CLIENT_MISTAKES.includes(formatted.extensions?.code)
      ? asMistake(formatted)
      : toApiError(unwrapResolverError(error), record?.logger ?? logger);
    record?.note([{ extensions }]);
    return { ...formatted, message, extensions };
  }

  const apollo = new ApolloServer<HttpContext>({
    schema,
    documentStore: null,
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
      preparedOperations,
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
      const record = recordOf(response);
      const prepared = documents.prepare(body, viewer);
      if ('errors' in prepared) return sendRefusal(response, prepared);
      record.fields = prepared.topFields;
      if (prepared.operation.operation === OperationTypeNode.SUBSCRIPTION) {
        const message = 'A subscription needs a stream. Send "Accept: text/event-stream", or use graphql-ws.';
        throw new ApiError('BAD_USER_INPUT', message);
      }

      const headers = new HeaderMap([['content-type', 'application/json']]);
      if (accept) headers.set('accept', accept);
      const result = await admission.inTurn(viewer, prepared.changes, () =>
        apollo.executeHTTPGraphQLRequest({
          httpGraphQLRequest: { method: 'POST', headers, search: '', body },
          context: () => Promise.resolve({ viewer, prepared, record }),
        }),
      );
      if (result.body.kind !== 'complete') throw new Error('Incremental delivery is not enabled.');
      response.writeHead(result.status ?? 200, {
        'cache-control': 'no-store',
        ...Object.fromEntries(result.headers),
      });
      response.end(result.body.string);
    },
  };
}

/** One with a path comes from a service, whose details are meant for the client. */
function asMistake({ message, path, extensions }: GraphQLFormattedError) {
  return { message: shortened(message), extensions: { ...(path && extensions), code: 'BAD_USER_INPUT' } };
}

function sendRefusal(response: ServerResponse, { errors }: Refused): void {
  recordOf(response).note(errors);
  sendJson(response, errors[0]?.extensions.code === 'FORBIDDEN' ? 403 : 400, { errors });
}
