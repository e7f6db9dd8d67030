import {
  type DocumentNode,
  execute,
  type ExecutionResult,
  getOperationAST,
  getVariableValues,
  GraphQLError,
  type GraphQLSchema,
  OperationTypeNode,
  parse,
  specifiedRules,
  validate,
  type ValidationRule,
} from 'graphql';
import { z } from 'zod';
import { isStream } from '../platform/async/streams';
import { ApiError, messageOf } from '../platform/errors';
import { shortened, toApiError, withPublicErrors } from '../platform/graphql/public-errors';
import { type ResultStream, subscribeAfresh } from '../platform/graphql/subscribe-afresh';
import type { Logger } from '../platform/telemetry';
import type { Credential } from './authenticator';
import { checkOperation } from './operation-policy';
import { endedWhenRefused, unchangedViewer } from './stream-guard';

const requestShape = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});

const mistake = (error: unknown) =>
  new GraphQLError(shortened(messageOf(error)), {
    ...(error instanceof GraphQLError && { source: error.source, positions: error.positions }),
    extensions: { code: 'BAD_USER_INPUT' },
  });

/** Runs the operations that come over WebSocket or as event streams, which Apollo Server does not serve. */
export class StreamedOperations {
  constructor(
    private readonly schema: GraphQLSchema,
    private readonly rules: readonly ValidationRule[],
    private readonly logger: Logger,
  ) {}

  /** Never throws. The credential is checked again for each event, so revoking it ends the stream. */
  async run(request: unknown, credential: Credential): Promise<ResultStream | ExecutionResult> {
    try {
      const viewer = await credential.viewer();
      const prepared = this.prepare(request);
      if ('errors' in prepared) return prepared;
      checkOperation(prepared.args.document, viewer);
      const args = { ...prepared.args, contextValue: { viewer } };
      if (!prepared.subscribes) return withPublicErrors(await execute(args), this.logger);
      const newContext = async () => ({ viewer: await unchangedViewer(credential, viewer) });
      const results = await subscribeAfresh(args, newContext, this.logger);
      // A token's rights never change.
      return isStream(results) && viewer.sessionId ? endedWhenRefused(results, newContext) : results;
    } catch (error) {
      return { errors: [toApiError(error, this.logger)] };
    }
  }

  private prepare(request: unknown) {
    const { data } = requestShape.safeParse(request);
    if (!data) throw new ApiError('BAD_USER_INPUT', 'Send { "query": "…", "variables": { … } }.');
    let document: DocumentNode;
    try {
      document = parse(data.query);
    } catch (error) {
      return { errors: [mistake(error)] };
    }
    const invalid = validate(this.schema, document, [...specifiedRules, ...this.rules]);
    if (invalid.length > 0) return { errors: invalid.map(mistake) };

    const operation = getOperationAST(document, data.operationName);
    if (!operation)
      throw new ApiError('BAD_USER_INPUT', 'Name one operation of the document in "operationName".');
    const subscribes = operation.operation === OperationTypeNode.SUBSCRIPTION;
    if (subscribes && operation.selectionSet.selections.some(({ directives }) => directives?.length)) {
      throw new ApiError(
        'BAD_USER_INPUT',
        "A subscription's one field cannot be skipped. Remove the directive.",
      );
    }
    const { errors } = getVariableValues(
      this.schema,
      operation.variableDefinitions ?? [],
      data.variables ?? {},
      { maxErrors: 50 },
    );
    if (errors) return { errors: errors.map(mistake) };
    return {
      args: {
        schema: this.schema,
        document,
        variableValues: data.variables,
        operationName: data.operationName,
      },
      subscribes,
    };
  }
}
