/**
 * graphql-sse's client reads as fast as events come, and queues them. With this, it reads only while an
 * event is being waited for, so a slow subscriber holds back the sender instead of filling our memory.
 */
export class ReadingPace {
  private wanted = true;
  private wake?: () => void;

  readonly fetch: typeof fetch = async (address, init) => {
    const response = await fetch(address, init);
    const gate = new TransformStream<Uint8Array, Uint8Array>({
      transform: async (chunk, next) => {
        if (!this.wanted) await new Promise<void>((resolve) => (this.wake = resolve));
        next.enqueue(chunk);
      },
    });
    return response.ok && response.body ? new Response(response.body.pipeThrough(gate), response) : response;
  };

  /** The events that the client makes of what `fetch` reads. */
  follow<Item>(events: AsyncIterator<Item>): AsyncIterator<Item> {
    return {
      ...events,
      next: () => {
        this.wanted = true;
        this.wake?.();
        return events.next().finally(() => (this.wanted = false));
      },
    };
  }
}
