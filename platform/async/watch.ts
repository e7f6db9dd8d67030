import type { Signals } from '../database/signals';
import { isTransient } from '../errors';
import { nextBeat } from './beat';
import { Bell } from './bell';
import { closableStream } from './streams';

const LOOK_EVERY_MS = 1000;
/** However fast things change, a watcher reads no more often than the first. A slow read earns a longer one. */
const PERIODS_MS = [200, 400, 800, 1600];
const MOST_OF_THE_TIME = 0.2;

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
        const started = performance.now();
        const state = await read().catch((error: unknown) => {
          if (!isTransient(error)) throw error;
        });
        const fairMs = (performance.now() - started) / MOST_OF_THE_TIME;
        if (state !== undefined && JSON.stringify(state) !== last) {
          last = JSON.stringify(state);
          yield state;
        }
        await nextBeat(PERIODS_MS.find((period) => period >= fairMs) ?? Math.max(...PERIODS_MS));
      }
    } finally {
      stopListening();
    }
  });
}
