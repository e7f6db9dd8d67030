import {
  execute,
  type ExecutionResult,
  getVariableValues,
  type GraphQLSchema,
  OperationTypeNode,
} from 'graphql';
import { isStream } from '../platform/async/streams';
import { ApiError } from '../platform/errors';
import { withinAnswerLimit } from '../platform/graphql/answer-size';
import { toApiError, withPublicErrors } from '../platform/graphql/public-errors';
import { type ResultStream, subscribeAfresh } from '../platform/graphql/subscribe-afresh';
import type { RequestRecord } from '../platform/http/request-record';
import { LIMITS, overLimit } from '../platform/limits';
import type { Viewer } from '../platform/viewer';
import type { Credential } from './authenticator';
import { type Documents, mistake } from './documents';
import type { Admission } from './limits/admission';
import { endedWhenRefused, unchangedViewer, whenEnded } from './stream-guard';

export type Outcome = ResultStream | ExecutionResult;

/** Who asks, once they have been admitted. */
export interface Caller {
  viewer: Viewer;
  credential: Credential;
  record: RequestRecord;
  /** The size of the request. */
  bytes: number;
}

/** Runs the operations that come over WebSocket or as event streams, which Apollo Server does not serve. */
export class StreamedOperations {
  constructor(
    private readonly schema: GraphQLSchema,
    private readonly documents: Documents,
    private readonly admission: Admission,
  ) {}

  /** Never throws. The credential is checked again for each event, so revoking it ends the stream. */
  async run(request: unknown, caller: Caller): Promise<Outcome> {
    const { record } = caller;
    const outcome = await this.attempt(request, caller).catch((error: unknown) => ({
      errors: [toApiError(error, record.logger)],
    }));
    if (!isStream(outcome)) record.note(outcome.errors);
    return outcome;
  }

  private async attempt(request: unknown, { viewer, credential, record, bytes }: Caller): Promise<Outcome> {
    const prepared = this.documents.prepare(request, viewer);
    if ('errors' in prepared) return prepared;
    const { document, operation, operationName, variables, changes } = prepared;
    record.fields = prepared.topFields;
    const { errors } = getVariableValues(this.schema, operation.variableDefinitions ?? [], variables, {
      maxErrors: 50,
    });
    if (errors) return { errors: errors.map(mistake) };

    const args = {
      schema: this.schema,
      document,
      variableValues: variables,
      operationName,
      contextValue: { viewer },
    };
    if (operation.operation !== OperationTypeNode.SUBSCRIPTION) {
      const result = await this.admission.inTurn(viewer, changes, async () => execute(args));
      return withinAnswerLimit(withPublicErrors(result, record.logger));
    }
    // It keeps its request for as long as it is open.
    if (bytes > LIMITS.subscriptionBytes)
      throw overLimit('subscriptionBytes', `The subscription's request has ${bytes} bytes`);

    if (operation.selectionSet.selections.some(({ directives }) => directives?.length)) {
      throw new ApiError(
        'BAD_USER_INPUT',
        "A subscription's one field cannot be skipped. Remove the directive.",
      );
    }
    const newContext = async () => ({ viewer: record.madeBy(await unchangedViewer(credential, viewer)) });
    const close = this.admission.subscriptions.open(viewer);
    let results: Outcome | undefined;
    try {
      results = await subscribeAfresh(args, newContext, record.logger);
      if (!isStream(results)) return results;
      // A token's rights never change.
      return whenEnded(viewer.sessionId ? endedWhenRefused(results, newContext) : results, close);
    } finally {
      if (!results || !isStream(results)) close();
    }
  }
}
