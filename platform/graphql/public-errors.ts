import { type ExecutionResult, GraphQLError } from 'graphql';
import { excerpt } from '../../text/storable';
import { ApiError, ERROR_CODES, isTransient } from '../errors';
import type { Logger } from '../telemetry';

const MAX_INPUT_ERROR_LENGTH = 600;

/** What a client may be told of an error. An unforeseen one is logged, and its text withheld. */
export function toApiError(error: unknown, logger: Logger): ApiError {
  const told = translate(error, logger);
  if (told.code !== 'INTERNAL_SERVER_ERROR') return told;
  // Requests share batches, and so their errors: each gets a copy with its own id.
  const { requestId } = logger.bindings() as { requestId?: string };
  return requestId ? new ApiError(told.code, told.message, { requestId }) : told;
}

function translate(error: unknown, logger: Logger): ApiError {
  if (error instanceof ApiError) return error;
  if (error instanceof GraphQLError) {
    const { code, ...details } = error.extensions;
    const known = ERROR_CODES.find((each) => each === code);
    if (known) return new ApiError(known, error.message, details);
    if (/^(?:Variable|Argument) "/.test(error.message))
      return new ApiError('BAD_USER_INPUT', shortened(error.message));
    if (error.originalError) return translate(error.originalError, logger);
  }
  if (isTransient(error)) {
    logger.debug({ err: error }, 'The database cannot be reached');
    return new ApiError('UNAVAILABLE', 'The database cannot be reached. Try again shortly.');
  }
  logger.error({ err: error }, 'Unexpected error');
  return new ApiError('INTERNAL_SERVER_ERROR', 'Something went wrong in Beadle. Its log has the details.');
}

const QUOTED_SECRET = /(key|password|secret|token|url): "(?:[^"\\]|\\.)*"/gi;

/** graphql-js quotes the whole of a bad value, secrets and all, and gives the reason after it. */
export function shortened(quoting: string): string {
  const message = quoting.replace(QUOTED_SECRET, '$1: "…"');
  if (message.length <= MAX_INPUT_ERROR_LENGTH) return message;
  return excerpt(message, 200) + message.slice(200 - MAX_INPUT_ERROR_LENGTH).toWellFormed();
}

export function withPublicErrors(result: ExecutionResult, logger: Logger): ExecutionResult {
  if (!result.errors) return result;
  const errors = result.errors.map((error) => {
    const { message, extensions } = toApiError(error, logger);
    return new GraphQLError(message, { path: error.path, extensions });
  });
  return { ...result, errors };
}
