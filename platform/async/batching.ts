import DataLoader from 'dataloader';
import { entryOf } from '../collections';
import { isTransient, messageOf } from '../errors';
import type { RequestContext, Viewer } from '../viewer';

type BatchFunction<Item, Result> = (items: readonly Item[]) => Promise<(Result | Error)[]>;

/**
 * A loader that all requests in flight share. An item that arrives while it is idle goes at once;
 * items that arrive while it is busy go together next. So batches grow with load, and nobody waits for a timer.
 * It caches nothing. `run` must be safe to repeat after it has thrown.
 */
export function sharedLoader<Item, Result>(
  run: BatchFunction<Item, Result>,
  { maxBatchSize = 1000, concurrency = 1 } = {},
): DataLoader<Item, Result> {
  const waiting: (() => void)[] = [];
  let running = 0;
  const dispatchSoon = () =>
    setImmediate(() => {
      while (running < concurrency && waiting.length > 0) waiting.shift()?.();
    });

  return new DataLoader<Item, Result>(
    async (items) => {
      running++;
      try {
        return await isolatingFailures(run, items);
      } finally {
        running--;
        if (waiting.length > 0) dispatchSoon();
      }
    },
    {
      cache: false,
      maxBatchSize,
      batchScheduleFn(dispatch) {
        waiting.push(dispatch);
        dispatchSoon();
      },
    },
  );
}

/** A shared batch holds strangers' items. Halving it finds the one at fault, and spares the rest. */
async function isolatingFailures<Item, Result>(
  run: BatchFunction<Item, Result>,
  items: readonly Item[],
): Promise<(Result | Error)[]> {
  try {
    return await run(items);
  } catch (error) {
    if (items.length === 1 || isTransient(error)) {
      const failure = error instanceof Error ? error : new Error(messageOf(error), { cause: error });
      return items.map(() => failure);
    }
    const half = Math.ceil(items.length / 2);
    const first = await isolatingFailures(run, items.slice(0, half));
    return [...first, ...(await isolatingFailures(run, items.slice(half)))];
  }
}

/** A loader for each operation, so that what it caches is fresh and was read as that viewer. */
export function requestLoader<Key, Result>(
  run: (keys: readonly Key[], viewer: Viewer) => Promise<Result[]>,
): (context: RequestContext, key: Key) => Promise<Result> {
  const loaders = new WeakMap<RequestContext, DataLoader<Key, Result>>();
  return (context, key) =>
    entryOf(loaders, context, () => new DataLoader((keys) => run(keys, context.viewer))).load(key);
}
