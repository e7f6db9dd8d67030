import { setTimeout as sleep } from 'node:timers/promises';
import { createClient as sseClient } from 'graphql-sse';
import { createClient as wsClient } from 'graphql-ws';
import WebSocket from 'ws';
import { isRetryable } from './retrying-client';

const UPDATES =
  'subscription ($after: String) { inspectionUpdated(after: $after) { id status streamCursor } }';
const RECONNECT_MS = 150;

/** Follows a forum's inspections from a cursor, and resumes from its last one whenever the stream breaks. */
export class Subscriber {
  events = [];
  /** Streams that gave events. */
  streams = 0;

  constructor(
    readonly client,
    readonly transport,
    readonly firstCursor,
  ) {}

  /** Runs until the test ends. */
  async follow() {
    const { ended } = this.client;
    while (!ended.aborted) {
      const connection = this.connect();
      const close = () => Promise.resolve(connection.dispose()).catch(() => {});
      const errors = await new Promise((resolve) => {
        const after = this.events.at(-1)?.streamCursor ?? this.firstCursor;
        const seen = this.events.length;
        let isOver = false;
        const end = (reason) => {
          isOver = true;
          ended.removeEventListener('abort', end);
          resolve(Array.isArray(reason) ? reason : []);
        };
        const next = ({ data, errors }) => {
          if (errors) end(errors);
          if (isOver) return;
          if (this.events.length === seen) this.streams++;
          this.events.push(data.inspectionUpdated);
        };
        ended.addEventListener('abort', end);
        connection.subscribe({ query: UPDATES, variables: { after } }, { next, error: end, complete: end });
      });
      await close();
      if (!errors.every(isRetryable)) throw new Error(`A stream ended with ${JSON.stringify(errors)}`);
      await sleep(RECONNECT_MS);
    }
  }

  connect() {
    const url = `${this.client.nextGateway()}/graphql`;
    const headers = { authorization: `Bearer ${this.client.token}` };
    if (this.transport === 'sse') return sseClient({ url, headers, retryAttempts: 0 });
    const webSocket = { url: url.replace('http', 'ws'), webSocketImpl: WebSocket };
    return wsClient({ ...webSocket, connectionParams: headers, retryAttempts: 0 });
  }
}
