import { setTimeout as sleep } from 'node:timers/promises';
import type { Signals } from '../database/signals';
import { isTransient } from '../errors';
import { Bell } from './bell';
import { closableStream } from './streams';

const LOOK_EVERY_MS = 1000;
/** However fast things change, a watcher reads no more often than this. */
const PAUSE_MS = 200;

/**
 * Sends a state at once, and again whenever it differs. Each event is whole,
 * so a subscriber who reconnects has missed nothing.
 */
export function watch<State>(
  signals: Signals,
  topic: string,
  read: () => Promise<State>,
): AsyncIterable<State> {
  return closableStream(async function* (closed) {
    const bell = new Bell();
    const stopListening = signals.listen(topic, bell.ring);
    closed.addEventListener('abort', bell.ring);
    try {
      for (let last: string | undefined; !closed.aborted; await bell.wait(LOOK_EVERY_MS)) {
        const state = await read().catch((error: unknown) => {
          if (!isTransient(error)) throw error;
        });
        if (state !== undefined && JSON.stringify(state) !== last) {
          last = JSON.stringify(state);
          yield state;
        }
        await sleep(PAUSE_MS);
      }
    } finally {
      stopListening();
    }
  });
}
