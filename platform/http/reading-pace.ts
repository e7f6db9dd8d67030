const NEWLINE = 10;

/**
 * graphql-sse's client reads as fast as events come, and queues them. With this, it reads only while an
 * event is being waited for, so a slow subscriber holds back the sender instead of filling our memory.
 */
export class ReadingPace {
  private wanted = true;
  private wake?: () => void;

  /** As much of a response as that client uses. */
  readonly fetch = async (address: string, init: RequestInit) => {
    const response = await fetch(address, init);
    return response.ok && response.body ? { ok: true, body: this.paced(response.body) } : response;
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

  /** The client gives out no event until a chunk happens to end with a line, so every chunk is made to. */
  private async *paced(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
    const begun: Uint8Array[] = [];
    for await (const chunk of chunks) {
      if (!this.wanted) await new Promise<void>((resolve) => (this.wake = resolve));
      const end = chunk.lastIndexOf(NEWLINE) + 1;
      if (end > 0) yield Buffer.concat([...begun.splice(0), chunk.subarray(0, end)]);
      begun.push(chunk.subarray(end));
    }
  }
}
