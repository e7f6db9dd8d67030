/**
 * An async generator that can be ended while it waits. A plain one queues `return()` behind
 * the pending `next()`, so a quiet subscription would outlive its client.
 */
export function closableStream<Item>(
  generate: (closed: AbortSignal) => AsyncGenerator<Item, void, undefined>,
): AsyncGenerator<Item, void, undefined> {
  const controller = new AbortController();
  const generator = generate(controller.signal);
  const close = () => {
    controller.abort();
    return generator.return();
  };
  return {
    next: () => generator.next(),
    return: close,
    throw: close,
    [Symbol.asyncIterator]() {
      return this;
    },
    async [Symbol.asyncDispose]() {
      await close();
    },
  };
}

/** Ends `source` as soon as the result is ended. If the source fails, `onError` gives the last item. */
export function mapStream<Item, Mapped>(
  source: AsyncIterable<Item>,
  map: (item: Item) => Mapped | Promise<Mapped>,
  onError: (error: unknown) => Mapped,
): AsyncGenerator<Mapped, void, undefined> {
  const iterator = source[Symbol.asyncIterator]();
  // The client has gone, so there is nobody to tell of a failure to close.
  const endSource = () => void iterator.return?.().catch(() => undefined);

  return closableStream((closed) => {
    closed.addEventListener('abort', endSource);
    return (async function* () {
      try {
        for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
          yield await map(next.value);
        }
      } catch (error) {
        endSource();
        if (!closed.aborted) yield onError(error);
      }
    })();
  });
}

export function isStream<Item>(value: object | AsyncIterable<Item>): value is AsyncIterable<Item> {
  return Symbol.asyncIterator in value;
}
