import { createSourceEventStream, execute, type ExecutionArgs, type ExecutionResult } from 'graphql';
import { isStream, mapStream } from '../async/streams';
import type { Logger } from '../telemetry';
import type { RequestContext } from '../viewer';
import { toApiError, withPublicErrors } from './public-errors';

export type ResultStream = AsyncGenerator<ExecutionResult, void, undefined>;

/** Like graphql's `subscribe`, but with a new context for each event, so that no loader's cache goes stale. */
export async function subscribeAfresh(
  args: ExecutionArgs & { contextValue: RequestContext },
  newContext: () => RequestContext | Promise<RequestContext>,
  logger: Logger,
): Promise<ResultStream | ExecutionResult> {
  const events = await createSourceEventStream(args);
  if (!isStream(events)) return withPublicErrors(events, logger);
  return mapStream(
    events,
    async (rootValue) =>
      withPublicErrors(await execute({ ...args, rootValue, contextValue: await newContext() }), logger),
    (error) => ({ errors: [toApiError(error, logger)] }),
  );
}
