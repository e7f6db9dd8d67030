import { setImmediate as nextTurn } from 'node:timers/promises';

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

const LONGEST_BURST = 100;

/** Ends `source` as soon as the result is ended. If the source fails, `onError` gives the last item. */
export function mapStream<Item, Mapped>(
  source: AsyncIterable<Item>,
  map: (item: Item) => Mapped,
  onError: (error: unknown) => Mapped,
): AsyncGenerator<Mapped, void, undefined> {
  return mapBursts(source, (items) => items.map(map), onError);
}

/** Likewise, but the items that are ready together are mapped together. */
export function mapBursts<Item, Mapped>(
  source: AsyncIterable<Item>,
  map: (items: Item[]) => Mapped[] | Promise<Mapped[]>,
  onError: (error: unknown) => Mapped,
): AsyncGenerator<Mapped, void, undefined> {
  const iterator = source[Symbol.asyncIterator]();
  // The client has gone, so there is nobody to tell of a failure to close.
  const endSource = () => void iterator.return?.().catch(() => undefined);

  return closableStream((closed) => {
    closed.addEventListener('abort', endSource);
    return (async function* () {
      try {
        const bursts = new Bursts(iterator);
        for (let items = await bursts.next(); items.length > 0; items = await bursts.next()) {
          for (const mapped of await map(items)) yield mapped;
        }
      } catch (error) {
        endSource();
        if (!closed.aborted) yield onError(error);
      }
    })();
  });
}

/** Reads ahead by no more than one burst. */
class Bursts<Item> {
  private items: Item[] = [];
  private reading?: Promise<void>;
  private ended?: { error?: unknown };
  private arrived = () => {};

  constructor(private readonly iterator: AsyncIterator<Item>) {}

  /** Empty at the end. What came before a failure is given first. */
  async next(): Promise<Item[]> {
    this.reading ??= this.read().finally(() => (this.reading = undefined));
    if (this.items.length === 0 && !this.ended)
      await new Promise<void>((resolve) => (this.arrived = resolve));
    await nextTurn();
    if (this.items.length === 0 && this.ended && 'error' in this.ended) throw this.ended.error;
    return this.items.splice(0);
  }

  private async read(): Promise<void> {
    while (!this.ended && this.items.length < LONGEST_BURST) {
      try {
        const next = await this.iterator.next();
        if (next.done) this.ended = {};
        else this.items.push(next.value);
      } catch (error) {
        this.ended = { error };
      }
      this.arrived();
    }
  }
}

export function isStream<Item>(value: object | AsyncIterable<Item>): value is AsyncIterable<Item> {
  return Symbol.asyncIterator in value;
}
