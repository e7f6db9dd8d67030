import { createSourceEventStream, execute, type ExecutionArgs, type ExecutionResult } from 'graphql';
import { isStream, mapBursts } from '../async/streams';
import type { Logger } from '../telemetry';
import type { RequestContext } from '../viewer';
import { withinAnswerLimit } from './answer-size';
import { toApiError, withPublicErrors } from './public-errors';
import { SharedResults } from './shared-results';

export type ResultStream = AsyncGenerator<ExecutionResult, void, undefined>;

/**
 * Like graphql's `subscribe`, but with a new context for each burst of events, so that no loader's cache goes stale
 * and the events of a burst share their reads.
 */
export async function subscribeAfresh(
  args: ExecutionArgs & { contextValue: RequestContext },
  newContext: () => RequestContext | Promise<RequestContext>,
  logger: Logger,
): Promise<ResultStream | ExecutionResult> {
  const shared = new SharedResults(args, args.contextValue.viewer);
  const events = await createSourceEventStream(args);
  if (!isStream(events)) return withPublicErrors(events, logger);

  return mapBursts(
    events,
    async (burst) =>
      shared.of(burst, await newContext(), async (rootValue, contextValue) =>
        withinAnswerLimit(withPublicErrors(await execute({ ...args, rootValue, contextValue }), logger)),
      ),
    (error) => ({ errors: [toApiError(error, logger)] }),
  );
}
